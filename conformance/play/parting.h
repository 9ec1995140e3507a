/* What the end of a connection means. Where we launched the client and can tell, a crash never
 * passes for an orderly close. */
#ifndef CONFORMANCE_PLAY_PARTING_H
#define CONFORMANCE_PLAY_PARTING_H

#include "conformance/play/player.h"

/* After a close that the segment asks for: checks what the client does next. FLOW_GOING means that
 * it is connected again as it should be. */
flow parting_follow(player *self, const segment *part);

/* Hangs up on a silent client. One that only waits for bytes notices; one that hangs does not, and
 * that is an error. */
flow parting_test_for_hang(player *self);

/* Gives the verdict for a play that was cut short. */
void parting_explain(player *self, flow cause);

#endif
