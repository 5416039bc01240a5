#include "ui/state/appearance.h"

#include "engine/base/core/stopwatch.h"

#include "engine/base/core/statistics.h"
#include "engine/embedding/live/nearness.h"

namespace driftmap {

namespace {

std::shared_ptr<const Layout> secondLayout(const Session& session, const ColorChoice& choice) {
    return choice.kind == ColorChoice::Changed && session.second() ? session.second()->layout : nullptr;
}

} // namespace

Appearance::Appearance(Session& session, Annotations& annotations) : session_(session), annotations_(annotations) {
    connect(&session, &Session::opened, this, [this] {
        const Dataset& data = *session_.frame()->data;
        coloring_.reset();
        multiples_.reset();
        if (!annotations_.sameRows())
            look_.styles = std::make_shared<ColorStyles>();
        showDistancesFrom({});
        cache_ = std::make_shared<ValueCache>();
        prepared_ = session_.frame()->prepared();
        thumbnails_ = Thumbnails::of(session_.frame()->data);
        look_.suit(data.kind());
        findNeighbors();
        hover({});
        const bool ownChoice =
            choice_.kind == ColorChoice::Labels || (choice_.kind == ColorChoice::Clusters && labeled_);
        labeled_ = data.labelColumn.has_value();
        colorBy(ownChoice && annotations_.sameRows() ? ColorChoice{choice_.kind}
                : data.labelColumn ? ColorChoice{ColorChoice::Column, data.table->columns[*data.labelColumn].name}
                                   : ColorChoice{ColorChoice::Clusters});
    });
    connect(&session, &Session::dataAttached, this, [this] {
        thumbnails_ = Thumbnails::of(session_.frame()->data);
        recolor();
    });
    const auto followClasses = [this](ColorChoice::Kind kind) {
        if (choice_.kind == kind) { // whose classes may have other numbers now
            look_.hidden.clear();
            look_.selectedClass.reset();
        }
        recolor();
        emit changed();
    };
    connect(&annotations, &Annotations::clustersChanged, this,
            [followClasses] { followClasses(ColorChoice::Clusters); });
    connect(&annotations, &Annotations::labelsChanged, this, [followClasses] { followClasses(ColorChoice::Labels); });
    connect(&annotations, &Annotations::finerClustersFound, this, &Appearance::recolor);
    connect(&annotations.checks(), &Checks::changed, this, [this] {
        if (choice_.isCheck())
            recolor();
        emit changed();
    });
    connect(this, &Appearance::changed, this, [this] {
        if (look_.errors || choice_.isCheck())
            annotations_.checks().wantErrors();
    });
    connect(&coloringJob_, &Job::failed, this, [this](const QString& message) {
        emit session_.failed(message);
        if (look_.splitBy.kind != ColorChoice::Nothing)
            set(&Look::splitBy, ColorChoice());
        else if (choice_.kind != ColorChoice::Nothing || !look_.panelColors.empty())
            colorBy({});
    });
    connect(&session, &Session::ticked, this, &Appearance::followRun);
}

Findings Appearance::findings() const {
    Findings found = annotations_.findings();
    found.cache = cache_;
    return found;
}

void Appearance::colorBy(const ColorChoice& choice) {
    choice_ = choice;
    if (choice.kind == ColorChoice::Clusters)
        annotations_.wantClusters();
    look_.panelColors.clear();
    look_.hidden.clear();
    look_.selectedClass.reset();
    recolor();
    emit changed();
}

void Appearance::selectClass(Index c, bool adding) {
    if (!coloring_)
        return;
    adding &= look_.selection != nullptr;
    std::vector<bool> chosen;
    for (const Index own : coloring_->classes.of)
        chosen.push_back(own == c || (adding && look_.selection->has[chosen.size()]));
    look_.selection = Selection::of(std::move(chosen), choice_);
    look_.selectedClass = adding ? std::nullopt : std::optional(c);
    emit changed();
}

void Appearance::restyle(const std::function<void(ColorStyle&)>& change, const std::optional<ColorChoice>& key) {
    auto styles = std::make_shared<ColorStyles>(*look_.styles);
    change((*styles)[key.value_or(choice_)]);
    if (styles->at(key.value_or(choice_)) == look_.styleOf(key.value_or(choice_)))
        return;
    emit aboutToRestyle();
    setStyles(std::move(styles));
}

void Appearance::setStyles(std::shared_ptr<const ColorStyles> styles) {
    ++session_.document().openMap().restylings;
    set(&Look::styles, std::move(styles));
}

void Appearance::setLook(const Look& look) {
    const Look before = std::exchange(look_, look);
    if (before.selection != look.selection)
        look_.selectedClass.reset();
    if (before.focus != look.focus)
        findNeighbors();
    if (look.splitBy.kind == ColorChoice::Clusters ||
        std::ranges::count(look.panelColors, ColorChoice{ColorChoice::Clusters}) > 0)
        annotations_.wantClusters();
    if (before.sizeBy != look.sizeBy || before.splitBy != look.splitBy || before.panelColors != look.panelColors ||
        before.styles != look.styles)
        recolor();
    emit changed();
}

void Appearance::recolor() {
    const std::shared_ptr<const Snapshot> snapshot = choice_.followsMap() ? session_.snapshot(Side::Live) : nullptr;
    const std::shared_ptr<const Layout> second = secondLayout(session_, choice_);
    compared_ = second;
    recalled_ = snapshot ? snapshot->layout : nullptr;
    const auto work = [frame = session_.frame(), choice = choice_, snapshot, second, look = look_,
                       found = findings()](const Progress& progress) {
        const Stopwatch clock;
        const ValueRegistry::Maps maps{frame->run ? std::optional(frame->run->stages()) : std::nullopt,
                                       snapshot ? snapshot->layout : nullptr, second};
        const auto multiples =
            std::make_shared<Multiples>(*frame->data, ValueRegistry(*frame->data, found), choice, look, maps, progress);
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
    if (!origin_ || !session_.frame()->run)
        return;
    const auto work = [frame = session_.frame(), point = *origin_](const Progress& progress) {
        const bool measured = frame->data->kind() != DataKind::Graph;
        PointValues values{.title = (measured ? "Distance in the data from " : "Steps from ") +
                                    std::string(frame->data->idColumn ? "" : "row ") +
                                    frame->data->id(frame->data->rows[point]),
                           .numbers = distancesFrom(frame->run.value().stages(), point, progress)};
        std::vector<double> sample;
        for (const std::size_t i : spreadRows(values.numbers.size(), 4000))
            if (i != point && std::isfinite(values.numbers[i]))
                sample.push_back(values.numbers[i]);
        values.range = {quantile(sample, 0.98), measured ? quantile(sample, 0.002) : 0}; // so that near is bright
        return std::make_shared<const Coloring>(*frame->data, std::move(values));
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

/// Recall changes with the map, true neighbors with the metric, and scores with the preparation.
void Appearance::followRun() {
    const Frame& frame = *session_.frame();
    const std::shared_ptr<const Snapshot> snapshot = session_.snapshot(Side::Live);
    if (choice_.followsMap() && snapshot &&
        (snapshot->layout != recalled_.lock() || secondLayout(session_, choice_) != compared_.lock()) &&
        !coloringJob_.busy() && (rest_.hasExpired() || frame.activity != Activity::Running))
        recolor();
    if (look_.focus && frame.run && frame.run->stages().space() != searched_.lock())
        findNeighbors();
    if (frame.run && std::exchange(prepared_, frame.prepared()).lock() != frame.prepared()) {
        if (choice_.kind == ColorChoice::Score || choice_.kind == ColorChoice::Word)
            recolor();
        emit preparationChanged();
    }
}

} // namespace driftmap
