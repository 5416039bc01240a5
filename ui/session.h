// The open file and its worker, as the window sees them.
#pragma once

#include "engine/run/saved_map.h"
#include "engine/run/worker.h"
#include "engine/settings/presets.h"
#include "ui/job.h"

#include <QTimer>

namespace driftmap {

/// The maps that can be on show together.
enum class Side { Live, Twin, Pin };
constexpr std::array allSides{Side::Live, Side::Twin, Side::Pin};

class Session : public QObject {
    Q_OBJECT
public:
    Session();

    /// What is open stays, and goes on running, until the new file has been read.
    void open(const Recipe& recipe);
    /// Has `guard` decide whether, and when, an opening goes ahead.
    using Guard = std::function<void(const std::function<void()>& proceed)>;
    void setGuard(Guard guard) { guard_ = std::move(guard); }
    /// Reads a saved map's data from where it is now.
    void attachData(const std::string& path);
    /// Opens only these points, with the present settings, and remembers the way back.
    void narrow(std::span<const Index> points);
    void widen();
    bool narrowed() const { return !wider_.empty(); }
    /// What there is to save, apart from the view. The frame must have a run.
    SavedMap savedMap() const;

    /// Sends a command to the worker, if there is one.
    template <typename... Parameters, typename... Arguments>
    void tell(void (Worker::*command)(Parameters...), Arguments&&... arguments) {
        if (worker_)
            (*worker_.*command)(std::forward<Arguments>(arguments)...);
    }
    void change(const Settings& settings);
    /// A value that is not allowed is reported, and changes nothing.
    void change(std::string_view name, std::string_view value);
    void choosePreset(const Preset& preset);
    void setPace(double epochsPerSecond);
    /// For the files that are opened from now on.
    void setHistoryBudget(std::size_t bytes) { historyBudget_ = bytes; }
    /// Pauses, and shows an earlier epoch. Without one, it shows the live run again.
    void scrub(std::optional<int> epoch);
    /// Keeps a moment beside the live run, or none.
    void pin(std::shared_ptr<const Moment> moment);
    /// Stops the reading if there is any, and else the worker's stage.
    void cancel();

    /// Never null. Its data is null until a file is open.
    const std::shared_ptr<const Frame>& frame() const { return frame_; }
    std::optional<int> scrubbed() const { return scrubbed_; }
    /// What a side shows. Null if there is no such side, or no run yet.
    std::shared_ptr<const Moment> moment(Side side) const;
    /// What the user has asked for, which may be ahead of the frame.
    const Settings& settings() const { return settings_; }
    /// What was last asked to be opened, whether or not it could be.
    const Recipe& attempt() const { return attempt_; }
    DataKind kind() const { return frame_->data ? frame_->data->kind() : DataKind::Table; }
    /// What is open.
    const Recipe& recipe() const { return recipe_; }
    /// The preset that was chosen last.
    const Preset& preset() const { return *preset_; }
    /// The stage that is under way, if any.
    Monitor::Status status() const;
    /// Whether the frame reflects everything that was asked for.
    bool caughtUp() const;

signals:
    void opened();
    /// Follows `opened` for a saved map, with its view. The frame has the map and its labels, and no run yet.
    void savedMapOpened(const QString& path, const QByteArray& view);
    /// The saved map now has its data and its run.
    void dataAttached();
    /// Follows `failed` if it was the saved map's data that could not be read.
    void dataMissing();
    void frameChanged();
    void settingsChanged();
    void failed(const QString& message);
    /// Follows `failed` if it was a file that could not be opened.
    void openingFailed();
    /// At the screen's rate, whether or not anything has changed.
    void ticked();

private:
    struct Wider {
        Recipe recipe;
        const Preset* preset;
        std::shared_ptr<const Frame> frame;
        std::shared_ptr<const Moment> pin;
    };

    void read(const Recipe& recipe, std::vector<Wider> wider);
    /// Puts new data in place of the old. Without a start, `shown` is all there is.
    void replace(std::optional<Worker::Start> start, std::shared_ptr<const Frame> shown = nullptr);
    void announceOpened();
    void openSaved(const SavedMap& map, const Recipe& recipe);
    void poll();

    Guard guard_ = [](const auto& proceed) { proceed(); };
    std::shared_ptr<Worker> worker_;
    std::shared_ptr<const Frame> frame_ = std::make_shared<Frame>();
    Settings settings_;
    Recipe attempt_;
    Recipe recipe_;
    const Preset* preset_ = presets().data();
    double pace_ = 0;
    std::size_t historyBudget_ = History::defaultBudget;
    std::optional<int> scrubbed_;
    std::shared_ptr<const Moment> pin_;
    std::vector<Wider> wider_;
    std::optional<SavedMap> detached_; // a saved map that is waiting for its data
    bool attaching_ = false;
    Job reading_;
    Job disposal_;
    QTimer timer_;
};

} // namespace driftmap
