// All that it takes to make a map: a file, how to read it, and what to do with it.
#pragma once

#include "engine/embedding/run/script.h"
#include "engine/embedding/settings/presets.h"
#include "engine/map/dataset/dataset.h"

namespace driftmap {

struct Recipe {
    std::string path;
    ImportOptions import{};
    std::string preset{};                        ///< empty for the one that suits the data
    std::map<std::string, std::string> chosen{}; ///< settings by name, which override the preset's
    std::vector<PlannedChange> changes{};

    std::vector<std::string> chosenBatch() const;
    const Preset& presetFor(DataKind kind) const;
    /// The settings that the run starts with. Throws UsageError if they or the changes make no sense.
    Settings settings(const DataShape& shape) const;
    /// Throws UsageError for whatever makes no sense for data of any kind and size, so that it need not be read first.
    void check() const;
    /// For a saved map, which brings its own settings and import options. Throws UsageError if any are given here.
    void requireOnlyChanges() const;
    /// Throws UsageError if a change of the first data names a column that its table lacks.
    void requireColumnsOf(const Table& table) const;
    /// The device is the one setting that can be chosen anew for a saved map.
    void applyDevice(RunState& run) const;
};

/// The data that a run began with.
struct Origin {
    std::string path;
    ImportOptions options;
    DataShape shape;

    static Origin of(const Dataset& data) { return {data.path, data.options, data.shape()}; }
};

/// The recipe that leads to a run's map at `epoch`, without the settings that had no effect on it.
Recipe recipeOf(const Origin& data, const Preset& preset, const Settings& first, std::span<const Change> log = {},
                int epoch = 0);

/// The `driftmap embed` line, for a POSIX shell.
std::string commandOf(const Recipe& recipe, std::optional<int> stop);

} // namespace driftmap
