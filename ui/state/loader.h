// Brings maps into the document: from files, from selections, and back from among the wider ones.
#pragma once

#include "ui/state/session.h"

namespace driftmap {

/// What a step would throw away.
enum class AtStake { OpenMap, Labels, Everything };

class Loader : public QObject {
    Q_OBJECT
public:
    /// Decides whether, and when, to go ahead.
    using Guard = std::function<void(AtStake, const std::function<void()>& proceed)>;

    explicit Loader(Session& session);

    /// What is open stays, and goes on running, until the new file has been read.
    void open(const Recipe& recipe);
    /// Opens a recovery copy, as work that has not been saved yet.
    void recover(const std::string& path);
    void setGuard(Guard guard) { guard_ = std::move(guard); }
    /// Reads a saved map's data from where it is now.
    void attachData(const std::string& path);
    /// Opens a map of only these points, which starts from where they are, with the present settings.
    void narrow(std::span<const Index> points);
    /// Goes back one step, if the guard agrees.
    void widen();
    /// Stops the reading if there is any, and else the worker's stage.
    void cancel();

    Session& session() const { return session_; }
    /// What is open.
    const Recipe& recipe() const { return document_.openMap().recipe; }
    /// What was last asked to be opened, whether or not it could be.
    const Recipe& attempt() const { return attempt_; }
    /// The reading's stage, or else the worker's.
    Monitor::Status status() const { return reading_.busy() ? reading_.status() : session_.status(); }
    bool busy() const { return reading_.busy(); }

signals:
    /// The open map is about to become a wider one.
    void aboutToNarrow();
    /// Follows the session's `opened` for a map that brings its clusters and view along: a saved or a wider one.
    void mapRestored();
    /// Follows `mapRestored` for a saved map. The frame has no run yet.
    void savedMapOpened(const QString& path);
    /// Follows `mapRestored` for a wider map, with the points that had been taken from it.
    void cameBack(const std::vector<Index>& points);
    /// These may follow the session's `failed`, for a saved map's data or for any other file.
    void dataMissing();
    void openingFailed();

private:
    enum class Task { Opening, Attaching, Narrowing };

    void begin(Task task);
    void read(const Recipe& recipe, bool recovering);
    /// Asks the guard again if labels have been edited since it last agreed.
    void whenLabelsMayGo(const std::shared_ptr<const Labeling>& agreed, const std::function<void()>& proceed);
    void openSaved(const SavedMap& map, const std::string& path, bool recovering);
    void attach(const std::function<Resumed(const SavedMap&, const Progress&)>& resumeMap);
    void goBack();

    Session& session_;
    Document& document_;
    Guard guard_ = [](AtStake, const auto& proceed) { proceed(); };
    Recipe attempt_;
    std::shared_ptr<const Dataset> attached_; // from which a saved map's wider maps take the file's values
    Task task_ = Task::Opening;
    int tasksBegun_ = 0;
    Job reading_;
};

} // namespace driftmap
