#include "engine/io/stream/output_file.h"

#include "engine/core/error.h"
#include "engine/platform/unnamed_file.h"

#include <atomic>
#include <charconv>
#include <fcntl.h>
#include <filesystem>
#include <fmt/format.h>
#include <sys/stat.h>
#include <tuple>
#include <unistd.h>
#include <utility>

namespace driftmap {

namespace {

/// The open descriptor that a path such as /dev/fd/1 stands for, or -1.
int descriptorNamed(const std::filesystem::path& path) {
    std::error_code error;
    const std::string name = path.filename();
    int number = -1;
    const bool whole = std::from_chars(name.data(), name.data() + name.size(), number).ptr == name.data() + name.size();
    return whole && std::filesystem::equivalent(path.parent_path(), "/dev/fd", error) ? number : -1;
}

/// Follows links, also to a file that does not exist yet, but not beyond a descriptor.
std::filesystem::path resolved(const std::string& path) {
    constexpr int mostLinks = 40;
    std::error_code error;
    std::filesystem::path at = std::filesystem::absolute(path, error);
    for (int hop = 0; hop < mostLinks && descriptorNamed(at) < 0 && std::filesystem::is_symlink(at, error); ++hop)
        at = at.parent_path() / std::filesystem::read_symlink(at, error);
    const std::filesystem::path folder = std::filesystem::weakly_canonical(at.parent_path(), error);
    return error ? at : folder / at.filename();
}

/// Only root may give a file away. Others can still keep its group.
void takeAfter(int descriptor, const struct stat& old) {
    const bool owned = fchown(descriptor, old.st_uid, old.st_gid) == 0;
    if (!owned)
        std::ignore = fchown(descriptor, uid_t(-1), old.st_gid);
    fchmod(descriptor, old.st_mode & (owned ? 07777 : 0777));
}

} // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
    const std::filesystem::path target = resolved(path_);
    struct stat existing {};
    const bool exists = stat(path_.c_str(), &existing) == 0;
    const bool absent = !exists && errno == ENOENT;
    if (const int inherited = descriptorNamed(target); inherited >= 0) {
        descriptor_ = fcntl(inherited, F_DUPFD_CLOEXEC, 0); // opening it anew would lose its place, and a shell's >>
    } else if (exists && !S_ISREG(existing.st_mode)) {
        descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    } else if (absent || access(path_.c_str(), W_OK) == 0) {
        static std::atomic<int> serial = 0;
        target_ = target;
        temporary_ = target.parent_path() / fmt::format(".driftmap-{}-{}.part", getpid(), serial++);
        descriptor_ = openUnnamedFile(target.parent_path());
        if (descriptor_ < 0)
            descriptor_ = open(temporary_.c_str(), O_CREAT | O_TRUNC | O_WRONLY | O_NOFOLLOW | O_CLOEXEC, 0666);
        if (descriptor_ >= 0 && exists)
            takeAfter(descriptor_, existing);
    }
    if (descriptor_ < 0)
        fail();
}

OutputFile::~OutputFile() {
    if (descriptor_ >= 0)
        close(descriptor_);
    if (!temporary_.empty())
        unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
        if (count < 0 && errno != EINTR)
            fail();
        bytes.remove_prefix(count < 0 ? 0 : static_cast<std::size_t>(count));
    }
}

void OutputFile::commit() {
    if (target_.empty())
        return;
    struct stat written {};
    if (fsync(descriptor_) != 0 || fstat(descriptor_, &written) != 0)
        fail();
    if (written.st_nlink == 0 && !nameFile(descriptor_, temporary_))
        fail();
    if (rename(temporary_.c_str(), target_.c_str()) != 0)
        fail();
    temporary_.clear();
}

void OutputFile::fail() const {
    throw InputError(fmt::format("Cannot write {}: {}.", path_, std::generic_category().message(errno)));
}

void writeFile(const std::string& path, std::string_view bytes) {
    OutputFile file(path);
    file.write(bytes);
    file.commit();
}

bool sameFile(const std::string& a, const std::string& b) {
    std::error_code error;
    return std::filesystem::equivalent(a, b, error) || resolved(a) == resolved(b);
}

} // namespace driftmap
