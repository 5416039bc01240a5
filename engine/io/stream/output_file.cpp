#include "engine/io/stream/output_file.h"

#include "engine/core/error.h"
#include "engine/core/text.h"
#include "engine/platform/paths.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

/// Calls `action`, and words the system's refusal.
template <typename Action>
auto writingTo(const std::string& path, const Action& action) {
    try {
        return action();
    } catch (const std::system_error& error) {
        const std::string reason(trimmed(error.code().message()));
        throw InputError(fmt::format("Cannot write {}: {}{}", path, reason, reason.ends_with('.') ? "" : "."));
    }
}

} // namespace

OutputFile::OutputFile(std::string path)
    : path_(std::move(path)), file_(writingTo(path_, [this] { return StagedFile(path_); })) {}

void OutputFile::write(std::string_view bytes) {
    writingTo(path_, [&] { file_.write(bytes); });
}

void OutputFile::commit() {
    writingTo(path_, [&] { file_.commit(); });
}

void writeFile(const std::string& path, std::string_view bytes) {
    OutputFile file(path);
    file.write(bytes);
    file.commit();
}

bool sameFile(const std::string& a, const std::string& b) {
    std::error_code error;
    return std::filesystem::equivalent(pathOf(a), pathOf(b), error) || resolvedPath(a) == resolvedPath(b);
}

} // namespace driftmap
