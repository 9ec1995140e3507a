/* What this machine and process have, and have used. */
#ifndef SUPPORT_MACHINE_H
#define SUPPORT_MACHINE_H

#include <stdint.h>

typedef struct {
    uint64_t cores;          /* that this process may use */
    uint64_t files;          /* that one process may still open */
    uint64_t system_files;   /* that all processes together may open */
    uint64_t ports;          /* for outgoing connections from one address to one server */
    uint64_t memory;         /* free bytes, within any control group's limit */
    uint64_t process_memory; /* the address space that one process may have */
} machine;

/* Raises the open-file limit as far as it will go, and then measures. What cannot be found out is
 * UINT64_MAX. */
machine machine_measure(void);

/* Of this process: microseconds of CPU, and the most bytes that it has had resident. */
uint64_t machine_cpu_used(void);
uint64_t machine_memory_used(void);

#endif
