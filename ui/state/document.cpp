#include "ui/state/document.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

std::string fingerprintOfRows(const Dataset& data) {
    const std::size_t rows = data.table->rows;
    return fmt::format("{} {} {} {} {}", data.checksum, rows, data.id(0), data.id(rows - 1), data.options.read.sheet);
}

MapRevision revisionOf(const Map& map) {
    MapRevision revision{map.id, map.restylings};
    if (map.detached) {
        revision.positions = map.detached->run.optimizerState.positions();
        if (const std::optional<RunState>& twin = map.detached->twin)
            revision.twinPositions = twin->optimizerState.positions();
    } else if (map.lastWithRun) {
        revision.positions = map.lastWithRun->layout;
        if (const std::optional<Run>& twin = map.lastWithRun->twin)
            revision.twinPositions = twin->optimizerState().positions();
    }
    return revision;
}

/// A twin that has been dropped leaves nothing to be written.
bool movedSince(const Map& map, const MapRevision& earlier) {
    const MapRevision now = revisionOf(map);
    const std::shared_ptr<const Layout> twin = now.twinPositions.lock();
    return now.positions.lock() != earlier.positions.lock() || (twin && twin != earlier.twinPositions.lock());
}

RunState stateOfPin(const Snapshot& pin) {
    Settings settings = pin.settings;
    settings.dimensions = pin.layout->dimensions(); // a layout that came with the data need not have the run's
    return {.firstSettings = settings,
            .settings = settings,
            .stepped = settings,
            .optimizerState = OptimizerState(Motion{pin.layout, nullptr}),
            .epoch = pin.epoch};
}

/// Without the labels and the wider maps.
SavedMap savedMapOf(const Map& map) {
    SavedMap saved;
    if (map.detached) {
        saved = *map.detached;
    } else {
        const Frame& frame = *map.lastWithRun;
        saved = {frame.data, std::string(map.preset->name), frame.run.value().state(), frame.pending};
        saved.start = map.start;
        if (frame.twin)
            saved.twin = frame.twin->state();
        if (map.pin) {
            saved.pin = stateOfPin(*map.pin);
            saved.pinSource = map.pin->source;
        }
    }
    saved.view = map.view;
    saved.findings = {map.clusters, map.resolution, nullptr, map.presentTrust()};
    return saved;
}

Map detachedMapOf(SavedMap saved, int id, bool recovered) {
    auto frame = std::make_shared<Frame>();
    frame->data = saved.data;
    frame->layout = saved.run.optimizerState.positions();
    frame->settings = saved.run.settings;
    frame->activity = Activity::Detached;
    saved.wider.clear();
    Map map{.recipe = {saved.data->path, saved.data->options},
            .preset = &findPreset(saved.preset),
            .frame = frame,
            .detached = std::make_shared<SavedMap>(saved),
            .start = saved.start,
            .clusters = saved.findings.clusters,
            .resolution = saved.findings.resolution,
            .trust = saved.findings.trust,
            .checkedLayout = frame->layout,
            .view = saved.view,
            .leftOut = saved.leftOut,
            .recovered = recovered,
            .id = id};
    map.saved = revisionOf(map);
    return map;
}

} // namespace

Trust Map::presentTrust() const {
    if (detached)
        return trust;
    if (!lastWithRun || !trustBasis || !trustBasis->isThatOf(lastWithRun->run.value(), resolution))
        return {};
    const Run& run = lastWithRun->run.value();
    const bool moves = lastWithRun->activity == Activity::Running;
    return !moves && checkedLayout.lock() == run.optimizerState().positions() ? trust : Trust{trust.grouping};
}

bool Map::hasMuchToLose(double seconds) const {
    if (recovered)
        return true;
    if (!lastWithRun || !movedSince(*this, saved))
        return false;
    double spent = 0;
    for (const auto& stage : lastWithRun->run.value().stages().timings.seconds)
        spent += stage.second;
    return spent >= seconds;
}

void Document::replace(Map map, const Dataset& data) {
    keptLabels_ = labelsFit(data);
    if (keptLabels_)
        map.resolution = open_.resolution;
    else
        labels_ = savedLabels_ = nullptr;
    labeledRows_ = fingerprintOfRows(data);
    wider_.clear();
    open_ = std::move(map);
    open_.id = ++lastId_;
}

void Document::replace(const SavedMap& saved, const std::string& path, bool recovered) {
    wider_.clear();
    for (const SavedMap& map : saved.wider)
        wider_.push_back(detachedMapOf(map, ++lastId_, recovered));
    open_ = detachedMapOf(saved, ++lastId_, recovered);
    if (!recovered && saved.leftOut.empty()) // else Save would silently destroy what could not be read
        open_.path = path;
    labels_ = saved.findings.labels;
    savedLabels_ = recovered ? nullptr : labels_;
    labeledRows_ = fingerprintOfRows(*saved.data);
    keptLabels_ = false;
}

void Document::narrow(Map selection) {
    selection.id = ++lastId_;
    selection.resolution = open_.resolution;
    open_.frame = open_.lastWithRun;
    wider_.push_back(std::exchange(open_, std::move(selection)));
    keptLabels_ = true;
}

void Document::widen() {
    open_ = std::move(wider_.back());
    wider_.pop_back();
    keptLabels_ = true;
}

void Document::show(std::shared_ptr<const Frame> frame) {
    if (const std::optional<Run>& run = frame->run) {
        if (open_.detached && open_.clusters) // they were saved with this run
            open_.clusterBasis = {run->stages().neighbors(), open_.detached->findings.resolution};
        if (open_.detached && open_.trust.grouping) {
            open_.trustBasis = {run->stages().neighbors(), open_.detached->findings.resolution};
            if (run->epoch() == open_.detached->run.epoch)
                open_.checkedLayout = run->optimizerState().positions();
        }
        if (open_.detached) // whose table may have lacked some ids
            labeledRows_ = fingerprintOfRows(*frame->data);
        open_.detached.reset();
        open_.lastWithRun = frame;
    }
    open_.frame = std::move(frame);
}

bool Document::labelsFit(const Dataset& data) const {
    return labeledRows_ == fingerprintOfRows(data);
}

std::vector<const Map*> Document::savableMaps() const {
    std::vector<const Map*> maps(wider_.size());
    std::ranges::transform(wider_, maps.begin(), [](const Map& map) { return &map; });
    if (open_.canBeSaved())
        maps.push_back(&open_);
    return maps;
}

SavedMap Document::toSavedMap() const {
    std::vector<const Map*> maps = savableMaps();
    SavedMap saved = savedMapOf(*maps.back());
    maps.pop_back();
    for (const Map* map : maps)
        saved.wider.push_back(savedMapOf(*map));
    saved.findings.labels = labels_;
    return saved;
}

Revision Document::revision() const {
    Revision revision{{}, labels_};
    for (const Map* map : savableMaps())
        revision.maps.push_back(revisionOf(*map));
    return revision;
}

void Document::markSaved(const Revision& revision, const std::string& path) {
    const auto mark = [&](Map& map) {
        const auto written = std::ranges::find(revision.maps, map.id, &MapRevision::map);
        if (written == revision.maps.end())
            return;
        map.saved = *written;
        map.recovered = false;
        savedLabels_ = revision.labels;
        if (map.id == revision.maps.back().map)
            map.path = path;
    };
    std::ranges::for_each(wider_, mark);
    mark(open_);
}

bool Document::hasUnsavedWork(double seconds) const {
    const auto hasMuchToLose = [seconds](const Map* map) {
        return map->hasUnsavedStyles() || map->hasMuchToLose(seconds);
    };
    return hasUnsavedLabels() || std::ranges::any_of(savableMaps(), hasMuchToLose);
}

bool Document::wasEditedSince(const Revision& revision) const {
    const auto isUnedited = [](const Map* map, const MapRevision& earlier) {
        return map->id == earlier.map && map->restylings == earlier.restylings;
    };
    return labels_ != revision.labels || !std::ranges::equal(savableMaps(), revision.maps, isUnedited);
}

bool Document::hasMovedSince(const Revision& revision) const {
    const auto standsStill = [](const Map* map, const MapRevision& earlier) { return !movedSince(*map, earlier); };
    return !std::ranges::equal(savableMaps(), revision.maps, standsStill);
}

} // namespace driftmap
