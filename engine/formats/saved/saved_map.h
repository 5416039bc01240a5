// A map as it is kept in a .driftmap file, and how its run is taken up again.
#pragma once

#include "engine/map/findings/labeling.h"
#include "engine/map/recipe.h"

namespace driftmap {

struct SavedMap {
    /// Its path, options, checksum and rows are saved, and the ids, labels and texts of the rows that are mapped. Once
    /// read, it has nothing else.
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
    std::shared_ptr<const Guidance> start{}; ///< from selectionStart, or null if the map is not that of a selection
    /// The maps that this one was selected from, the widest first. They have no labels or wider maps of their own.
    std::vector<SavedMap> wider{};
    Notes leftOut{}; ///< a note for each part of the file that could not be read
};

/// Makes the map of a selection start from `layout`, where its points lay in the wider map, while it has this `init`.
std::shared_ptr<const Guidance> selectionStart(Layout layout, Init init);

/// Calls `read`. If that fails, a note says that `part` was left out, and why.
void readPart(const std::string& part, Notes& leftOut, const std::function<void()>& read);

/// Goes by the content alone. False for a file that cannot be read.
bool startsLikeSavedMap(const std::string& path);
/// Goes by the content, or else by the name.
bool isSavedMap(const std::string& path);
/// `path` is where it will be written, which the data's path is relative to.
std::string encodeSavedMap(const SavedMap& map, const std::string& path);
/// Throws InputError if the file is from a newer Driftmap, or if its checksum, its data or its run is damaged. Any
/// other part that cannot be read is left out.
SavedMap readSavedMap(const std::string& path);
SavedMap decodeSavedMap(std::string_view bytes, const std::string& path);

struct Resumed {
    std::shared_ptr<const Dataset> data;
    Run run;
    std::optional<Run> twin;
    std::shared_ptr<const Snapshot> pin;
    Notes leftOut{}; ///< for a twin or a pin that could not be taken up
};

/// Reads the data again, from `dataPath` if it has moved. Throws InputError if it is gone or is not the same.
Resumed resume(const SavedMap& map, const std::string& dataPath = {}, const Progress& progress = {});
/// For one of a map's wider maps. It reads nothing, but takes the file's values from the data of that map.
Resumed resume(const SavedMap& wider, const Dataset& selection, const Progress& progress = {});

} // namespace driftmap
