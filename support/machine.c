#include "support/machine.h"

#include "support/clock.h"

#include <dirent.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

#define UNKNOWN UINT64_MAX
enum { KIBIBYTE = 1024, LINE_SIZE = 256 };

/* Number `index` after `label`, on the first line of a kernel file that starts with it. */
static uint64_t read_number(const char *path, const char *label, int index)
{
    FILE *file = fopen(path, "re");
    if (file == NULL) {
        return UNKNOWN;
    }
    char line[LINE_SIZE];
    char *rest = NULL;
    while (rest == NULL && fgets(line, sizeof line, file) != NULL) {
        rest = strncmp(line, label, strlen(label)) == 0 ? line + strlen(label) : NULL;
    }
    fclose(file);
    uint64_t number = UNKNOWN;
    for (int i = 0; rest != NULL && i <= index; i++) {
        const char *start = rest;
        number = strtoull(start, &rest, 10);
        if (rest == start) {
            return UNKNOWN;
        }
    }
    return number;
}

static uint64_t count_cores(void)
{
    cpu_set_t set;
    uint64_t cores = sched_getaffinity(0, sizeof set, &set) == 0 ? (uint64_t)CPU_COUNT(&set) : 1;
    uint64_t quota = read_number("/sys/fs/cgroup/cpu.max", "", 0);
    uint64_t period = read_number("/sys/fs/cgroup/cpu.max", "", 1);
    if (quota != UNKNOWN && period != UNKNOWN && period > 0 && quota / period < cores) {
        return quota > period ? quota / period : 1;
    }
    return cores;
}

static uint64_t count_open_files(void)
{
    uint64_t count = 0;
    DIR *folder = opendir("/proc/self/fd");
    if (folder != NULL) {
        while (readdir(folder) != NULL) {
            count++;
        }
        closedir(folder);
    }
    return count;
}

static uint64_t raise_file_limit(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0) {
        return UNKNOWN;
    }
    struct rlimit raised = {limit.rlim_max, limit.rlim_max};
    uint64_t files = setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur;
    uint64_t open = count_open_files();
    return files > open ? files - open : 0;
}

static uint64_t count_ports(void)
{
    const char *path = "/proc/sys/net/ipv4/ip_local_port_range";
    uint64_t low = read_number(path, "", 0);
    uint64_t high = read_number(path, "", 1);
    return high != UNKNOWN && low <= high ? high - low + 1 : UNKNOWN;
}

static uint64_t free_memory(void)
{
    uint64_t kibibytes = read_number("/proc/meminfo", "MemAvailable:", 0);
    uint64_t bytes = kibibytes != UNKNOWN ? kibibytes * KIBIBYTE : UNKNOWN;
    uint64_t limit = read_number("/sys/fs/cgroup/memory.max", "", 0);

    /* The group's cached files give way, so only its anonymous memory counts as taken. */
    uint64_t taken = read_number("/sys/fs/cgroup/memory.stat", "anon ", 0);
    return limit != UNKNOWN && taken <= limit && limit - taken < bytes ? limit - taken : bytes;
}

machine machine_measure(void)
{
    struct rlimit space = {RLIM_INFINITY, RLIM_INFINITY};
    getrlimit(RLIMIT_AS, &space);
    return (machine){
        .files = raise_file_limit(),
        .cores = count_cores(),
        .system_files = read_number("/proc/sys/fs/file-max", "", 0),
        .ports = count_ports(),
        .memory = free_memory(),
        .process_memory = space.rlim_cur != RLIM_INFINITY ? space.rlim_cur : UNKNOWN,
    };
}

uint64_t machine_cpu_used(void)
{
    struct timespec used;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
    return (uint64_t)used.tv_sec * SECOND + (uint64_t)used.tv_nsec / 1000;
}

/* Not getrusage, whose peak includes that of the program which started this one. */
uint64_t machine_memory_used(void)
{
    uint64_t kibibytes = read_number("/proc/self/status", "VmHWM:", 0);
    return kibibytes != UNKNOWN ? kibibytes * KIBIBYTE : 0;
}
