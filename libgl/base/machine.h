/* What this machine lets the process use. */
#pragma once

/* The affinity mask's CPUs, or fewer under a cgroup's quota. At least 1. */
unsigned machine_cpu_count(void);

/* The whole CPUs that the quotas of a cgroup and its ancestors allow, rounded up; 0 for no limit. */
unsigned machine_cgroup_quota(const char *mount, const char *group);
