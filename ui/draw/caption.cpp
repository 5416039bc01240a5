#include "ui/draw/caption.h"

namespace driftmap {

namespace {
constexpr double captionTitleHeight = 24;
constexpr double detailHeight = 14;
constexpr double oneLineWidth = 560;
} // namespace

double Caption::height(double width) const {
    const int lines = details.isEmpty() ? 0 : width < oneLineWidth && details.count(" · ") > 1 ? 2 : 1;
    return title.isEmpty() ? 0 : captionTitleHeight + detailHeight * lines;
}

void Caption::paint(const Canvas& canvas) const {
    const double width = canvas.size.width();
    const double margin = letter.isEmpty() ? 4 : 24;
    canvas.text({6, 4, margin, captionTitleHeight - 4}, Qt::AlignLeft, letter, drawingFont(14, true));
    const QFont font = drawingFont(width < 300 ? 11 : 13, true);
    if (QFontMetricsF(font).horizontalAdvance(title) <= width - 2 * margin) {
        canvas.text({margin, 4, width - 2 * margin, captionTitleHeight - 4}, Qt::AlignHCenter, title, font);
    } else {
        const double left = letter.isEmpty() ? 2 : 20;
        canvas.text({left, 4, width - left, captionTitleHeight - 4}, Qt::AlignLeft, title, font);
    }
    const QString gap = " · ";
    QStringList lines{details};
    if (width < oneLineWidth)
        lines = {details.section(gap, 0, 1), details.section(gap, 2)};
    for (double top = captionTitleHeight; const QString& line : lines) {
        canvas.text({4, top, width - 8, detailHeight}, Qt::AlignHCenter, line, drawingFont(11), 0.7F);
        top += detailHeight;
    }
}

QString scoresText(const Scores& scores, bool withRanks) {
    QStringList parts;
    for (const ScoreName& name : scoreNames())
        if (scores.*name.score && name.score != &Scores::loss &&
            (withRanks && scores.continuity
                 ? name.ofRanks || name.score == &Scores::accuracy || name.score == &Scores::recall
                 : !name.ofRanks))
            parts << qtText(name.title) + ' ' + qtText(name.text(scores));
    return parts.join(" · ");
}

std::array<const ScoreName*, 2> leadingScores(bool withRanks) {
    const auto named = [](auto score) { return &*std::ranges::find(scoreNames(), score, &ScoreName::score); };
    return {named(withRanks ? &Scores::trustworthiness : &Scores::recall),
            named(withRanks ? &Scores::continuity : &Scores::global)};
}

} // namespace driftmap
