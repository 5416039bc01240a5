#include "ui/state/annotations.h"

#include "engine/findings/clustering.h"

#include <fmt/format.h>

namespace driftmap {

Annotations::Annotations(Loader& loader) : session_(loader.session()) {
    connect(&session_, &Session::opened, this, &Annotations::open);
    connect(&session_, &Session::ticked, this, &Annotations::followRun);
    connect(&loader, &Loader::savedMapOpened, this, [this, &loader] {
        findings_ = loader.detached().value().findings;
        wanted_ = fromSavedMap_ = findings_.clusters != nullptr;
        emit labelsReplaced();
        emit clustersChanged();
        emit labelsChanged();
    });
}

void Annotations::open() {
    const Dataset& data = *session_.frame()->data;
    clustering_.cancel();
    findings_.clusters.reset();
    fromSavedMap_ = false;
    stale_ = true;
    const std::string rows = fmt::format("{} {} {} {} {}", data.checksum, data.table->rows, data.id(0),
                                         data.id(data.table->rows - 1), data.options.read.sheet);
    sameRows_ = std::exchange(labeledRows_, rows) == rows;
    if (!sameRows_) {
        wanted_ = false;
        findings_ = {};
        emit labelsReplaced();
    }
}

void Annotations::setResolution(double resolution) {
    findings_.resolution = resolution;
    fromSavedMap_ = false;
    stale_ = true;
}

void Annotations::followRun() {
    const std::shared_ptr<const Frame> frame = session_.frame();
    if (!wanted_ || !frame->run || (!stale_ && clustered_.lock() == frame->run->stages().neighbors()))
        return;
    clustered_ = frame->run->stages().neighbors();
    stale_ = false;
    if (std::exchange(fromSavedMap_, false))
        return;
    const auto work = [data = frame->data, stages = frame->run->stages(), seed = frame->run->settings().seed,
                       resolution = findings_.resolution](const Progress& progress) {
        return findClusters(*data, stages, resolution, seed, progress);
    };
    clustering_.start(work, [this](std::shared_ptr<const Labeling> found) {
        findings_.clusters = std::move(found);
        emit clustersChanged();
    });
}

void Annotations::edit(const std::function<void(Labeling&)>& change) {
    const Labeling before = findings_.labels ? *findings_.labels : Labeling(session_.frame()->data->table->rows);
    auto labels = std::make_shared<Labeling>(before);
    change(*labels);
    if (*labels == before)
        return;
    emit aboutToEdit();
    restore(labels->classes.empty() ? nullptr : labels);
}

void Annotations::restore(std::shared_ptr<const Labeling> labels) {
    findings_.labels = std::move(labels);
    emit labelsChanged();
}

} // namespace driftmap
