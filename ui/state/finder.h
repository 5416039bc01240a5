// Computes the present map's findings off the GUI thread, one at a time.
#pragma once

#include "ui/state/session.h"

#include <set>

namespace driftmap {

/// Separate groups are always wanted. What depends on where the points lie waits until the map rests.
class Finder : public QObject {
    Q_OBJECT

public:
    explicit Finder(Session& session);

    /// It is found again whenever it becomes stale, until other data is opened or its job is cancelled. Finer clusters
    /// and other seeds are found only once.
    void want(Finding finding) { wanted_.insert(finding); }
    bool awaits(Finding finding) const { return wanted_.contains(finding) && !session_.map()->findings.has(finding); }
    Job& job() { return job_; }

signals:
    /// A job has been cancelled or has failed, so something is no longer awaited.
    void gaveUp();

private:
    void followMap();
    std::optional<Finding> nextFinding() const;

    Session& session_;
    std::set<Finding> wanted_;
    std::optional<Finding> started_; // by the job, on `basis_`
    Basis basis_;
    Job job_;
};

} // namespace driftmap
