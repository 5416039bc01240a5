// The files that a command writes.
#pragma once

#include "engine/formats/saved_file.h"
#include "engine/formats/stream/output_file.h"

namespace driftmap {

/// What the outputs of a command are made from, and what they may replace.
struct OutputRules {
    std::vector<std::string> inputs; ///< none is replaced, and no output has more readers than any of them
    bool force = false;              ///< a saved map that holds the user's work may be replaced
    /// The saved map that is read, and the path that it goes on to. That may be its own, or an earlier state's.
    const Map* continued = nullptr;
    std::string continuedFrom{};
    std::string continuedTo{};
};

/// Files that are opened before the work, so that a bad path fails at once, and appear only when all are written. A
/// signal that ends the process leaves none of them behind.
class Outputs {
public:
    /// Leaves out empty paths. Throws if two are the same file, or if one would replace what the rules protect.
    Outputs(const std::vector<std::string>& paths, OutputRules rules);

    /// Calls `make` only if the path is not empty.
    void write(const std::string& path, const std::function<std::string()>& make);
    OutputFile& file(const std::string& path) { return files_.at(path); }
    void commit();

private:
    void requireNoWorkLost(const std::string& path) const;

    OutputRules rules_;
    std::map<std::string, OutputFile> files_;
};

} // namespace driftmap
