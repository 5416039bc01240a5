#include "ui/state/diagnostics.h"

#include "engine/core/stopwatch.h"

namespace driftmap {

namespace {

/// The snapshot that is farthest from any epoch of a curve, if it is far enough to add to it. The latest comes first.
template <typename Curve>
std::shared_ptr<const Snapshot> widestGap(const History& history, const Curve& curve, int points) {
    const auto snapshots = history.snapshots();
    if (!curve.contains(snapshots.back()->epoch))
        return snapshots.back();
    std::shared_ptr<const Snapshot> found;
    int widest = snapshots.back()->epoch / (2 * points);
    for (const auto& snapshot : snapshots) {
        const auto after = curve.lower_bound(snapshot->epoch);
        const int before = after == curve.begin() ? INT_MAX : snapshot->epoch - std::prev(after)->first;
        if (const int gap = std::min(after->first - snapshot->epoch, before); gap > widest) {
            widest = gap;
            found = snapshot;
        }
    }
    return found;
}

} // namespace

/// Keeps the evaluator between scorings. Only the job's thread touches it.
struct Diagnostics::EvaluatorCache {
    std::weak_ptr<const Space> space;
    std::optional<QualityEvaluator> evaluator;
};

Diagnostics::Diagnostics(Session& session, const Appearance& appearance)
    : session_(session), appearance_(appearance), evaluatorCache_(std::make_shared<EvaluatorCache>()) {
    connect(&session, &Session::opened, this, &Diagnostics::forget);
    connect(&session, &Session::ticked, this, &Diagnostics::tick);
    connect(&job_, &Job::failed, this, [this](const QString& message) {
        suspended_ = idle_ = true;
        emit session_.failed("The map cannot be measured. " + message);
    });
    connect(&session, &Session::settingsChanged, this, [this] { suspended_ = false; });
}

bool Diagnostics::wanted(Need need) const {
    return std::ranges::any_of(clients_, [need](const auto& client) {
        return client.second == need && client.first && !client.first->visibleRegion().isEmpty();
    });
}

void Diagnostics::forget() {
    job_.cancel();
    sides_ = {};
    readings_.clear();
    scoreCurve_.clear();
    emit curvesChanged();
}

void Diagnostics::tick() {
    const Frame& frame = *session_.frame();
    if (std::exchange(runs_, frame.runs) != frame.runs)
        forget();
    if (suspended_ || job_.busy() || !frame.run)
        return;
    idle_ = true;
    for (const Side side : allSides)
        if (!session_.snapshot(side))
            sides_[std::size_t(side)] = {};
    if (!std::ranges::any_of(allSides, [this](Side side) { return measureForces(side); }) &&
        !std::ranges::any_of(allSides, [this](Side side) { return measureScores(side); }))
        extendCurves();
}

template <typename Work, typename Done>
bool Diagnostics::start(QDeadlineTimer& rest, int restFactor, Work work, Done done) {
    idle_ = false;
    if (session_.frame()->activity == Activity::Running && !rest.hasExpired())
        return false;
    const auto timed = [work](const Progress& progress) {
        const Stopwatch clock;
        auto result = work(progress);
        return std::pair(std::move(result), clock.seconds());
    };
    job_.start(timed, [&rest, restFactor, done](auto result) {
        rest.setRemainingTime(qint64(1000 * restFactor * result.second));
        done(std::move(result.first));
    });
    return true;
}

bool Diagnostics::measureForces(Side side) {
    Measured& measured = sides_[std::size_t(side)];
    const SnapshotPointer snapshot = session_.snapshot(side);
    const bool drawn = appearance_.look().needsForces();
    if (!snapshot || snapshot == measured.forcesOf || !(drawn || (side == Side::Live && wanted(Weight))))
        return false;
    return start(
        forcesRest_[std::size_t(side)], drawn ? 16 : 40,
        [snapshot](const Progress& progress) { return std::make_shared<const PointForces>(*snapshot, progress); },
        [this, &measured, snapshot](std::shared_ptr<const PointForces> forces) {
            measured.forcesOf = snapshot;
            measured.forces = std::move(forces);
            emit sideMeasured();
        });
}

std::function<Scores(const Progress&)> Diagnostics::scoring(const SnapshotPointer& snapshot) const {
    return [snapshot, cache = evaluatorCache_, data = session_.frame()->data,
            stages = session_.frame()->run.value().stages()](const Progress& progress) {
        if (cache->space.lock() != stages.space()) {
            cache->evaluator = QualityEvaluator(data->table, *stages.space(), data->classes().of, progress);
            cache->space = stages.space();
        }
        return cache->evaluator.value().score(*snapshot->layout, progress);
    };
}

bool Diagnostics::measureScores(Side side) {
    Measured& measured = sides_[std::size_t(side)];
    const SnapshotPointer snapshot = session_.snapshot(side);
    if (!snapshot || snapshot == measured.scoresOf || !(session_.snapshot(Side::Twin) || session_.snapshot(Side::Pin)))
        return false;
    return start(scoresRest_[std::size_t(side)], 20, scoring(snapshot),
                 [this, &measured, snapshot](const Scores& scores) {
                     measured.scoresOf = snapshot;
                     measured.scores = scores;
                     emit sideMeasured();
                 });
}

bool Diagnostics::extendCurves() {
    if (!wanted(Curves))
        return false;
    const History& history = session_.frame()->history;
    const SnapshotPointer unread = widestGap(history, readings_, 80);
    const SnapshotPointer unscored = widestGap(history, scoreCurve_, 16);
    const auto addTo = [this](auto& curve, const SnapshotPointer& snapshot) {
        return [this, &curve, snapshot](const auto& value) {
            curve[snapshot->epoch] = value;
            emit curvesChanged();
        };
    };
    const auto read = [unread](const Progress& progress) { return takeReading(*unread, progress); };
    const bool scoresLag = !unread || 5 * scoreCurve_.size() <= readings_.size();
    return (unscored && scoresLag && start(scoreCurveRest_, 40, scoring(unscored), addTo(scoreCurve_, unscored))) ||
           (unread && start(readingRest_, 25, read, addTo(readings_, unread)));
}

} // namespace driftmap
