// A file that is written beside its target, and takes its place only when it is complete.
#pragma once

#include "engine/base/platform/process.h"

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace driftmap {

/// Stands for standard output on every system.
constexpr const char* standardOutputPath = "/dev/stdout";

/// Who may read a new file, at most. On Windows a file has its folder's permissions instead.
struct Readers {
    std::vector<std::string> sources{}; ///< nobody but the owner may read it who cannot read each of these files
    bool ownerAlone = false;
};

/// A device, a pipe or an inherited descriptor cannot be replaced, and is written directly. Paths are UTF-8. Every
/// failure is a std::system_error.
class StagedFile {
public:
    StagedFile(const std::string& path, const Readers& readers);
    StagedFile(const StagedFile&) = delete;
    StagedFile& operator=(const StagedFile&) = delete;
    /// Discards what has not been committed.
    ~StagedFile();

    void write(std::string_view bytes);
    void commit();

    bool isTerminal() const;

private:
    std::string target_; // the path with its links followed; empty if it is written directly
    std::string temporary_;
    std::optional<RemovedIfInterrupted> guard_;
    std::intptr_t handle_ = -1;
};

/// Follows links, also to a file that does not exist yet.
std::filesystem::path resolvedPath(const std::string& path);

} // namespace driftmap
