// The lines of text above a map that is one of several.
#pragma once

#include "engine/embedding/quality/evaluator.h"
#include "ui/draw/picture.h"

namespace driftmap {

struct Caption {
    QString title{};
    QString details{}; ///< with " · " between them. A space keeps room for them
    QString letter{};  ///< of a figure's panel

    /// In a map of this width.
    double height(double width) const;
    void paint(const Canvas& canvas) const;
};

/// "Accuracy 78.4% · Recall 14.2% …", without the loss.
QString scoresText(const Scores& scores, bool withRanks = false);

/// The two by which the window compares maps: one for what is near, and one for what is far or missed.
std::array<const ScoreName*, 2> leadingScores(bool withRanks);

} // namespace driftmap
