#include "engine/map/history.h"

namespace driftmap {

namespace {

/// `map` with what an edit of the reach Work can change, as `from` has it.
Map withWorkOf(Map map, const Map& from) {
    map.labels = from.labels;
    map.setResolution(from.findings.basis.resolution);
    map.findings.add(from.findings);
    map.view = from.view;
    // A pin that was kept while its map was detached has no model.
    if (!map.pin || !from.pin || from.pin->model)
        map.pin = from.pin;
    return map;
}

std::shared_ptr<const Map> workAloneOf(const Map& map) {
    Map work;
    work.findings = map.findings;
    return std::make_shared<Map>(withWorkOf(std::move(work), map));
}

} // namespace

void History::begin(Map first, bool recovered) {
    before_.clear();
    after_.clear();
    present_ = {std::make_shared<Map>(std::move(first)), ++lastEdit_};
    firstEdit_ = lastEdit_;
    saved_ = recovered ? Mark() : mark();
}

void History::edit(Map next, Reach reach, bool continues) {
    if (!continues || before_.empty())
        keep(before_, reach);
    after_.clear();
    present_ = {std::make_shared<Map>(std::move(next)), ++lastEdit_};
}

void History::keep(std::deque<Step>& steps, Reach reach) const {
    steps.push_back({reach == Reach::Run ? present() : workAloneOf(*present()), present_.edit, reach});
    // A live run holds its neighbors and its past, so only the nearest steps keep theirs.
    const bool large = present()->data->points() > 200'000;
    int liveRuns = 0;
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
        if (step->map->run && ++liveRuns > (large ? 3 : 12)) {
            const auto detached = std::make_shared<Map>(*step->map);
            detached->detach();
            step->map = detached;
        }
    }
    if (steps.size() > (large ? 30U : 500U))
        steps.pop_front();
}

Reach History::takeStep(std::deque<Step>& from, std::deque<Step>& to) {
    Step step = std::move(from.back());
    from.pop_back();
    keep(to, step.reach);
    if (step.reach == Reach::Work)
        step.map = std::make_shared<Map>(withWorkOf(*present(), *step.map));
    present_ = std::move(step);
    return present_.reach;
}

History::Mark History::mark(bool whole) const {
    Mark now{present_.edit, whole};
    if (const Map& map = *present(); map.run) {
        now.positions = map.layout;
        now.twinPositions = map.twin ? map.twin->optimizerState().positions() : nullptr;
    } else if (map.stored) {
        now.positions = map.stored->run.optimizerState.positions();
        now.twinPositions = map.stored->twin ? map.stored->twin->optimizerState.positions() : nullptr;
    }
    return now;
}

bool History::hasMovedSince(const Mark& earlier) const {
    const Mark now = mark();
    return now.positions.lock() != earlier.positions.lock() || now.twinPositions.lock() != earlier.twinPositions.lock();
}

bool History::markSaved(const Mark& written) {
    saved_ = written.edit >= firstEdit_ ? written : saved_;
    return written.edit >= firstEdit_;
}

bool History::isUnsaved(double secondsWorthSaving) const {
    if (hasUnsavedEdits())
        return true;
    const std::optional<Run>& run = present()->run;
    if (!run || !hasMovedSince(saved_))
        return false;
    double spent = 0;
    for (const auto& [stage, seconds] : run->stages().timings.seconds)
        spent += seconds;
    return spent >= secondsWorthSaving;
}

} // namespace driftmap
