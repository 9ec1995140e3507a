#include "loadgen/engine/preflight.h"

#include <inttypes.h>
#include <math.h>

enum {
    SPARE_FILES = 16, /* for the event loop, reports and scrapers */
    CLIENT_BYTES = 6 << 10,
    SOCKET_BYTES = 4 << 10, /* in the kernel */
    WORKER_BYTES = 16 << 20,
    MEBIBYTE = 1 << 20,

    /* Up to these, a worker has time to spare, and another would only add to the noise. */
    EASY_CLIENTS = 2000,
    EASY_RATE = 20000
};

static uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static uint64_t divide_up(uint64_t total, uint64_t parts)
{
    return total / parts + (total % parts != 0);
}

static uint64_t sockets_per_worker(const machine *host)
{
    return host->files > SPARE_FILES ? host->files - SPARE_FILES : 0;
}

static uint64_t choose_workers(const demand *load, const machine *host)
{
    uint64_t cores = load->shares_cores ? divide_up(host->cores, 2) : host->cores;
    double by_clients = load->is_cap ? 1 : (double)load->clients / EASY_CLIENTS;
    uint64_t useful = (uint64_t)ceil(fmin((double)cores, fmax(by_clients, load->rate / EASY_RATE)));
    uint64_t sockets = sockets_per_worker(host);
    uint64_t needed = sockets > 0 ? divide_up(load->clients, sockets) : 1;

    /* The parent holds a pipe to each. */
    return least(needed > useful ? needed : useful, least(sockets, PREFLIGHT_MAX_WORKERS));
}

static bool check_files(const demand *load, const machine *host, uint64_t workers, sw_error *error)
{
    uint64_t each = divide_up(load->clients, workers);
    uint64_t needed = each > workers ? each : workers;
    if (needed > sockets_per_worker(host)) {
        return sw_fail(error,
                       "%" PRIu64 " clients on %" PRIu64 " worker%s need %" PRIu64 " open files in "
                       "one process, and the limit leaves %" PRIu64 "; raise it (ulimit -n), %s"
                       "or ask for fewer clients",
                       load->clients, workers, workers == 1 ? "" : "s", needed + SPARE_FILES,
                       host->files, load->workers != 0 ? "leave out --workers, " : "");
    }
    if (load->clients > host->system_files) {
        return sw_fail(error,
                       "%" PRIu64 " clients need as many open files, and the system allows %" PRIu64
                       "; raise fs.file-max (sysctl), or ask for fewer clients",
                       load->clients, host->system_files);
    }
    return true;
}

static bool check_ports(const demand *load, const machine *host, sw_error *error)
{
    if (divide_up(load->clients, load->sources) <= host->ports) {
        return true;
    }
    return sw_fail(error,
                   "%" PRIu64 " clients need a local port each, and an address has %" PRIu64
                   "; give --source for %" PRIu64 " of this machine's addresses, widen "
                   "net.ipv4.ip_local_port_range (sysctl), or ask for fewer clients",
                   load->clients, host->ports, divide_up(load->clients, host->ports));
}

static bool check_memory(const demand *load, const machine *host, uint64_t workers, sw_error *error)
{
    uint64_t total = load->clients * (CLIENT_BYTES + SOCKET_BYTES);
    if (total > host->memory) {
        return sw_fail(error,
                       "%" PRIu64 " clients need at least %" PRIu64 " MiB of memory, and %" PRIu64
                       " MiB is free; ask for fewer clients, or split them over machines (--shard)",
                       load->clients, divide_up(total, MEBIBYTE), host->memory / MEBIBYTE);
    }
    uint64_t each = divide_up(load->clients, workers) * CLIENT_BYTES + WORKER_BYTES;
    if (each > host->process_memory) {
        return sw_fail(error,
                       "a worker needs at least %" PRIu64 " MiB of memory, and a process may have "
                       "%" PRIu64 " MiB; raise the limit (ulimit -v), or give more --workers",
                       divide_up(each, MEBIBYTE), host->process_memory / MEBIBYTE);
    }
    return true;
}

uint64_t preflight_check(const demand *load, const machine *host, sw_error *error)
{
    uint64_t workers = load->workers != 0 ? load->workers : choose_workers(load, host);
    workers = least(workers, load->clients);
    workers = workers > 0 ? workers : 1;
    bool fits = check_memory(load, host, workers, error) &&
                check_files(load, host, workers, error) && check_ports(load, host, error);
    return fits ? workers : 0;
}
