// Measures the maps on show, off the GUI thread and only while somebody is looking.
#pragma once

#include "engine/embedding/quality/evaluator.h"
#include "ui/state/appearance.h"

#include <QDeadlineTimer>
#include <QPointer>
#include <QWidget>

namespace driftmap {

/// While the run goes on, each kind of measuring rests for many times as long as it took, so it costs the run little
/// at any size. Once the run is still, the curves' gaps are filled in from its history.
class Diagnostics : public QObject {
    Q_OBJECT
public:
    enum Need { Weight, Loss, Curves };

    Diagnostics(Session& session, const Appearance& appearance);

    /// Measures for a widget whenever it is visible.
    void serve(QWidget& widget, Need need) { clients_.emplace_back(&widget, need); }

    /// The latest for a side, which may be a little behind it. Null or empty until there is one.
    std::shared_ptr<const PointForces> forces(Side side) const { return sides_[std::size_t(side)].forces; }
    const Scores& scores(Side side) const { return sides_[std::size_t(side)].scores; }
    /// Of the live run or its twin, by epoch.
    const std::map<int, Reading>& readings(Side side = Side::Live) const { return sides_[std::size_t(side)].readings; }
    const std::map<int, Scores>& scoreCurve(Side side = Side::Live) const {
        return sides_[std::size_t(side)].scoreCurve;
    }
    /// What the last change did, in a sentence, once the run has settled after it.
    const QString& outcome() const { return outcome_; }
    /// Whether everything that is wanted has been measured.
    bool idle() const { return idle_; }

signals:
    void sideMeasured();
    void curvesChanged();
    void outcomeChanged();

private:
    using SnapshotPointer = std::shared_ptr<const Snapshot>;
    struct Measured {
        SnapshotPointer forcesOf;
        std::shared_ptr<const PointForces> forces;
        SnapshotPointer scoresOf;
        Scores scores;
        std::map<int, Reading> readings;
        std::map<int, Scores> scoreCurve;
    };
    struct EvaluatorCache;

    bool wanted(Need need) const;
    void forget();
    void tick();
    /// Each starts its measuring if any is due, and says whether it did.
    bool measureForces(Side side);
    bool measureScores(Side side);
    bool measureOutcome();
    bool extendCurves(Side side);
    void setOutcome(const QString& text);
    template <typename Work, typename Done>
    bool start(QDeadlineTimer& rest, int restFactor, Work work, Done done);
    std::function<Scores(const Progress&)> scoring(const SnapshotPointer& snapshot) const;

    Session& session_;
    const Appearance& appearance_;
    std::vector<std::pair<QPointer<QWidget>, Need>> clients_;
    std::array<Measured, allSides.size()> sides_;
    SnapshotPointer beforeChange_;
    QString outcome_;
    std::optional<Change> forkedBy_; // tells one twin from the next
    int runs_ = 0;
    std::shared_ptr<EvaluatorCache> evaluatorCache_;
    std::array<QDeadlineTimer, allSides.size()> forcesRest_, scoresRest_;
    QDeadlineTimer readingRest_, scoreCurveRest_;
    bool idle_ = true;
    bool suspended_ = false; // after a failure, which would otherwise come again with every tick
    Job job_;
};

} // namespace driftmap
