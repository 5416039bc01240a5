// The user's work in one window: the maps, the labels, what of them is unsaved, and what the recovery copy holds.
#pragma once

#include "engine/formats/saved/saved_map.h"
#include "ui/state/frame.h"

namespace driftmap {

/// What a map's clusters are found from.
struct ClusterBasis {
    std::weak_ptr<const Neighbors> neighbors; ///< none for a graph
    double resolution = 1;

    bool isThatOf(const Run& run, double wantedResolution) const {
        return neighbors.lock() == run.stages().neighbors() && resolution == wantedResolution;
    }
};

/// Tells whether a map has moved or been restyled, without keeping its layouts alive.
struct MapRevision {
    int map = 0; ///< its id
    int restylings = 0;
    std::weak_ptr<const Layout> positions{};
    std::weak_ptr<const Layout> twinPositions{};
};

/// The state of a document at the moment when it was written.
struct Revision {
    std::vector<MapRevision> maps;
    std::shared_ptr<const Labeling> labels;
};

/// The map of a file, or of a selection from a wider map.
struct Map {
    Recipe recipe{};
    const Preset* preset = presets().data();                        ///< the one that was chosen last
    std::shared_ptr<const Frame> frame = std::make_shared<Frame>(); ///< with the run, the twin and their histories
    std::shared_ptr<const Frame> lastWithRun{};                     ///< an earlier frame while a restart is prepared
    std::shared_ptr<const SavedMap> detached{};                     ///< as it was read, until its run is resumed
    std::shared_ptr<const Guidance> start{};                        ///< as SavedMap::start
    std::shared_ptr<const Snapshot> pin{};
    std::shared_ptr<const Labeling> clusters{};
    std::shared_ptr<const Labeling> finerClusters{};
    std::optional<ClusterBasis> clusterBasis{};
    double resolution = 1;
    Trust trust{};
    std::optional<ClusterBasis> trustBasis{};    ///< of the grouping
    std::weak_ptr<const Layout> checkedLayout{}; ///< of the errors and the other seeds
    std::string view = "{}"; ///< the look, selection and camera, as of when it was last left or written
    std::string path{};      ///< the file that Save replaces, if there is one
    Notes leftOut{};         ///< the parts of its file that could not be read
    bool recovered = false;  ///< from a recovery copy, and not saved since
    int restylings = 0;      ///< how often the user has changed its classes' names, colors and order, or a scale's ends
    MapRevision saved{};
    int id = 0;

    /// Without what was found about points that have moved since.
    Trust presentTrust() const;
    bool canBeSaved() const { return lastWithRun || detached; }
    bool hasUnsavedStyles() const { return restylings != saved.restylings; }
    /// Whether it is unsaved, and took at least this long to compute.
    bool hasMuchToLose(double seconds) const;
};

/// Its maps form a chain, from the widest down to the open one, each a selection from the one before.
class Document {
public:
    struct RecoveryCopy {
        std::string path; ///< empty if there is none
        Revision holds;
    };

    /// Puts a new map in place of all. The labels stay if its data has the same rows.
    void replace(Map map, const Dataset& data);
    /// Puts the maps and labels of a file in place of all. The maps are detached.
    void replace(const SavedMap& saved, const std::string& path, bool recovered);
    /// Opens the map of a selection from the open one, which must have had a run.
    void narrow(Map selection);
    /// Forgets the open map, and opens the next wider one.
    void widen();
    /// The open map's latest frame.
    void show(std::shared_ptr<const Frame> frame);

    Map& openMap() { return open_; }
    const Map& openMap() const { return open_; }
    /// The widest first.
    const std::vector<Map>& wider() const { return wider_; }

    /// Null if there are none. They belong to the file's rows, and so to all maps.
    const std::shared_ptr<const Labeling>& labels() const { return labels_; }
    void setLabels(std::shared_ptr<const Labeling> labels) { labels_ = std::move(labels); }
    bool labelsFit(const Dataset& data) const;
    /// Whether the open map has taken over the labels of the one that was open before.
    bool keptLabels() const { return keptLabels_; }
    Findings findings() const {
        return {open_.clusters, open_.resolution, labels_, open_.presentTrust(), true, open_.finerClusters};
    }

    bool canBeSaved() const { return open_.canBeSaved() || !wider_.empty(); }
    /// The whole chain, but for an open map that has had no run yet. Requires canBeSaved().
    SavedMap toSavedMap() const;
    /// Of the same maps.
    Revision revision() const;
    /// `path` becomes that of the narrowest map in it.
    void markSaved(const Revision& revision, const std::string& path);
    bool hasUnsavedLabels() const { return labels_ != savedLabels_; }
    /// Labels, styles, or a map that took at least this long to compute.
    bool hasUnsavedWork(double seconds) const;
    /// Whether the labels, the styles, or which maps there are, differ from those of `revision`.
    bool wasEditedSince(const Revision& revision) const;
    bool hasMovedSince(const Revision& revision) const;

    RecoveryCopy recoveryCopy;

private:
    /// The widest first.
    std::vector<const Map*> savableMaps() const;

    std::vector<Map> wider_;
    Map open_;
    int lastId_ = 0;
    std::shared_ptr<const Labeling> labels_;
    std::shared_ptr<const Labeling> savedLabels_;
    std::string labeledRows_; // a fingerprint of the rows that the labels belong to
    bool keptLabels_ = false;
};

} // namespace driftmap
