// Runs the document's open map on a worker, and tells the window what becomes of it.
#pragma once

#include "engine/embedding/live/worker.h"
#include "engine/embedding/settings/presets.h"
#include "ui/state/document.h"
#include "ui/state/job.h"

#include <QTimer>

namespace driftmap {

/// The maps that can be on show together.
enum class Side { Live, Twin, Pin };
inline constexpr std::array allSides{Side::Live, Side::Twin, Side::Pin};

class Session : public QObject {
    Q_OBJECT
public:
    explicit Session(Document& document);

    Document& document() const { return document_; }
    /// Gives up the worker. To be called before the document opens another map, and followed by one of the next two.
    void stop();
    /// Gives the open map a run. `opened` follows, or `dataAttached` if the map was on show as a detached one.
    void begin(const std::shared_ptr<const Dataset>& data, Worker::Start start);
    /// Goes on from the open map's frame, or only shows it if the map is detached. `opened` follows.
    void takeUp();

    /// Sends a command to the worker, if there is one.
    template <typename... Parameters, typename... Arguments>
    void tell(void (Worker::*command)(Parameters...), Arguments&&... arguments) {
        if (worker_)
            (*worker_.*command)(std::forward<Arguments>(arguments)...);
    }
    void change(const Settings& settings);
    /// A value that is not allowed is reported, and changes nothing.
    void change(std::string_view name, std::string_view value);
    /// Sets the dial. A turn that `continues` a drag is one change with those before it.
    void turn(double position, bool continues);
    void choosePreset(const Preset& preset);
    /// As for the worker.
    void setPace(double seconds);
    /// Goes back to an earlier frame of the open data.
    void restore(const std::shared_ptr<const Frame>& frame);
    /// For the files that are opened from now on.
    void setPastBudget(std::size_t bytes) { pastBudget_ = bytes; }
    /// Pauses, and shows an earlier epoch. Without one, it shows the live run again.
    void scrub(std::optional<int> epoch);
    /// Keeps a snapshot beside the live run, or none.
    void pin(std::shared_ptr<const Snapshot> snapshot);

    /// Never null. Its data is null until a file is open.
    const std::shared_ptr<const Frame>& frame() const { return document_.openMap().frame; }
    std::optional<int> scrubbed() const { return scrubbed_; }
    /// What a side shows. Null if there is no such side, or no run yet.
    std::shared_ptr<const Snapshot> snapshot(Side side) const;
    /// The twin's, or else the pin's, or null.
    std::shared_ptr<const Snapshot> second() const { return snapshot(snapshot(Side::Twin) ? Side::Twin : Side::Pin); }
    /// What the user has asked for, which may be ahead of the frame.
    const Settings& settings() const { return settings_; }
    DataKind kind() const { return frame()->data ? frame()->data->kind() : DataKind::Table; }
    /// The preset that was chosen last.
    const Preset& preset() const { return *document_.openMap().preset; }
    /// The worker's stage, if one is under way.
    Monitor::Status status() const;
    /// Whether the frame reflects everything that was asked for.
    bool caughtUp() const;

signals:
    void opened();
    /// A saved map that was on show now has its data and its run.
    void dataAttached();
    void frameChanged();
    /// The frame is still the one from before.
    void aboutToChange(const Settings& settings);
    void restored();
    void settingsChanged();
    void failed(const QString& message);
    /// At the screen's rate, whether or not anything has changed.
    void ticked();

private:
    /// What is let go off the GUI thread, since joining a thread and freeing its memory both take time.
    struct Retired {
        std::shared_ptr<Worker> worker;
        Map map;
        std::vector<Map> wider;
    };

    void announce(bool sameMap);
    /// Takes the worker's latest frame into the document, if it is a new one.
    bool fetchFrame(const std::shared_ptr<const Dataset>& data);
    void poll();

    Document& document_;
    std::shared_ptr<Worker> worker_;
    std::shared_ptr<const RunFrame> fetched_;
    Settings settings_;
    double pace_ = 0;
    std::size_t pastBudget_ = Past::defaultBudget;
    std::optional<int> scrubbed_;
    std::shared_ptr<Retired> retired_;
    Job disposal_;
    QTimer timer_;
};

} // namespace driftmap
