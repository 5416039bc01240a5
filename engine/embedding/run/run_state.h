// What a run has done so far, and where that leaves its schedule.
#pragma once

#include "driftmap/message.h"
#include "engine/embedding/optimize/optimizer_state.h"
#include "engine/embedding/optimize/schedule.h"
#include "engine/embedding/run/tie.h"

namespace driftmap {

/// The name of a change whose value is no setting's, but says where other data is.
constexpr std::string_view changeOfData = "data";

/// A setting's new value, which holds from `epoch` on.
struct Change {
    int epoch = 0;
    std::string name;
    std::string value;
    bool continues = false; ///< the drag that the change before it belongs to

    bool isOfData() const { return name == changeOfData; }
    /// One of data leaves them as they are.
    void applyTo(Settings& settings) const;
    /// The value, without the folders of a file.
    std::string briefValue() const;

    bool operator==(const Change&) const = default;
};

/// The log as the user made it: a drag is one change, at its first epoch and to its last value.
std::vector<Change> gesturesOf(std::span<const Change> log);

/// What was found when a phase last ended.
struct Verdict {
    std::optional<Message> ruin{};   ///< if the settings have ruined the map
    std::optional<int> soundEpoch{}; ///< the last at which it was found sound
};

/// All of a run that cannot be worked out again from the data and its settings.
struct RunState {
    Settings firstSettings{};
    Settings settings{};
    Settings stepped{}; ///< as of the last epoch: changes take effect only as the next begins, so they may cancel out
    std::vector<Change> log{};
    Notes notes{};
    Verdict verdict{};
    OptimizerState optimizerState{};
    Phase phase{};
    int epoch = 0;
    double rescaled = 1; ///< the product of the factors by which the layout was scaled at once, for a camera to undo
    double growth = 0;   ///< as Resizing::growth
    int restarts = 0;    ///< how often a new start has put the points elsewhere
    std::shared_ptr<const Tie> tie{};
    /// As NeighborChanges::moved, against the data before or the time before. Null if there is neither.
    std::shared_ptr<const std::vector<float>> moved{};

    /// At epoch 0, without positions.
    static RunState first(const Settings& settings, const DataShape& shape);
    /// Whether the settings act differently from those of the last epoch.
    bool changePending(DataKind kind) const;
    /// Whether the dial stands elsewhere than in the last epoch, and nothing else differs.
    bool onlyTurned() const;
    /// The phase that the next epoch belongs to.
    Phase comingPhase(const DataShape& shape) const;
};

} // namespace driftmap
