// Reads files into the session, and keeps the wider maps that a selection was taken from.
#pragma once

#include "ui/state/session.h"

namespace driftmap {

class Loader : public QObject {
    Q_OBJECT
public:
    /// A map that waits while a selection of it is open.
    struct Wider {
        Recipe recipe;
        const Preset* preset;
        std::shared_ptr<const Frame> frame;
        std::shared_ptr<const Snapshot> pin;
        std::vector<Index> taken;
    };
    /// Decides whether, and when, to go ahead with something that keeps only the first `kept` wider maps.
    using Guard = std::function<void(std::size_t kept, const std::function<void()>& proceed)>;

    explicit Loader(Session& session);

    /// What is open stays, and goes on running, until the new file has been read.
    void open(const Recipe& recipe);
    void setGuard(Guard guard) { guard_ = std::move(guard); }
    /// Reads a saved map's data from where it is now.
    void attachData(const std::string& path);
    /// Opens only these points, with the present settings, and remembers the way back.
    void narrow(std::span<const Index> points);
    /// Goes back one step, if the guard agrees.
    void widen();
    /// Opens `wider()[level]` again without asking, and forgets the narrower maps.
    void returnTo(std::size_t level);
    /// Stops the reading if there is any, and else the worker's stage.
    void cancel();

    Session& session() const { return session_; }
    /// The widest first.
    const std::vector<Wider>& wider() const { return wider_; }
    /// The saved map that is on show while it waits for its data.
    const std::optional<SavedMap>& detached() const { return detached_; }
    /// What is open.
    const Recipe& recipe() const { return recipe_; }
    /// What was last asked to be opened, whether or not it could be.
    const Recipe& attempt() const { return attempt_; }
    /// The reading's stage, or else the worker's.
    Monitor::Status status() const { return reading_.busy() ? reading_.status() : session_.status(); }
    bool busy() const { return reading_.busy(); }

signals:
    /// Follows the session's `opened` for a saved map, with its view. The frame has no run yet.
    void savedMapOpened(const QString& path, const QByteArray& view);
    /// One of these two follows the session's `failed`, for a saved map's data or for any other file.
    void dataMissing();
    void openingFailed();
    /// Follows the session's `opened` for a wider map, with the points that had been taken from it.
    void cameBack(const std::vector<Index>& points);

private:
    void read(const Recipe& recipe, std::vector<Wider> wider);
    void openSaved(const SavedMap& map, const Recipe& recipe);

    Session& session_;
    Guard guard_ = [](std::size_t, const auto& proceed) { proceed(); };
    Recipe attempt_;
    Recipe recipe_;
    std::vector<Wider> wider_;
    std::optional<SavedMap> detached_; // a saved map that is waiting for its data
    bool attaching_ = false;
    Job reading_;
};

} // namespace driftmap
