// All that it takes to make a map: a file, how to read it, and what to do with it.
#pragma once

#include "engine/run/script.h"

namespace driftmap {

struct Recipe {
    std::string path;
    ImportOptions import{};
    std::string preset = "default";
    std::map<std::string, std::string> chosen{}; ///< settings by name, which override the preset's
    std::vector<PlannedChange> changes{};

    /// The settings that the run starts with. Throws UsageError if they or the changes make no sense.
    Settings settings() const;
};

/// Reads the file and runs to the end.
Run embed(const Recipe& recipe, const Progress& progress = {});

} // namespace driftmap
