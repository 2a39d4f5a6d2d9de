/* Asking each system for the cores that the process is allowed. */
#if defined(__linux__) && !defined(_GNU_SOURCE)
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): it shows sched_getaffinity() */
#endif

#include "base/platform/cores.h"

#ifdef _WIN32

#include <windows.h>

size_t ttci_allowed_cores(void)
{
    DWORD_PTR of_process, of_system;
    if (!GetProcessAffinityMask(GetCurrentProcess(), &of_process, &of_system) || !of_process)
        return 1;
    return (size_t)__builtin_popcountll(of_process);
}

#else

#include <unistd.h>

static size_t online_cores(void)
{
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (size_t)count : 1;
}

#ifndef __linux__

size_t ttci_allowed_cores(void) { return online_cores(); }

#else

#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CGROUPS "/sys/fs/cgroup"

enum { LINE_SIZE = 512 };

/* Reads the first line of a file that starts with `prefix`, without its newline. */
static bool find_line(const char *path, const char *prefix, char line[LINE_SIZE])
{
    FILE *file = fopen(path, "re");
    if (!file)
        return false;
    bool found = false;
    while (!found && fgets(line, LINE_SIZE, file))
        found = strncmp(line, prefix, strlen(prefix)) == 0;
    fclose(file);
    if (found)
        line[strcspn(line, "\n")] = '\0';
    return found;
}

/* A quota is so much time on the cores in each period. It is "max" or -1 if there is none. */
static size_t within_quota(size_t cores, const char *quota_text, const char *period_text)
{
    long long quota = strtoll(quota_text, NULL, 10), period = strtoll(period_text, NULL, 10);
    if (quota <= 0 || period <= 0)
        return cores;
    size_t allowed = (size_t)((quota - 1) / period + 1);
    return allowed < cores ? allowed : cores;
}

static size_t within_version_1_quota(size_t cores)
{
    char quota[LINE_SIZE], period[LINE_SIZE];
    if (!find_line(CGROUPS "/cpu/cpu.cfs_quota_us", "", quota) ||
        !find_line(CGROUPS "/cpu/cpu.cfs_period_us", "", period))
        return cores;
    return within_quota(cores, quota, period);
}

/* The quotas of the process's group and of all the groups above it apply. */
static size_t within_version_2_quotas(size_t cores)
{
    static const char prefix[] = "0::";
    char membership[LINE_SIZE], limit[LINE_SIZE], path[2 * LINE_SIZE];
    if (!find_line("/proc/self/cgroup", prefix, membership))
        return cores;
    char *group = membership + strlen(prefix);
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        *end = '\0';
        snprintf(path, sizeof path, CGROUPS "%s/cpu.max", group);
        if (find_line(path, "", limit))
            cores = within_quota(cores, limit, limit + strcspn(limit, " "));
    }
    return cores;
}

size_t ttci_allowed_cores(void)
{
    cpu_set_t set;
    bool has_set = sched_getaffinity(0, sizeof set, &set) == 0;
    size_t cores = has_set ? (size_t)CPU_COUNT(&set) : online_cores();
    return within_version_1_quota(within_version_2_quotas(cores));
}

#endif
#endif
