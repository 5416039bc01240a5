// A map as it is kept in a .driftmap file, and how its run is taken up again.
#pragma once

#include "engine/document/recipe.h"
#include "engine/findings/labeling.h"

namespace driftmap {

struct SavedMap {
    /// Its path, options, checksum, rows and columns of text are saved. Once read, it has nothing else.
    std::shared_ptr<const Dataset> data;
    std::string preset;
    RunState run;
    std::vector<PlannedChange> pending{};
    std::optional<RunState> twin{};
    std::optional<RunState> pin{}; ///< of which only the settings, the epoch and the positions count
    std::string pinSource{};       ///< as Snapshot::source
    /// The reading that was saved. Empty for a map that has not been read from a file, or from one of version 1.
    std::optional<ImportOptions> decided{};
    std::string view = "{}"; ///< JSON, which is the window's business
    Findings findings{};
};

/// Goes by the content, or else by the name.
bool isSavedMap(const std::string& path);
/// `path` is where it will be written, which the data's path is relative to.
std::string encodeSavedMap(const SavedMap& map, const std::string& path);
/// Throws InputError if the file is damaged, or from a newer Driftmap.
SavedMap readSavedMap(const std::string& path);
SavedMap decodeSavedMap(std::string_view bytes, const std::string& path);

struct Resumed {
    std::shared_ptr<const Dataset> data;
    Run run;
    std::optional<Run> twin;
    std::shared_ptr<const Snapshot> pin;
};

/// Reads the data again, from `dataPath` if it has moved. Throws InputError if it is gone or is not the same.
Resumed resume(const SavedMap& map, const std::string& dataPath = {}, const Progress& progress = {});

} // namespace driftmap
