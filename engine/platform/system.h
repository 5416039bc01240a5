// Whether this folder may use Linux's own calls. Its fallbacks need only POSIX; DRIFTMAP_PORTABLE builds them anyway.
#pragma once

#if defined(__linux__) && !defined(DRIFTMAP_PORTABLE)
#define DRIFTMAP_LINUX 1
#else
#define DRIFTMAP_LINUX 0
#endif
