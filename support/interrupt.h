/* Ctrl-C, SIGTERM and SIGHUP as a request to wind up, so that results so far are written. */
#ifndef SUPPORT_INTERRUPT_H
#define SUPPORT_INTERRUPT_H

#include <stdbool.h>

/* Starts catching the signals. A forked child calls it again, to get a descriptor of its own. */
void interrupt_catch(void);
bool interrupt_requested(void);

/* Forgets the signals so far, so that a last, bounded wait can run. Another one ends that too. */
void interrupt_set_aside(void);

/* Becomes readable, and stays so, once a signal has come. -1 before interrupt_catch. */
int interrupt_descriptor(void);

#endif
