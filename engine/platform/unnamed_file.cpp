#include "engine/platform/unnamed_file.h"

#include "engine/platform/system.h"

#include <cerrno>
#include <fcntl.h>
#include <unistd.h>

namespace driftmap {

#if DRIFTMAP_LINUX

int openUnnamedFile(const std::string& folder) {
    const bool nameable = access("/proc/self/fd", X_OK) == 0;
    return nameable ? open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666) : -1;
}

bool nameFile(int descriptor, const std::string& path) {
    const std::string unnamed = "/proc/self/fd/" + std::to_string(descriptor);
    return linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

#else

int openUnnamedFile(const std::string& /*folder*/) {
    return -1;
}

bool nameFile(int /*descriptor*/, const std::string& /*path*/) {
    errno = ENOTSUP;
    return false;
}

#endif

} // namespace driftmap
