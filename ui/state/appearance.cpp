#include "ui/state/appearance.h"

#include "engine/base/core/stopwatch.h"

#include "engine/base/core/statistics.h"
#include "engine/embedding/live/nearness.h"

namespace driftmap {

namespace {

std::shared_ptr<const Layout> secondLayout(const Session& session, const ValueKey& choice) {
    return choice.kind == ValueKey::Changed && session.second() ? session.second()->layout : nullptr;
}

} // namespace

Appearance::Appearance(Session& session) : session_(session) {
    connect(&session, &Session::opened, this, &Appearance::openMap);
    connect(&session, &Session::dataAttached, this, [this] {
        thumbnails_ = Thumbnails::of(*session_.map());
        followMap();
        recolor();
    });
    for (const auto signal : {&Session::edited, &Session::mapChanged})
        connect(&session, signal, this, [this] {
            if (followMap())
                emit changed();
        });
    connect(&coloringJob_, &Job::failed, this, [this](const QString& message) {
        emit session_.failed(message);
        session_.advance([](Map& map) {
            if (std::exchange(map.view.splitBy, {}).kind == ValueKey::Nothing)
                map.view.colorBy({});
        });
    });
    connect(&session, &Session::ticked, this, &Appearance::followRun);
}

void Appearance::openMap() {
    const Map& map = *session_.map();
    coloring_.reset();
    multiples_.reset();
    look_ = map.view;
    annotations_ = map.annotations();
    prepared_ = map.prepared();
    thumbnails_ = Thumbnails::of(map);
    showDistancesFrom({});
    wantFindings();
    findNeighbors();
    hover({});
    recolor();
    emit changed();
}

void Appearance::wantFindings() {
    std::vector<ValueKey> keys = look_.panelColors;
    keys.insert(keys.end(), {colorChoice(), look_.splitBy});
    if (std::ranges::count(keys, ValueKey{ValueKey::Clusters}) > 0)
        finder_.want(Finding::Clusters);
    if (look_.errors || std::ranges::any_of(keys, &ValueKey::isCheck))
        finder_.want(Finding::Errors);
}

bool Appearance::followMap() {
    const Map& map = *session_.map();
    const View before = std::exchange(static_cast<View&>(look_), map.view);
    const Annotations had = std::exchange(annotations_, map.annotations());
    const bool otherClasses = had.labels != annotations_.labels || had.clusters != annotations_.clusters;
    const bool otherChecks = had.grouping != annotations_.grouping || had.errors != annotations_.errors;
    if (before.isEditOf(look_))
        wantFindings();
    if (before.focus != look_.focus)
        findNeighbors();
    if (otherClasses || had.finerClusters != annotations_.finerClusters || (otherChecks && colorChoice().isCheck()) ||
        (had.neighbors != annotations_.neighbors && colorChoice().kind == ValueKey::Doubt) ||
        (had.moved != annotations_.moved && colorChoice().kind == ValueKey::Moved) || before.color != look_.color ||
        before.sizeBy != look_.sizeBy || before.splitBy != look_.splitBy || before.panelColors != look_.panelColors ||
        before.styles != look_.styles)
        recolor();
    if (otherClasses)
        emit classesChanged();
    return before != map.view || otherClasses || otherChecks || had.seeds != annotations_.seeds ||
           had.movement != annotations_.movement || had.basis.resolution != annotations_.basis.resolution;
}

void Appearance::colorBy(const ValueKey& choice) {
    session_.edit([&choice](Map& map) { map.view.colorBy(choice); });
    wantFindings();
}

void Appearance::selectClass(Index c, bool adding) {
    if (!coloring_)
        return;
    adding &= look_.selection != nullptr;
    std::vector<bool> chosen;
    for (const Index own : coloring_->classes.of)
        chosen.push_back(own == c || (adding && look_.selection->has[chosen.size()]));
    const std::string name = ValueRegistry(*session_.map()->data).nameInQuery(colorChoice());
    const std::string before = adding ? look_.selection->query : "";
    const std::string query =
        name.empty() || (adding && before.empty()) || c >= coloring_->classes.names.size()
            ? ""
            : before + (adding ? " or " : "") + conditionOnClasses(name, *coloring_->values, {&c, 1});
    session_.edit([&](Map& map) {
        map.view.selection = Selection::of(std::move(chosen), colorChoice(), query);
        map.view.selectedClass = adding ? std::nullopt : std::optional(c);
    });
}

void Appearance::restyle(const std::function<void(ColorStyle&)>& change, const std::optional<ValueKey>& key) {
    const ValueKey styled = key.value_or(colorChoice());
    auto styles = std::make_shared<ColorStyles>(*look_.styles);
    change((*styles)[styled]);
    if (styles->at(styled) != look_.styleOf(styled))
        set(&Look::styles, std::move(styles));
}

void Appearance::setLook(const Look& look, const void* control) {
    View view = look;
    if (view.selection != look_.selection)
        view.selectedClass.reset();
    const bool otherMarks =
        look.reference != look_.reference || look.litPairs != look_.litPairs || look.added != look_.added;
    look_.reference = look.reference;
    look_.litPairs = look.litPairs;
    look_.added = look.added;
    if (view != session_.map()->view)
        session_.edit([&view](Map& map) { map.view = view; }, control);
    if (otherMarks)
        emit changed();
}

void Appearance::recolor() {
    const std::shared_ptr<const Snapshot> snapshot =
        colorChoice().followsMap() ? session_.snapshot(Side::Live) : nullptr;
    const std::shared_ptr<const Layout> second = secondLayout(session_, colorChoice());
    compared_ = second;
    recalled_ = snapshot ? snapshot->layout : nullptr;
    const auto work = [map = session_.map(), choice = colorChoice(), snapshot, second, look = look_,
                       found = annotations_](const Progress& progress) {
        const Stopwatch clock;
        const ValueRegistry::Maps maps{map->run ? std::optional(map->run->stages()) : std::nullopt,
                                       snapshot ? snapshot->layout : nullptr, second};
        const auto multiples =
            std::make_shared<Multiples>(*map->data, ValueRegistry(*map->data, found), choice, look, maps, progress);
        return std::pair(multiples, clock.seconds());
    };
    coloringJob_.start(work, [this](const auto& result) {
        multiples_ = result.first;
        coloring_ = multiples_->whole;
        rest_.setRemainingTime(qint64(5000 * result.second));
        if (look_.selectedClass && !look_.selection) // as a saved map may have it
            selectClass(*look_.selectedClass);
        emit changed();
    });
}

void Appearance::showDistancesFrom(std::optional<Index> point) {
    if (std::exchange(origin_, point) == point)
        return;
    if (point && !distancesJob_.busy()) // else the job starts again when it ends
        return measureDistances();
    if (!point) {
        distancesJob_.cancel();
        distances_.reset();
        emit changed();
    }
}

void Appearance::measureDistances() {
    if (!origin_ || !session_.map()->run)
        return;
    const auto work = [map = session_.map(), point = *origin_](const Progress& progress) {
        const bool measured = map->data->kind() != DataKind::Graph;
        PointValues values{.title = (measured ? "Distance in the data from " : "Steps from ") +
                                    std::string(map->data->idColumn ? "" : "row ") +
                                    map->data->id(map->data->rows[point]),
                           .numbers = distancesFrom(map->run.value().stages(), point, progress)};
        std::vector<double> sample;
        for (const std::size_t i : spreadRows(values.numbers.size(), 4000))
            if (i != point && std::isfinite(values.numbers[i]))
                sample.push_back(values.numbers[i]);
        values.range = {quantile(sample, 0.98), measured ? quantile(sample, 0.002) : 0}; // so that near is bright
        return std::make_shared<const Coloring>(*map->data, std::move(values));
    };
    distancesJob_.start(work, [this, point = origin_](std::shared_ptr<const Coloring> found) {
        distances_ = std::move(found);
        emit changed();
        if (origin_ != point)
            measureDistances();
    });
}

void Appearance::findNeighbors() {
    neighborsJob_.cancel();
    neighbors_.clear();
    look_.neighbors.clear();
    const std::optional<Run>& run = session_.map()->run;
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

/// Recall changes with the map, true neighbors with the metric, and scores with the preparation.
void Appearance::followRun() {
    const Map& map = *session_.map();
    const std::shared_ptr<const Snapshot> snapshot = session_.snapshot(Side::Live);
    if (colorChoice().followsMap() && snapshot &&
        (snapshot->layout != recalled_.lock() || secondLayout(session_, colorChoice()) != compared_.lock()) &&
        !coloringJob_.busy() && (rest_.hasExpired() || map.activity != Activity::Running))
        recolor();
    if (look_.focus && map.run && map.run->stages().space() != searched_.lock())
        findNeighbors();
    if (map.run && std::exchange(prepared_, map.prepared()).lock() != map.prepared()) {
        if (colorChoice().kind == ValueKey::Score || colorChoice().kind == ValueKey::Word)
            recolor();
        emit preparationChanged();
    }
}

} // namespace driftmap
