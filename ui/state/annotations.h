// Finds the open map's clusters, and edits the document's labels.
#pragma once

#include "engine/map/findings/labeling.h"
#include "ui/state/checks.h"
#include "ui/state/job.h"
#include "ui/state/loader.h"

namespace driftmap {

class Annotations : public QObject {
    Q_OBJECT

public:
    explicit Annotations(Loader& loader);

    Findings findings() const { return document_.findings(); }

    /// Whether the open data has the rows of the data before it, as after "Embed only these".
    bool sameRows() const { return document_.keptLabels(); }

    /// From now on, the open data's clusters are found as soon as there are neighbors, and again when those change.
    void wantClusters() { wanted_ = true; }
    /// Finds those of the present clusters, unless it has.
    void wantFinerClusters();
    void setResolution(double resolution);
    Job& clustering() { return clustering_; }
    Checks& checks() { return checks_; }

    /// Changes a copy of the labels, as one step that can be undone.
    void edit(const std::function<void(Labeling&)>& change);
    void restore(std::shared_ptr<const Labeling> labels);

signals:
    void clustersChanged();
    void finerClustersFound();
    void labelsChanged();
    void aboutToEdit();
    /// The labels are now those of other data, so edits to the old ones cannot be undone.
    void labelsReplaced();

private:
    void open();
    void followRun();

    Session& session_;
    Document& document_;
    bool wanted_ = false;
    std::optional<ClusterBasis> requested_; // of the job, which may have been cancelled or have failed
    Job clustering_;
    std::weak_ptr<const Labeling> refined_; // the clusters that the next job was started for
    Job refining_;
    Checks checks_{session_};
};

} // namespace driftmap
