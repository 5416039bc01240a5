// A file that appears whole or not at all.
#pragma once

#include "engine/platform/staged_file.h"

#include <string>
#include <string_view>

namespace driftmap {

/// Writes beside the target, and replaces it on commit. Every failure is an InputError that names the target.
class OutputFile {
public:
    explicit OutputFile(std::string path);

    void write(std::string_view bytes);
    void commit();

    bool isTerminal() const { return file_.isTerminal(); }
    /// What a process that ends without its destructors may leave behind. Empty if there is none.
    const std::string& temporaryPath() const { return file_.temporaryPath(); }

private:
    std::string path_;
    StagedFile file_;
};

void writeFile(const std::string& path, std::string_view bytes);

/// Whether two paths lead to the same file, or would once it exists.
bool sameFile(const std::string& a, const std::string& b);

} // namespace driftmap
