// The lines of text above a map that is one of several.
#pragma once

#include "engine/embedding/quality/evaluator.h"
#include "ui/draw/picture.h"

namespace driftmap {

struct Caption {
    QString title{};
    QString details{}; ///< a space keeps room for them
    QString letter{};  ///< of a figure's panel

    /// In a map of this width.
    double height(double width) const;
    void paint(const Canvas& canvas) const;
};

/// "Accuracy 78.4% · Recall 14.2% …", without the loss.
QString scoresText(const Scores& scores, bool withRanks = false);

} // namespace driftmap
