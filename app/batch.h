// What the commands without a window share.
#pragma once

#include "app/console.h"
#include "engine/document/recipe.h"
#include "engine/document/saved_map.h"
#include "engine/io/stream/output_file.h"

namespace driftmap {

/// Files that are opened before the work, so that a bad path fails at once, and appear only when all are written. A
/// signal that ends the process leaves none of them behind.
class Outputs {
public:
    /// Leaves out empty paths. Throws if two are the same file, or if one is among the recipe's inputs.
    Outputs(const std::vector<std::string>& paths, const Recipe& recipe);

    /// Calls `make` only if the path is not empty.
    void write(const std::string& path, const std::function<std::string()>& make);
    OutputFile& file(const std::string& path) { return files_.at(path); }
    void commit();

private:
    std::map<std::string, OutputFile> files_;
};

/// Takes a saved map's run up again. Its errors say how to name the data.
Resumed resumeWithData(const SavedMap& map, const std::string& dataPath);

/// Calls `draw` with Qt's fonts and painters ready, and no display.
void withoutDisplay(const std::function<void()>& draw);

} // namespace driftmap
