/* The program's exit statuses, which scripts rely on. */
#ifndef SUPPORT_STATUS_H
#define SUPPORT_STATUS_H

typedef enum {
    STATUS_PASSED = 0,
    STATUS_FELL_SHORT = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_CANNOT_RUN = 3,
    STATUS_INTERRUPTED = 130
} exit_status;

#endif
