#include "engine/base/platform/staged_file.h"

#include "engine/base/platform/system.h"

#include <algorithm>
#include <atomic>
#include <charconv>
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <system_error>
#include <tuple>
#include <unistd.h>

namespace driftmap {

namespace {

/// The open descriptor that a path such as /dev/fd/1 stands for, or -1.
int descriptorNamed(const std::filesystem::path& path) {
    std::error_code error;
    const std::string name = path.filename().string();
    int number = -1;
    const bool whole = std::from_chars(name.data(), name.data() + name.size(), number).ptr == name.data() + name.size();
    return whole && std::filesystem::equivalent(path.parent_path(), "/dev/fd", error) ? number : -1;
}

/// Whom besides its owner a new file may admit, so that its sources admit them too.
class Admission {
public:
    /// `folder` is where the file goes. A folder that holds both it and a source guards the two alike.
    Admission(const Readers& readers, const std::filesystem::path& folder) : ownerAlone_(readers.ownerAlone) {
        for (const std::string& source : readers.sources) {
            std::error_code error;
            const std::filesystem::path file = std::filesystem::canonical(source, error);
            if (error || !std::filesystem::is_regular_file(file, error))
                continue;
            require(file, S_IRGRP, S_IROTH);
            for (auto above = file.parent_path(); above.has_relative_path() && !holds(above, folder);
                 above = above.parent_path())
                require(above, S_IXGRP, S_IXOTH);
        }
    }

    /// The bits of a mode that are allowed, for a file of this group. Without a group, they are the most for any.
    mode_t allowedBits(std::optional<gid_t> group = {}) const {
        if (!ownerAlone_ && groups_.empty())
            return 07777;
        const bool groupReads =
            !ownerAlone_ && std::ranges::all_of(groups_, [&](gid_t each) { return each == group.value_or(each); });
        return S_IRWXU | (groupReads ? S_IRWXG : 0);
    }

private:
    static bool holds(const std::filesystem::path& above, const std::filesystem::path& path) {
        return std::mismatch(above.begin(), above.end(), path.begin(), path.end()).first == above.end();
    }

    void require(const std::filesystem::path& path, mode_t ofGroup, mode_t ofOthers) {
        struct stat status {};
        if (stat(path.c_str(), &status) != 0 || (status.st_mode & ofGroup) == 0)
            ownerAlone_ = true;
        else if ((status.st_mode & ofOthers) == 0)
            groups_.push_back(status.st_gid);
    }

    bool ownerAlone_;
    std::vector<gid_t> groups_; // a reader must be in each
};

/// Gives a new file the owner and the mode of the one that it replaces, if any, as far as `admission` allows. Only root
/// may give a file away. Others can still keep its group.
void setPermissions(int descriptor, const struct stat* old, const Admission& admission) {
    const bool owned = old && fchown(descriptor, old->st_uid, old->st_gid) == 0;
    if (old && !owned)
        std::ignore = fchown(descriptor, uid_t(-1), old->st_gid);
    if (struct stat made{}; fstat(descriptor, &made) == 0)
        fchmod(descriptor, (old ? *old : made).st_mode & (owned ? 07777 : 0777) & admission.allowedBits(made.st_gid));
}

// A file without a name leaves nothing behind if the program is killed.
#if DRIFTMAP_LINUX

/// -1 if the folder's file system has no such files.
int openUnnamedFile(const std::filesystem::path& folder, mode_t mode) {
    const bool nameable = access("/proc/self/fd", X_OK) == 0;
    return nameable ? open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode) : -1;
}

bool nameFile(int descriptor, const std::string& path) {
    const std::string unnamed = "/proc/self/fd/" + std::to_string(descriptor);
    return linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

#else

int openUnnamedFile(const std::filesystem::path& /*folder*/, mode_t /*mode*/) {
    return -1;
}

bool nameFile(int /*descriptor*/, const std::string& /*path*/) {
    errno = ENOTSUP;
    return false;
}

#endif

[[noreturn]] void throwErrno() {
    throw std::system_error(errno, std::generic_category());
}

} // namespace

StagedFile::StagedFile(const std::string& path, const Readers& readers) {
    int descriptor = -1;
    const std::filesystem::path target = resolvedPath(path);
    struct stat existing {};
    const bool exists = stat(path.c_str(), &existing) == 0;
    const bool absent = !exists && errno == ENOENT;
    if (const int inherited = descriptorNamed(target); inherited >= 0) {
        descriptor = fcntl(inherited, F_DUPFD_CLOEXEC, 0); // opening it anew would lose its place, and a shell's >>
    } else if (exists && !S_ISREG(existing.st_mode)) {
        descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    } else if (absent || access(path.c_str(), W_OK) == 0) {
        static std::atomic<int> serial = 0;
        target_ = target.string();
        temporary_ = (target.parent_path() / fmt::format(".driftmap-{}-{}.part", getpid(), serial++)).string();
        guard_.emplace(temporary_);
        const Admission admission(readers, target.parent_path());
        const mode_t mode = 0666 & admission.allowedBits();
        descriptor = openUnnamedFile(target.parent_path(), mode);
        if (descriptor < 0) {
            unlink(temporary_.c_str()); // which an earlier process of the same number may have left
            descriptor = open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
        }
        if (descriptor >= 0)
            setPermissions(descriptor, exists ? &existing : nullptr, admission);
    }
    if (descriptor < 0)
        throwErrno();
    handle_ = descriptor;
}

StagedFile::~StagedFile() {
    close(int(handle_));
    if (!temporary_.empty())
        unlink(temporary_.c_str());
}

void StagedFile::write(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t count = ::write(int(handle_), bytes.data(), bytes.size());
        if (count < 0 && errno != EINTR)
            throwErrno();
        bytes.remove_prefix(count < 0 ? 0 : static_cast<std::size_t>(count));
    }
}

void StagedFile::commit() {
    if (target_.empty())
        return;
    struct stat written {};
    if (fsync(int(handle_)) != 0 || fstat(int(handle_), &written) != 0)
        throwErrno();
    if (written.st_nlink == 0 && !nameFile(int(handle_), temporary_))
        throwErrno();
    if (rename(temporary_.c_str(), target_.c_str()) != 0)
        throwErrno();
    temporary_.clear();
}

bool StagedFile::isTerminal() const {
    return isatty(int(handle_)) != 0;
}

// It stops at a descriptor.
std::filesystem::path resolvedPath(const std::string& path) {
    constexpr int mostLinks = 40;
    std::error_code error;
    std::filesystem::path at = std::filesystem::absolute(path, error);
    for (int hop = 0; hop < mostLinks && descriptorNamed(at) < 0 && std::filesystem::is_symlink(at, error); ++hop)
        at = at.parent_path() / std::filesystem::read_symlink(at, error);
    const std::filesystem::path folder = std::filesystem::weakly_canonical(at.parent_path(), error);
    return error ? at : folder / at.filename();
}

} // namespace driftmap
