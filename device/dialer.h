/* Gets a connection without blocking: at once, then with a back-off, until patience runs out. */
#ifndef DEVICE_DIALER_H
#define DEVICE_DIALER_H

#include "core/client.h"
#include "support/route.h"

typedef struct {
    const route *route;
    uint64_t patience;
    int socket;          /* of the attempt in progress, or -1 */
    bool active;         /* from the first attempt until one succeeds or it is cancelled */
    bool redirected;     /* the last attempt went where a server said */
    size_t choice;       /* which of the target's addresses is next */
    unsigned failures;   /* in a row, which sets the back-off */
    int cause;           /* errno of the last failure */
    uint64_t dialled_at; /* when the last attempt began */
    uint64_t next_at;    /* when the next attempt begins, or the present one is abandoned */
    uint64_t give_up_at;
} dialer;

void dialer_init(dialer *self, const route *way, uint64_t patience);

/* Does what is due. Call it when `socket` is writable, with `writable` set, and at the deadline.
 * `*connected` is a new connection or -1. Fails when out of patience or on a refused redirect. */
bool dialer_advance(dialer *self, const sw_client *client, bool writable, int *connected,
                    sw_error *error);
uint64_t dialer_deadline(const dialer *self);

/* Says how the last connection went. After a useful one the next attempt comes at once; others add
 * to the back-off, so that a server that accepts and closes is not hammered. */
void dialer_connection_ended(dialer *self, bool useful);

/* Says why there is no connection yet. */
void dialer_explain(const dialer *self, sw_error *error);

void dialer_cancel(dialer *self);

#endif
