// A run as a value that can be stepped, changed between epochs, and copied for next to nothing.
#pragma once

#include "engine/base/core/parallel.h"
#include "engine/embedding/backends/cpu/cpu_backend.h"
#include "engine/embedding/run/run_state.h"
#include "engine/embedding/run/snapshot.h"
#include "engine/embedding/run/stages.h"

namespace driftmap {

/// The data, the first settings and the log decide the coordinates to the byte. Whatever throws, a cancellation
/// included, leaves the run as it was.
class Run {
public:
    /// Uses whatever `stages` has ready. The run keeps the number of threads that the calling thread has now.
    Run(Stages stages, const Settings& settings, const Progress& progress = {});
    /// Takes a run up where its state was saved.
    static Run resumed(Stages stages, RunState state, const Progress& progress = {});

    /// Logs the settings that differ, and redoes the stages that they invalidate. `continues` is as in Change.
    void change(const Settings& settings, const Progress& progress = {}, bool continues = false);
    void step(const Progress& progress = {});

    int epoch() const { return state_.epoch; }
    /// Where the run will stop, unless something changes.
    int lastEpoch() const { return comingPhase().end; }
    bool finished() const { return epoch() >= lastEpoch(); }

    int threads() const { return threads_; }
    const RunState& state() const { return state_; }
    const Layout& layout() const { return *state_.optimizerState.positions(); }
    const OptimizerState& optimizerState() const { return state_.optimizerState; }
    const Settings& settings() const { return state_.settings; }
    const Settings& firstSettings() const { return state_.firstSettings; }
    const std::vector<Change>& log() const { return state_.log; }
    const ForceModel& model() const { return *model_; }
    const Backend& backend() const { return *backend_; }
    const Stages& stages() const { return stages_; }
    const PreparedData& data() const { return *stages_.data(); }
    Snapshot snapshot() const;
    /// The data's notes and the run's, each once.
    Notes notes() const;
    /// The last of the notes, if the settings had ruined the map when a phase last ended.
    const std::optional<Message>& ruin() const { return state_.verdict.ruin; }

private:
    explicit Run(Stages stages) : stages_(std::move(stages)) {}

    /// Brings the stages and the model in line with `settings`.
    void adopt(const Settings& settings, bool withStart, const Progress& progress);
    void chooseBackend(const Plan& plan);
    /// Goes on on the CPU, with a note, and makes up for the epochs that were lost with the device.
    void leaveDevice(const std::string& reason, const Progress& progress = {});
    void advance(const Progress& progress);
    /// In a run over times, an epoch makes the whole map of one.
    void mapNextTime(const Progress& progress);
    Phase comingPhase() const { return state_.comingPhase(stages_.shape()); }
    OptimizerState startingState() const;
    /// What the first epoch after a change starts from.
    OptimizerState changedState(double factor, const Plan& before) const;
    /// For the last epoch: with the components in their places, and room for each node.
    Layout tidied(Layout layout, const Progress& progress) const;

    int threads_ = threadCount();
    std::shared_ptr<const Backend> backend_ = cpuBackend();
    Stages stages_;
    RunState state_;
    Notes settingNotes_; // which hold only as long as the present settings do
    double nodeSpacing_ = 0;
    std::shared_ptr<const ForceModel> model_;
    std::shared_ptr<const ComponentPacking> packing_; // null where the forces alone keep components in place
    std::optional<Stages> lastTime_;                  // of the time that was mapped last, unless it was resumed since
};

} // namespace driftmap
