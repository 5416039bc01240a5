// The open map's clusters, and the labels that the user gives its points.
#pragma once

#include "engine/findings/labeling.h"
#include "ui/state/job.h"
#include "ui/state/loader.h"

namespace driftmap {

class Annotations : public QObject {
    Q_OBJECT

public:
    explicit Annotations(Loader& loader);

    const Findings& findings() const { return findings_; }

    /// Whether the open data has the rows of the data before it, as after "Embed only these".
    bool sameRows() const { return sameRows_; }

    /// From now on, the open data's clusters are found as soon as there are neighbors, and again when those change.
    void wantClusters() { wanted_ = true; }
    void setResolution(double resolution);
    Job& clustering() { return clustering_; }

    /// Changes a copy of the labels, as one step that can be undone.
    void edit(const std::function<void(Labeling&)>& change);
    void restore(std::shared_ptr<const Labeling> labels);

signals:
    void clustersChanged();
    void labelsChanged();
    void aboutToEdit();
    /// The labels are now those of other data, so edits to the old ones cannot be undone.
    void labelsReplaced();

private:
    void open();
    void followRun();

    Session& session_;
    Findings findings_;
    std::string labeledRows_; // tells whether newly opened data has the rows that the labels were given to
    bool sameRows_ = false;
    bool wanted_ = false;
    bool stale_ = true;
    bool fromSavedMap_ = false; // so the clusters are those of the neighbors that will arrive
    std::weak_ptr<const Neighbors> clustered_;
    Job clustering_;
};

} // namespace driftmap
