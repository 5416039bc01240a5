// What the curves show, as plain values.
#pragma once

#include "engine/embedding/live/readings.h"
#include "engine/embedding/quality/evaluator.h"
#include "engine/embedding/run/run.h"

#include <QList>
#include <QPointF>
#include <QRgb>

namespace driftmap {

struct Curve {
    struct Line {
        QString name; ///< empty if it needs no legend
        QRgb color;
        QList<QPointF> points;
        bool dashed = false; ///< for the second run of a comparison
    };
    QString title;
    QString help;
    bool logarithmic = false;
    std::vector<Line> lines{};
    std::vector<int> marks{}; ///< the epochs of the changes
    int lastEpoch = 1;
};

/// What changed at each epoch, in a few words.
std::map<int, QString> changeMarks(const std::vector<Change>& log);

/// Adds the lines of a second run.
void addDashed(std::vector<Curve>& curves, const std::vector<Curve>& second);

/// Always the same five, with or without a run.
std::vector<Curve> curvesOf(const std::optional<Run>& run, const std::map<int, Reading>& readings,
                            const std::map<int, Scores>& scores);

} // namespace driftmap
