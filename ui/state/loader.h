// Brings maps into the session: from files, from selections, and from data that has changed.
#pragma once

#include "ui/state/session.h"

namespace driftmap {

class Loader : public QObject {
    Q_OBJECT

public:
    /// Decides whether, and when, the open map may give way to another file.
    using Guard = std::function<void(const std::function<void()>& proceed)>;

    explicit Loader(Session& session);

    /// What is open stays, and goes on running, until the new file has been read.
    void open(const Recipe& recipe);
    /// Opens a recovery copy, as work that has not been saved yet.
    void recover(const std::string& path);
    void setGuard(Guard guard) { guard_ = std::move(guard); }
    /// Reads a detached map's data, from `path` if it has moved.
    void attachData(const std::string& path);

    // Each of these is an edit, which can be undone.

    /// Reads the open file again, with other options.
    void reread(const ImportOptions& options);
    /// Reads the dates that do not show it themselves in this order. The run goes on as it is.
    void chooseDates(DateOrder order);
    /// Goes on with the data as it is now, in the file where it was last looked for.
    void refresh();
    /// Goes on with other data about the same rows. `where` is as for switchedTo.
    void switchData(const std::string& where);
    /// Opens a map of only these points, which starts from where they are, with the present settings.
    void narrow(std::span<const Index> points);
    void widen();

    /// Stops the reading if there is any, and else the worker's stage.
    void cancel();

    Session& session() const { return session_; }
    /// What was last asked to be opened, whether or not it could be.
    const Recipe& attempt() const { return attempt_; }
    /// The reading's stage, or else the worker's.
    Monitor::Status status() const { return reading_.busy() ? reading_.status() : session_.status(); }
    bool busy() const { return reading_.busy(); }

signals:
    /// Follows the session's `opened` for a file of data or a saved map.
    void fileOpened(const QString& path);
    /// With a sentence that counts the new, changed and missing rows.
    void refreshed(const QString& summary);
    /// Follows the session's `opened`, or else its `failed`.
    void switchEnded(const QString& where, const QString& summary);
    /// These may follow the session's `failed`: for a detached map's data, and for any other file.
    void dataMissing();
    void dataChanged();
    void openingFailed();

private:
    void read(const Recipe& recipe, bool recovering);
    /// Calls `done` with the result of `work` on the present map, unless that has other data by then.
    template <typename Work, typename Done>
    void workOnMap(Work work, Done done);

    Session& session_;
    Guard guard_ = [](const auto& proceed) { proceed(); };
    Recipe attempt_;
    std::string switchingTo_;                 // while the job is a switch of data
    std::string dataPath_;                    // where the open map's data was last looked for, if not at its own path
    std::shared_ptr<const Dataset> lastRead_; // whose table serves the wider maps of the same saved file too
    bool opensFile_ = false;                  // the job does, as opposed to working on the open map
    int tasksBegun_ = 0;
    Job reading_;
};

} // namespace driftmap
