// Holds the history of maps, runs the present one on a worker, and tells the window what becomes of it.
#pragma once

#include "engine/embedding/live/worker.h"
#include "engine/embedding/settings/presets.h"
#include "ui/state/job.h"

#include "engine/map/history.h"
#include <QTimer>

namespace driftmap {

/// The maps that can be on show together.
enum class Side { Live, Twin, Pin };
inline constexpr std::array allSides{Side::Live, Side::Twin, Side::Pin};

class Session : public QObject {
    Q_OBJECT
public:
    using Edit = std::function<void(Map&)>;

    Session();

    /// Never null. Its data is null until a file is open.
    const std::shared_ptr<const Map>& map() const { return history_.present(); }
    const History& history() const { return history_; }

    /// Begins a new history. `file` is the saved map that Save replaces, if there is one.
    void open(Map first, const std::string& file = {}, bool recovered = false);
    /// As one edit, puts the map that `make` makes of the present one in its place, with other data or another run.
    void replace(const std::function<Map(const Map&)>& make);
    /// Gives the present map, which is detached, the data and the run of `resumed`.
    void attach(Map resumed);
    /// Changes the labels, the view, the pin or the resolution. That is one step of the history, unless only the
    /// selection or the camera has changed. Edits in a row with the same `control`, such as a slider, are one step.
    void edit(const Edit& change, const void* control = nullptr);
    /// The same for what is not the user's doing, such as a finding. It is no step.
    void advance(const Edit& change);
    void undo() { takeStep(history_.canUndo(), &History::undo); }
    void redo() { takeStep(history_.canRedo(), &History::redo); }

    /// The file of the present map. Each map in a chain of selections has its own.
    std::string file() const { return files_.contains(map()->depth()) ? files_.at(map()->depth()) : ""; }
    /// The map that was at this `depth` of the chain has been written to `path`.
    void markSaved(const History::Mark& mark, std::size_t depth, const std::string& path);

    /// Sends a command that is no edit, such as to pause, to the worker if there is one.
    template <typename... Parameters, typename... Arguments>
    void tell(void (Worker::*command)(Parameters...), Arguments&&... arguments) {
        if (worker_)
            (*worker_.*command)(std::forward<Arguments>(arguments)...);
    }
    /// These edit the run.
    void restart();
    void fork(const Settings& settings);
    void dropTwin();
    void change(const Settings& settings);
    /// A value that is not allowed is reported, and changes nothing.
    void change(std::string_view name, std::string_view value);
    /// Sets the dial. A turn that `continues` a drag is one change with those before it.
    void turn(double position, bool continues);
    void choosePreset(const Preset& preset);
    /// As for the worker.
    void setPace(double seconds);
    /// For the files that are opened from now on.
    void setPastBudget(std::size_t bytes) { pastBudget_ = bytes; }
    /// Pauses, and shows an earlier epoch. Without one, it shows the live run again.
    void scrub(std::optional<int> epoch);
    /// Keeps a snapshot beside the live run, or none.
    void pin(std::shared_ptr<const Snapshot> snapshot);

    std::optional<int> scrubbed() const { return scrubbed_; }
    /// What a side shows. Null if there is no such side, or no run yet.
    std::shared_ptr<const Snapshot> snapshot(Side side) const;
    /// The twin's, or else the pin's, or null.
    std::shared_ptr<const Snapshot> second() const { return snapshot(snapshot(Side::Twin) ? Side::Twin : Side::Pin); }
    /// What the user has asked for, which may be ahead of the run.
    const Settings& settings() const { return map()->settings; }
    DataKind kind() const { return map()->data ? map()->data->kind() : DataKind::Table; }
    /// The preset that was chosen last.
    const Preset& preset() const { return *map()->preset; }
    /// The worker's stage, if one is under way.
    Monitor::Status status() const;
    /// Whether the run reflects everything that was asked for.
    bool caughtUp() const;

signals:
    /// The map is about to give way to another, or to be written, so its view should be brought up to date.
    void aboutToLeave();
    /// The present map is of other data than the one before.
    void opened();
    /// A detached map now has its data and its run.
    void dataAttached();
    /// The run is that of an earlier or a later step of the history.
    void restored();
    /// Follows `opened`, once all have seen the new map.
    void shown();
    /// The run has moved, or the maps on show are others.
    void mapChanged();
    /// Anything else about the map or its history has changed.
    void edited();
    /// The run is still the one from before.
    void aboutToChange(const Settings& settings);
    void settingsChanged();
    void failed(const QString& message);
    /// At the screen's rate, whether or not anything has changed.
    void ticked();

private:
    /// Makes a step of the present map with these settings. False if there is no worker to tell.
    bool editRun(const Settings& settings, bool continues = false);
    void takeStep(bool possible, Reach (History::*step)());
    /// Gives the present map a worker, and tells the window. `before` is the history as it was.
    void takeUp(History before, bool attaches = false);
    /// Takes the worker's latest frame into the map, if it is a new one.
    bool fetchFrame();
    void poll();

    History history_;
    std::map<std::size_t, std::string> files_; // by depth
    const void* lastControl_ = nullptr;
    std::shared_ptr<Worker> worker_;
    std::shared_ptr<const RunFrame> fetched_;
    double pace_ = 0;
    std::size_t pastBudget_ = Past::defaultBudget;
    std::optional<int> scrubbed_;
    Job disposal_;
    QTimer timer_;
};

} // namespace driftmap
