// A run as a value that can be stepped, changed between epochs, and copied for next to nothing.
#pragma once

#include "engine/optimize/optimizer.h"
#include "engine/run/moment.h"
#include "engine/run/stages.h"

namespace driftmap {

/// A setting's new value, which holds from `epoch` on.
struct Change {
    int epoch = 0;
    std::string name;
    std::string value;

    bool operator==(const Change&) const = default;
};

/// All of a run that cannot be worked out again from the data and its settings.
struct RunState {
    Settings firstSettings{};
    Settings settings{};
    Settings stepped{}; ///< as of the last epoch: changes take effect only as the next begins, so they may cancel out
    std::vector<Change> log{};
    Notes notes{};
    Motion motion{};
    Phase phase{};
    int epoch = 0;
    double rescaled = 1; ///< the product of the factors by which the layout was scaled at once, for a camera to undo
    int restarts = 0;    ///< how often a new start has put the points elsewhere
};

/// The data, the first settings and the log decide the coordinates to the byte. Whatever throws, a cancellation
/// included, leaves the run as it was.
class Run {
public:
    /// Uses whatever `stages` has ready.
    Run(Stages stages, const Settings& settings, const Progress& progress = {});
    /// Takes a run up where its state was saved.
    static Run resumed(Stages stages, RunState state, const Progress& progress = {});

    /// Logs the settings that differ, and redoes the stages that they invalidate.
    void change(const Settings& settings, const Progress& progress = {});
    void step(const Progress& progress = {});

    int epoch() const { return state_.epoch; }
    /// Where the run will stop, unless something changes.
    int lastEpoch() const { return comingPhase().end; }
    bool finished() const { return epoch() >= lastEpoch(); }

    const RunState& state() const { return state_; }
    const Layout& layout() const { return *state_.motion.positions; }
    const Motion& motion() const { return state_.motion; }
    const Settings& settings() const { return state_.settings; }
    const Settings& firstSettings() const { return state_.firstSettings; }
    const std::vector<Change>& log() const { return state_.log; }
    const ForceModel& model() const { return *model_; }
    const Stages& stages() const { return stages_; }
    const Dataset& data() const { return *stages_.data(); }
    Moment moment() const;
    /// The data's notes and the run's, each once.
    Notes notes() const;

private:
    explicit Run(Stages stages) : stages_(std::move(stages)) {}

    /// Brings the stages and the model in line with `settings`.
    void adopt(const Settings& settings, bool withStart, const Progress& progress);
    bool changePending() const;
    Phase comingPhase() const;
    Motion startingMotion() const;

    Stages stages_;
    RunState state_;
    std::shared_ptr<const ForceModel> model_;
    std::shared_ptr<const Seating> seating_; // null where the forces alone keep components in place
};

} // namespace driftmap
