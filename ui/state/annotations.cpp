#include "ui/state/annotations.h"

#include "engine/map/findings/clustering.h"

namespace driftmap {

Annotations::Annotations(Loader& loader) : session_(loader.session()), document_(session_.document()) {
    connect(&session_, &Session::opened, this, &Annotations::open);
    connect(&session_, &Session::ticked, this, &Annotations::followRun);
    connect(&loader, &Loader::mapRestored, this, [this] {
        emit clustersChanged();
        emit labelsChanged();
    });
}

void Annotations::open() {
    clustering_.cancel();
    refining_.cancel();
    refined_.reset();
    requested_.reset();
    wanted_ = (wanted_ && sameRows()) || document_.openMap().clusters;
    if (!sameRows())
        emit labelsReplaced();
}

void Annotations::setResolution(double resolution) {
    document_.openMap().resolution = resolution;
    requested_.reset();
}

void Annotations::followRun() {
    const Map& map = document_.openMap();
    if (!wanted_ || !map.frame->run)
        return;
    const Run& run = map.frame->run.value();
    if (requested_ && requested_->isThatOf(run, map.resolution))
        return;
    const ClusterBasis basis{run.stages().neighbors(), map.resolution};
    requested_ = basis;
    if (map.clusterBasis && map.clusterBasis->isThatOf(run, map.resolution))
        return clustering_.cancel();
    const auto work = [data = map.frame->data, stages = run.stages(), seed = run.settings().seed,
                       resolution = map.resolution](const Progress& progress) {
        return findClusters(*data, stages, resolution, seed, progress);
    };
    clustering_.start(work, [this, basis](std::shared_ptr<const Labeling> found) {
        document_.openMap().clusters = std::move(found);
        document_.openMap().clusterBasis = basis;
        document_.openMap().finerClusters.reset();
        refining_.cancel();
        emit clustersChanged();
    });
}

void Annotations::wantFinerClusters() {
    const Map& map = document_.openMap();
    if (!map.clusters || map.finerClusters || !map.frame->run ||
        std::exchange(refined_, map.clusters).lock() == map.clusters)
        return;
    const auto work = [frame = map.frame, clusters = map.clusters,
                       resolution = map.resolution](const Progress& progress) {
        const Run& run = frame->run.value();
        return findFinerClusters(*frame->data, run.stages(), *clusters, resolution, run.settings().seed, progress);
    };
    refining_.start(work, [this](std::shared_ptr<const Labeling> found) {
        document_.openMap().finerClusters = std::move(found);
        emit finerClustersFound();
    });
}

void Annotations::edit(const std::function<void(Labeling&)>& change) {
    const Labeling before = document_.labels() ? *document_.labels() : Labeling(session_.frame()->data->table->rows);
    auto labels = std::make_shared<Labeling>(before);
    change(*labels);
    if (*labels == before)
        return;
    emit aboutToEdit();
    restore(labels->classes.empty() ? nullptr : labels);
}

void Annotations::restore(std::shared_ptr<const Labeling> labels) {
    document_.setLabels(std::move(labels));
    emit labelsChanged();
}

} // namespace driftmap
