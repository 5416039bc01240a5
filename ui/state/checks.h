// Keeps the open map's separate groups up to date, and its errors and other seeds once they are asked for.
#pragma once

#include "ui/state/session.h"

namespace driftmap {

class Checks : public QObject {
    Q_OBJECT

public:
    explicit Checks(Session& session);

    Trust trust() const { return session_.document().openMap().presentTrust(); }
    /// From now on, the open data's map is checked for errors whenever it rests.
    void wantErrors();
    /// As soon as the map rests.
    void wantSeeds();
    bool awaitsSeeds() const { return wantsSeeds_; }
    Job& job() { return job_; }

signals:
    void changed();

private:
    enum class Task { None, Groups, Errors, Seeds };

    void followRun();
    void findGroupsOf(const Run& run);
    void checkLayoutOf(const Run& run, Task task);

    Session& session_;
    bool wantsErrors_ = false;
    bool wantsSeeds_ = false;
    Trust announced_;
    // What the job was last started for. It may have been cancelled or have failed since.
    Task task_ = Task::None;
    std::optional<ClusterBasis> basis_;
    std::weak_ptr<const Layout> layout_;
    Job job_;
};

} // namespace driftmap
