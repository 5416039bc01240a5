// Which system this is. The folders posix and windows hold what each kind needs, and the build takes one of them.
#pragma once

// Linux's own calls have fallbacks that need only POSIX, as on macOS. DRIFTMAP_PORTABLE builds those anyway.
#if defined(__linux__) && !defined(DRIFTMAP_PORTABLE)
#define DRIFTMAP_LINUX 1
#else
#define DRIFTMAP_LINUX 0
#endif

namespace driftmap {

/// Whether windows need X11 or Wayland, which may not be running.
#if defined(_WIN32) || defined(__APPLE__)
constexpr bool needsDisplayServer = false;
#else
constexpr bool needsDisplayServer = true;
#endif

} // namespace driftmap
