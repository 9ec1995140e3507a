#include "support/interrupt.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/eventfd.h>
#include <unistd.h>

static atomic_bool requested;
static atomic_int descriptor = -1;

static void on_signal(int number)
{
    (void)number;
    int saved = errno;
    requested = true;
    eventfd_write(descriptor, 1);
    errno = saved;
}

void interrupt_catch(void)
{
    int old = atomic_exchange(&descriptor, eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK));
    if (old >= 0) {
        close(old);
    }
    if (requested) {
        eventfd_write(descriptor, 1);
    }
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);

    /* Under nohup, a hang-up is meant to be ignored. */
    struct sigaction hangup;
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) {
        sigaction(SIGHUP, &action, NULL);
    }
}

bool interrupt_requested(void)
{
    return requested;
}

void interrupt_set_aside(void)
{
    eventfd_t count = 0;
    eventfd_read(descriptor, &count);
    requested = false;
}

int interrupt_descriptor(void)
{
    return descriptor;
}
