#include "ui/state/appearance.h"

#include "engine/core/stopwatch.h"
#include "engine/live/nearness.h"

namespace driftmap {

Appearance::Appearance(Session& session) : session_(session) {
    connect(&session, &Session::opened, this, [this] {
        const Dataset& data = *session_.frame()->data;
        coloring_.reset();
        look_.suit(data.kind());
        findNeighbors();
        hover({});
        colorBy(data.labelColumn ? ColorChoice{ColorChoice::Column, data.table.columns[*data.labelColumn].name}
                                 : ColorChoice());
    });
    connect(&session, &Session::dataAttached, this, &Appearance::recolor);
    connect(&session, &Session::ticked, this, &Appearance::followRun);
}

void Appearance::colorBy(const ColorChoice& choice) {
    choice_ = choice;
    look_.hidden.clear();
    look_.highlighted.reset();
    recolor();
    emit changed();
}

void Appearance::setLook(const Look& look) {
    if (std::exchange(look_, look).focus != look.focus)
        findNeighbors();
    emit changed();
}

void Appearance::recolor() {
    const std::shared_ptr<const Snapshot> snapshot =
        choice_.kind == ColorChoice::Recall ? session_.snapshot(Side::Live) : nullptr;
    recalled_ = snapshot ? snapshot->layout : nullptr;
    const auto work = [frame = session_.frame(), choice = choice_, snapshot](const Progress& progress) {
        const Stopwatch clock;
        const std::vector<Column>& columns = frame->data->table.columns;
        const auto found = choice.kind == ColorChoice::Column ? std::ranges::find(columns, choice.column, &Column::name)
                                                              : columns.end();
        auto coloring = std::make_shared<Coloring>(
            *frame->data, found == columns.end() ? std::nullopt : std::optional(std::size_t(found - columns.begin())));
        if (snapshot)
            coloring->useValues("Neighbors kept near",
                                recallByPoint(frame->run.value().stages(), *snapshot->layout, progress),
                                std::pair(0.0, 1.0));
        return std::pair(coloring, clock.seconds());
    };
    coloringJob_.start(work, [this](const auto& result) {
        coloring_ = result.first;
        rest_.setRemainingTime(qint64(5000 * result.second));
        emit changed();
    });
}

void Appearance::findNeighbors() {
    neighborsJob_.cancel();
    neighbors_.clear();
    look_.neighbors.clear();
    const std::optional<Run>& run = session_.frame()->run;
    searched_ = run ? run->stages().space() : nullptr;
    if (!look_.focus || !run)
        return;
    neighborsJob_.start([stages = run->stages(), point = *look_.focus](
                            const Progress& progress) { return trueNeighbors(stages, point, progress); },
                        [this](std::vector<std::pair<Index, float>> found) {
                            neighbors_ = std::move(found);
                            for (const auto& neighbor : neighbors_)
                                look_.neighbors.push_back(neighbor.first);
                            emit changed();
                        });
}

/// Recall changes with the map, and true neighbors with the metric.
void Appearance::followRun() {
    const Frame& frame = *session_.frame();
    const std::shared_ptr<const Snapshot> snapshot = session_.snapshot(Side::Live);
    if (choice_.kind == ColorChoice::Recall && snapshot && snapshot->layout != recalled_.lock() &&
        !coloringJob_.busy() && (rest_.hasExpired() || frame.activity != Activity::Running))
        recolor();
    if (look_.focus && frame.run && frame.run->stages().space() != searched_.lock())
        findNeighbors();
}

} // namespace driftmap
