#include "ui/state/diagnostics.h"

#include "engine/base/core/stopwatch.h"
#include "engine/embedding/live/nearness.h"
#include "engine/embedding/settings/rules.h"

namespace driftmap {

namespace {

/// Of those that can be measured, the snapshot that is farthest from any epoch of a curve, if it is far enough to add
/// to it. The latest comes first.
template <typename Curve>
std::shared_ptr<const Snapshot> widestGap(const Past& past, const Curve& curve, int points) {
    const auto snapshots = past.snapshots();
    if (!snapshots.back()->measurable)
        return nullptr;
    if (!curve.contains(snapshots.back()->epoch))
        return snapshots.back();
    std::shared_ptr<const Snapshot> found;
    int widest = snapshots.back()->epoch / (2 * points);
    for (const auto& snapshot : snapshots) {
        const auto after = curve.lower_bound(snapshot->epoch);
        const int before = after == curve.begin() ? INT_MAX : snapshot->epoch - std::prev(after)->first;
        if (const int gap = std::min(after->first - snapshot->epoch, before); gap > widest && snapshot->measurable) {
            widest = gap;
            found = snapshot;
        }
    }
    return found;
}

QString describeChange(const Snapshot& before, const Snapshot& after, double shift, const Scores& was,
                       const Scores& is) {
    const std::vector<const Setting*> changed = differences(before.settings, after.settings);
    QString text = changed.size() == 1
                       ? QString("“%1: %2”").arg(qtText(changed[0]->title), qtText(changed[0]->text(after.settings)))
                       : "The change";
    text += std::isnan(shift) ? ":" : QString(" moved the points by %1% of the map's radius.").arg(qRound(100 * shift));
    // The label may be the batch, whose accuracy is meant to fall. The batch's own line tells about any other label.
    const bool ofBatch =
        before.settings.batch != after.settings.batch || before.settings.integrate != after.settings.integrate;
    for (const ScoreName& name : scoreNames())
        if (is.*name.score && !(ofBatch && name.score == &Scores::accuracy) &&
            (isByRow(after.settings) ? name.ofRanks : name.score == &Scores::recall || name.score == &Scores::accuracy))
            text += QString(" %1\u00A0%2\u00A0→\u00A0%3.")
                        .arg(qtText(name.title), qtText(name.text(was)), qtText(name.text(is)));
    return text;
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
    connect(&session, &Session::aboutToChange, this, [this] {
        beforeChange_ = session_.map()->past.at(INT_MAX);
        setOutcome({});
    });
    for (const auto signal : {&Session::opened, &Session::restored})
        connect(&session, signal, this, [this] {
            beforeChange_.reset();
            setOutcome({});
        });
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

    emit curvesChanged();
}

void Diagnostics::tick() {
    const Map& map = *session_.map();
    if (std::exchange(runs_, map.runs) != map.runs)
        forget();
    if (suspended_ || job_.busy() || !map.run)
        return;
    idle_ = true;
    for (const Side side : allSides)
        if (!session_.snapshot(side) || !session_.snapshot(side)->measurable)
            sides_[std::size_t(side)] = {};
    const auto fork = map.twin && !map.twin->log().empty() ? std::optional(map.twin->log().back()) : std::nullopt;
    if (std::exchange(forkedBy_, fork) != fork) {
        sides_[std::size_t(Side::Twin)] = {};
        emit curvesChanged();
    }
    if (!std::ranges::any_of(allSides, [this](Side side) { return measureForces(side); }) && !measureOutcome() &&
        !std::ranges::any_of(allSides, [this](Side side) { return measureScores(side); }) &&
        !extendCurves(Side::Live) && map.twin)
        extendCurves(Side::Twin);
}

template <typename Work, typename Done>
bool Diagnostics::start(QDeadlineTimer& rest, int restFactor, Work work, Done done) {
    idle_ = false;
    if (session_.map()->activity == Activity::Running && !rest.hasExpired())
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
    if (!snapshot || !snapshot->measurable || snapshot == measured.forcesOf ||
        !(drawn || (side == Side::Live && wanted(Weight))))
        return false;
    return start(
        forcesRest_[std::size_t(side)], drawn ? 5 : 40,
        [snapshot](const Progress& progress) { return std::make_shared<const PointForces>(*snapshot, progress); },
        [this, &measured, snapshot](std::shared_ptr<const PointForces> forces) {
            measured.forcesOf = snapshot;
            measured.forces = std::move(forces);
            emit sideMeasured();
        });
}

std::function<Scores(const Progress&)> Diagnostics::scoring(const SnapshotPointer& snapshot) const {
    return [snapshot, cache = evaluatorCache_, data = session_.map()->data,
            stages = session_.map()->run.value().stages()](const Progress& progress) {
        if (cache->space.lock() != stages.space()) {
            cache->evaluator = QualityEvaluator(*stages.data(), stages.space(), data->classes().of, progress);
            cache->space = stages.space();
        }
        return cache->evaluator.value().score(*snapshot->layout, progress);
    };
}

bool Diagnostics::measureScores(Side side) {
    Measured& measured = sides_[std::size_t(side)];
    const SnapshotPointer snapshot = session_.snapshot(side);
    if (!snapshot || !snapshot->measurable || snapshot == measured.scoresOf ||
        !(session_.snapshot(Side::Twin) || session_.snapshot(Side::Pin)))
        return false;
    return start(scoresRest_[std::size_t(side)], 20, scoring(snapshot),
                 [this, &measured, snapshot](const Scores& scores) {
                     measured.scoresOf = snapshot;
                     measured.scores = scores;
                     emit sideMeasured();
                 });
}

void Diagnostics::setOutcome(const QString& text) {
    outcome_ = text;
    emit outcomeChanged();
}

bool Diagnostics::measureOutcome() {
    const SnapshotPointer after = session_.map()->past.at(INT_MAX);
    if (!beforeChange_ || !beforeChange_->measurable || !session_.caughtUp() ||
        session_.map()->activity != Activity::Finished)
        return false;
    const auto work = [before = beforeChange_, after, scoreBefore = scoring(beforeChange_),
                       scoreAfter = scoring(after)](const Progress& progress) {
        const bool comparable = before->layout->dimensions() == after->layout->dimensions();
        return describeChange(*before, *after, comparable ? meanShift(*before->layout, *after->layout) : NAN,
                              scoreBefore(progress), scoreAfter(progress));
    };
    return start(scoreCurveRest_, 0, work, [this, before = beforeChange_](const QString& text) {
        if (beforeChange_ != before)
            return;
        beforeChange_.reset();
        setOutcome(text);
    });
}

bool Diagnostics::extendCurves(Side side) {
    const bool all = wanted(Curves);
    if (!all && !(side == Side::Live && wanted(Loss)))
        return false;
    const Past& past = side == Side::Live ? session_.map()->past : session_.map()->twinPast;
    std::map<int, Reading>& readings = sides_[std::size_t(side)].readings;
    std::map<int, Scores>& scoreCurve = sides_[std::size_t(side)].scoreCurve;
    const SnapshotPointer unread = widestGap(past, readings, all ? 80 : 20);
    const SnapshotPointer unscored = all ? widestGap(past, scoreCurve, 16) : nullptr;
    const auto addTo = [this](auto& curve, const SnapshotPointer& snapshot) {
        return [this, &curve, snapshot](const auto& value) {
            curve[snapshot->epoch] = value;
            emit curvesChanged();
        };
    };
    const auto read = [unread](const Progress& progress) { return takeReading(*unread, progress); };
    const bool scoresLag = !unread || 5 * scoreCurve.size() <= readings.size();
    return (unscored && scoresLag && start(scoreCurveRest_, 40, scoring(unscored), addTo(scoreCurve, unscored))) ||
           (unread && start(readingRest_, 25, read, addTo(readings, unread)));
}

} // namespace driftmap
