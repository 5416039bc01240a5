#include "engine/io/stream/output_file.h"

#include "engine/core/error.h"
#include "engine/platform/unnamed_file.h"

#include <atomic>
#include <fcntl.h>
#include <filesystem>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utility>

namespace driftmap {

namespace {

std::filesystem::path resolved(const std::string& path) {
    std::error_code error;
    std::filesystem::path result = std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
    return error ? std::filesystem::path(path) : result;
}

} // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
    struct stat existing {};
    const bool exists = stat(path_.c_str(), &existing) == 0;
    if (exists && !S_ISREG(existing.st_mode)) {
        descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    } else if (!exists || access(path_.c_str(), W_OK) == 0) {
        static std::atomic<int> serial = 0;
        const std::filesystem::path target = resolved(path_);
        target_ = target;
        temporary_ = target.parent_path() / fmt::format(".driftmap-{}-{}.part", getpid(), serial++);
        descriptor_ = openUnnamedFile(target.parent_path());
        if (descriptor_ < 0)
            descriptor_ = open(temporary_.c_str(), O_CREAT | O_TRUNC | O_WRONLY | O_NOFOLLOW | O_CLOEXEC, 0666);
        if (descriptor_ >= 0 && exists)
            fchmod(descriptor_, existing.st_mode & 0777);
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
