// Measures the maps on show, off the GUI thread and only while somebody is looking.
#pragma once

#include "engine/quality/judge.h"
#include "ui/appearance.h"

#include <QDeadlineTimer>
#include <QPointer>
#include <QWidget>

namespace driftmap {

/// While the run goes on, each kind of measuring rests for many times as long as it took, so it costs the run little
/// at any size. Once the run is still, the curves' gaps are filled in from its history.
class Instruments : public QObject {
    Q_OBJECT
public:
    enum Need { Weight, Curves };

    Instruments(Session& session, const Appearance& appearance);

    /// Measures for a widget whenever it is visible.
    void serve(QWidget& widget, Need need) { clients_.emplace_back(&widget, need); }

    /// The latest for a side, which may be a little behind it. Null or empty until there is one.
    std::shared_ptr<const PointForces> forces(Side side) const { return sides_[std::size_t(side)].forces; }
    const Scores& scores(Side side) const { return sides_[std::size_t(side)].scores; }
    /// Of the live run, by epoch.
    const std::map<int, Reading>& readings() const { return readings_; }
    const std::map<int, Scores>& scoreCurve() const { return scoreCurve_; }
    /// Whether everything that is wanted has been measured.
    bool idle() const { return idle_; }

signals:
    void sideMeasured();
    void curvesChanged();

private:
    using MomentPointer = std::shared_ptr<const Moment>;
    struct Measured {
        MomentPointer forcesOf;
        std::shared_ptr<const PointForces> forces;
        MomentPointer scoresOf;
        Scores scores;
    };
    struct Court;

    bool wanted(Need need) const;
    void forget();
    void tick();
    /// Each starts its measuring if any is due, and says whether it did.
    bool measureForces(Side side);
    bool measureScores(Side side);
    bool extendCurves();
    template <typename Work, typename Done>
    bool start(QDeadlineTimer& rest, int restFactor, Work work, Done done);
    std::function<Scores(const Progress&)> scoring(const MomentPointer& moment) const;

    Session& session_;
    const Appearance& appearance_;
    std::vector<std::pair<QPointer<QWidget>, Need>> clients_;
    std::array<Measured, allSides.size()> sides_;
    std::map<int, Reading> readings_;
    std::map<int, Scores> scoreCurve_;
    int runs_ = 0;
    std::shared_ptr<Court> court_;
    std::array<QDeadlineTimer, allSides.size()> forcesRest_, scoresRest_;
    QDeadlineTimer readingRest_, scoreCurveRest_;
    bool idle_ = true;
    Job job_;
};

} // namespace driftmap
