// A file that appears whole or not at all.
#pragma once

#include <string>
#include <string_view>

namespace driftmap {

/// Writes beside the target, and replaces it on commit. Every failure is an InputError that names the target.
class OutputFile {
public:
    explicit OutputFile(std::string path);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    void write(std::string_view bytes);
    void commit();

    /// What a process that ends without its destructors may leave behind. Empty if there is none.
    const std::string& temporaryPath() const { return temporary_; }

private:
    [[noreturn]] void fail() const;

    std::string path_;
    std::string
        target_; // the path with its links followed; empty for a device, pipe or descriptor, which is written directly
    std::string temporary_;
    int descriptor_ = -1;
};

void writeFile(const std::string& path, std::string_view bytes);

/// Whether two paths lead to the same file, or would once it exists.
bool sameFile(const std::string& a, const std::string& b);

} // namespace driftmap
