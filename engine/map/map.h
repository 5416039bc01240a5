// A map: its data, its run, its findings, its labels and its view.
#pragma once

#include "engine/embedding/live/frame.h"
#include "engine/map/findings/findings.h"
#include "engine/map/findings/value_cache.h"
#include "engine/map/recipe.h"
#include "engine/map/view/view.h"

namespace driftmap {

/// A run and its twin as a file keeps them.
struct StoredRuns {
    RunState run;
    std::optional<RunState> twin{};
    std::string modelHash{}; ///< of the first, if it has a model
};

/// As much of a run as a pin tells.
RunState stateOf(const Snapshot& pin);

/// A value, whose copies share the large parts. The window, the command line and Python all work on one.
///
/// It has a live run, or stages from which one is to begin, or else it is *detached*: its runs are only stored, and its
/// data may be only what a saved file holds.
struct Map : RunFrame {
    std::shared_ptr<const Dataset> data;          ///< null in a window that has opened nothing
    std::shared_ptr<const StoredRuns> stored;     ///< the last runs, while there is no live one
    const Preset* preset = presets().data();      ///< the one that was chosen last
    std::shared_ptr<const Guidance> start;        ///< for the map of a selection: see selectionStart
    std::vector<int> dataChanges;                 ///< the epochs at which the run went on with changed data
    std::vector<Origin> earlierData;              ///< that the run has been switched from, the first first
    std::shared_ptr<const Movement> lastMovement; ///< see movement()
    std::shared_ptr<const Snapshot> pin;          ///< without a model while the map is detached
    Findings findings;
    std::shared_ptr<const Labeling> labels; ///< null if there are none. Only the narrowest map of a chain has them
    View view;
    std::shared_ptr<const Map> wider; ///< the map that this one was selected from
    Notes leftOut;                    ///< a note for each part of its file that could not be read
    std::shared_ptr<ValueCache> cache = std::make_shared<ValueCache>();

    bool isDetached() const { return activity == Activity::Detached; }
    bool canBeSaved() const { return run || stored; }
    /// How many wider maps there are.
    std::size_t depth() const { return wider ? wider->depth() + 1 : 0; }
    /// The data as the run has it. Null while the map is detached.
    std::shared_ptr<const PreparedData> prepared() const { return presentStages() ? presentStages()->data() : nullptr; }
    /// The live ones if there are any. Requires canBeSaved().
    StoredRuns storedRuns() const;
    /// That of the live run, or else of the stored one, or null.
    const RunState* runState() const { return run ? &run->state() : stored ? &stored->run : nullptr; }
    /// What the last switch of data has done. Null if there was none, or if the run has begun anew since.
    std::shared_ptr<const Movement> movement() const {
        return runState() && runState()->moved ? lastMovement : nullptr;
    }
    /// The data that the present run began with.
    Origin origin() const;
    Notes notes() const;
    Annotations annotations() const;
    /// What the window colors by: the view's choice, or else the data's label, or else the clusters.
    ValueKey color() const;

    /// Each of these four lets go of the findings that it makes stale.
    void follow(const RunFrame& frame);
    void setRuns(Run own, std::optional<Run> other = {});
    void setResolution(double resolution);
    void dropStaleFindings();

    /// Computes a finding, unless the map has it. Requires a run.
    void find(Finding finding, const Progress& progress = {}) { findings.find(finding, *data, run.value(), progress); }
    void relabel(const std::function<void(Labeling&)>& change);
    /// Lets go of all that can be computed again. A map that has had no run stays as it is.
    void detach();
};

/// The map of some data, before its run begins. `recipe` gives the settings. Throws InputError or UsageError.
Map mapOf(Dataset data, const Recipe& recipe, const Progress& progress = {});

/// Of a run on an array, which has no columns but those of the run's source.
Map mapOf(const Run& run);

/// Makes the map of a selection start from `layout`, where its points lay in the wider map, while it has this `init`.
std::shared_ptr<const Guidance> selectionStart(Layout layout, Init init);

/// The map of some of the points, with the present settings. It starts from where they lie in `shown`.
Map mapOfSelection(const Map& map, const Layout& shown, std::span<const Index> points, const Progress& progress = {});
/// `selection` in the chain below `map`, with its labels and its view.
Map narrowed(const Map& map, Map selection);
/// The next wider map, with the labels and styles of this one, and with its points selected.
Map widened(const Map& map);

} // namespace driftmap
