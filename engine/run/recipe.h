// All that it takes to make a map: a file, how to read it, and what to do with it.
#pragma once

#include "engine/run/script.h"
#include "engine/settings/presets.h"

namespace driftmap {

struct Recipe {
    std::string path;
    ImportOptions import{};
    std::string preset{};                        ///< empty for the one that suits the data
    std::map<std::string, std::string> chosen{}; ///< settings by name, which override the preset's
    std::vector<PlannedChange> changes{};

    const Preset& presetFor(DataKind kind) const;
    /// The settings that the run starts with. Throws UsageError if they or the changes make no sense.
    Settings settings(DataKind kind = DataKind::Table) const;
    /// Throws UsageError for whatever makes no sense for any kind of data, so that it need not be read first.
    void check() const;
};

/// Reads the file and runs to the end.
Run embed(const Recipe& recipe, const Progress& progress = {});

} // namespace driftmap
