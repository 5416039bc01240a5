// What a worker shows of itself at one moment.
#pragma once

#include "engine/embedding/live/past.h"
#include "engine/embedding/run/script.h"

namespace driftmap {

/// A saved map is detached until its data has been read again.
enum class Activity { Preparing, Running, Paused, Finished, Detached };

/// Immutable, so any thread may keep it and compute from it.
struct RunFrame {
    /// The run's layout, or the principal components until there is a run. Null before that.
    std::shared_ptr<const Layout> layout;
    std::optional<Stages> stages; ///< what is ready for a run, until there is one
    std::optional<Run> run;
    Past past;
    std::vector<PlannedChange> pending; ///< what its script has yet to change
    std::optional<Run> twin;            ///< the other side of a comparison
    Past twinPast;
    Settings settings;
    Activity activity = Activity::Preparing;
    double epochsPerSecond = 0;
    int runs = 0;                 ///< how many the worker has begun
    int jumps = 0;                ///< rises whenever the points jump: with each run, and with each new start within one
    std::size_t commandsDone = 0; ///< how many commands the frame reflects

    /// Before a run has begun.
    static RunFrame first(Stages ready, const Settings& chosen, std::vector<PlannedChange> changes = {}) {
        RunFrame frame;
        frame.stages = std::move(ready);
        frame.settings = chosen;
        frame.pending = std::move(changes);
        return frame;
    }

    /// Shows a run, and any twin, as paused or as finished.
    void rest(Run resting, std::optional<Run> other = {}) {
        layout = resting.optimizerState().positions();
        settings = resting.settings();
        const bool finished = resting.finished() && pending.empty() && (!other || other->finished());
        activity = finished ? Activity::Finished : Activity::Paused;
        run = std::move(resting);
        twin = std::move(other);
        stages.reset();
    }

    /// The run's, or else those that are ready. Null for a detached map.
    const Stages* presentStages() const { return run ? &run->stages() : stages ? &*stages : nullptr; }
};

} // namespace driftmap
