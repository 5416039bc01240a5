#include "ui/instruments.h"

#include "engine/core/stopwatch.h"

namespace driftmap {

namespace {

/// The moment that is farthest from any epoch of a curve, if it is far enough to add to it. The latest comes first.
template <typename Curve>
std::shared_ptr<const Moment> widestGap(const History& history, const Curve& curve, int points) {
    const auto moments = history.moments();
    if (!curve.contains(moments.back()->epoch))
        return moments.back();
    std::shared_ptr<const Moment> found;
    int widest = moments.back()->epoch / (2 * points);
    for (const auto& moment : moments) {
        const auto after = curve.lower_bound(moment->epoch);
        const int before = after == curve.begin() ? INT_MAX : moment->epoch - std::prev(after)->first;
        if (const int gap = std::min(after->first - moment->epoch, before); gap > widest) {
            widest = gap;
            found = moment;
        }
    }
    return found;
}

} // namespace

/// Keeps the judge between scorings. Only the job's thread touches it.
struct Instruments::Court {
    std::weak_ptr<const Space> space;
    std::optional<Judge> judge;
};

Instruments::Instruments(Session& session, const Appearance& appearance)
    : session_(session), appearance_(appearance), court_(std::make_shared<Court>()) {
    connect(&session, &Session::opened, this, &Instruments::forget);
    connect(&session, &Session::ticked, this, &Instruments::tick);
}

bool Instruments::wanted(Need need) const {
    return std::ranges::any_of(clients_, [need](const auto& client) {
        return client.second == need && client.first && !client.first->visibleRegion().isEmpty();
    });
}

void Instruments::forget() {
    job_.cancel();
    sides_ = {};
    readings_.clear();
    scoreCurve_.clear();
    emit curvesChanged();
}

void Instruments::tick() {
    const Frame& frame = *session_.frame();
    if (std::exchange(runs_, frame.runs) != frame.runs)
        forget();
    if (job_.busy() || !frame.run)
        return;
    idle_ = true;
    for (const Side side : allSides)
        if (!session_.moment(side))
            sides_[std::size_t(side)] = {};
    if (!std::ranges::any_of(allSides, [this](Side side) { return measureForces(side); }) &&
        !std::ranges::any_of(allSides, [this](Side side) { return measureScores(side); }))
        extendCurves();
}

template <typename Work, typename Done>
bool Instruments::start(QDeadlineTimer& rest, int restFactor, Work work, Done done) {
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

bool Instruments::measureForces(Side side) {
    Measured& measured = sides_[std::size_t(side)];
    const MomentPointer moment = session_.moment(side);
    const bool drawn = appearance_.look().needsForces();
    if (!moment || moment == measured.forcesOf || !(drawn || (side == Side::Live && wanted(Weight))))
        return false;
    return start(
        forcesRest_[std::size_t(side)], drawn ? 16 : 40,
        [moment](const Progress& progress) { return std::make_shared<const PointForces>(*moment, progress); },
        [this, &measured, moment](std::shared_ptr<const PointForces> forces) {
            measured.forcesOf = moment;
            measured.forces = std::move(forces);
            emit sideMeasured();
        });
}

std::function<Scores(const Progress&)> Instruments::scoring(const MomentPointer& moment) const {
    return [moment, court = court_, stages = session_.frame()->run.value().stages()](const Progress& progress) {
        if (court->space.lock() != stages.space()) {
            court->judge = Judge(*stages.data(), *stages.space(), progress);
            court->space = stages.space();
        }
        return court->judge.value().score(*moment->layout, progress);
    };
}

bool Instruments::measureScores(Side side) {
    Measured& measured = sides_[std::size_t(side)];
    const MomentPointer moment = session_.moment(side);
    if (!moment || moment == measured.scoresOf || !(session_.moment(Side::Twin) || session_.moment(Side::Pin)))
        return false;
    return start(scoresRest_[std::size_t(side)], 20, scoring(moment), [this, &measured, moment](const Scores& scores) {
        measured.scoresOf = moment;
        measured.scores = scores;
        emit sideMeasured();
    });
}

bool Instruments::extendCurves() {
    if (!wanted(Curves))
        return false;
    const History& history = session_.frame()->history;
    const MomentPointer unread = widestGap(history, readings_, 80);
    const MomentPointer unscored = widestGap(history, scoreCurve_, 16);
    const auto addTo = [this](auto& curve, const MomentPointer& moment) {
        return [this, &curve, moment](const auto& value) {
            curve[moment->epoch] = value;
            emit curvesChanged();
        };
    };
    const auto read = [unread](const Progress& progress) { return takeReading(*unread, progress); };
    const bool scoresLag = !unread || 5 * scoreCurve_.size() <= readings_.size();
    return (unscored && scoresLag && start(scoreCurveRest_, 40, scoring(unscored), addTo(scoreCurve_, unscored))) ||
           (unread && start(readingRest_, 25, read, addTo(readings_, unread)));
}

} // namespace driftmap
