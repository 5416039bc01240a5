// A file that is written beside its target, and takes its place only when it is complete.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace driftmap {

/// Stands for standard output on every system.
constexpr const char* standardOutputPath = "/dev/stdout";

/// A device, a pipe or an inherited descriptor cannot be replaced, and is written directly. Paths are UTF-8. Every
/// failure is a std::system_error.
class StagedFile {
public:
    explicit StagedFile(const std::string& path);
    StagedFile(const StagedFile&) = delete;
    StagedFile& operator=(const StagedFile&) = delete;
    /// Discards what has not been committed.
    ~StagedFile();

    void write(std::string_view bytes);
    void commit();

    bool isTerminal() const;
    /// What a process that ends without its destructors may leave behind. Empty if there is none.
    const std::string& temporaryPath() const { return temporary_; }

private:
    std::string target_; // the path with its links followed; empty if it is written directly
    std::string temporary_;
    std::intptr_t handle_ = -1;
};

/// Follows links, also to a file that does not exist yet.
std::filesystem::path resolvedPath(const std::string& path);

} // namespace driftmap
