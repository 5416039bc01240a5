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

/// The data, the first settings and the log decide the coordinates to the byte. Whatever throws, a cancellation
/// included, leaves the run as it was.
class Run {
public:
    /// Uses whatever `stages` has ready.
    Run(Stages stages, const Settings& settings, const Progress& progress = {});

    /// Logs the settings that differ, and redoes the stages that they invalidate.
    void change(const Settings& settings, const Progress& progress = {});
    void step(const Progress& progress = {});

    int epoch() const { return epoch_; }
    /// Where the run will stop, unless something changes.
    int lastEpoch() const { return comingPhase().end; }
    bool finished() const { return epoch_ >= lastEpoch(); }

    const Layout& layout() const { return *motion_.positions; }
    const Motion& motion() const { return motion_; }
    /// The product of all the factors by which the layout was rescaled at once, for a camera to make up for.
    double rescaled() const { return rescaled_; }
    /// How often a new start has put the points elsewhere.
    int restarts() const { return restarts_; }
    const ForceModel& model() const { return *model_; }
    Moment moment() const;
    const Settings& settings() const { return settings_; }
    const Settings& firstSettings() const { return firstSettings_; }
    const std::vector<Change>& log() const { return log_; }
    const Stages& stages() const { return stages_; }
    const Dataset& data() const { return *stages_.data(); }
    /// The data's notes and the run's, each once.
    Notes notes() const;

private:
    Phase comingPhase() const;
    Motion startingMotion() const;
    std::shared_ptr<const Seating> seatingFor(const ForceModel& model) const;

    Stages stages_;
    Settings firstSettings_;
    Settings settings_;
    Settings stepped_; // as of the last epoch: changes take effect only as the next one begins, so they may cancel out
    std::vector<Change> log_;
    Notes notes_;
    std::shared_ptr<const ForceModel> model_;

    std::shared_ptr<const Seating> seating_; // null where the forces alone keep components in place
    Motion motion_;
    Phase phase_;
    int epoch_ = 0;
    double rescaled_ = 1;
    int restarts_ = 0;
};

} // namespace driftmap
