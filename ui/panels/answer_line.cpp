#include "ui/panels/answer_line.h"

#include "engine/map/findings/outcome.h"

namespace driftmap {

AnswerLine::AnswerLine(Session& session, Appearance& appearance, Asking& asking, Histograms& histograms)
    : session_(session), appearance_(appearance), asking_(asking), histograms_(histograms) {
    setAccessibleName("Answer to the query");
    setTextFormat(Qt::PlainText);
    setWordWrap(true);
    setIndent(12);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    hide();
    connect(&asking, &Asking::changed, this, &AnswerLine::refresh);
    connect(&appearance, &Appearance::changed, this, &AnswerLine::refresh);
    connect(&histograms, &Histograms::ready, this, &AnswerLine::refresh);
}

std::shared_ptr<const PointValues> AnswerLine::outcome() const {
    const Dataset& dataset = *session_.map()->data;
    const ValueKey color = appearance_.colorChoice();
    const ValueKey chosenBy = appearance_.look().selection->chosenBy;
    const bool isOfData =
        color.kind == ValueKey::Column || color.kind == ValueKey::Gene || color.kind == ValueKey::Score;
    if (isOfData && color != chosenBy && appearance_.multiples())
        return appearance_.multiples()->whole->values;
    const std::string label = dataset.labelColumn ? dataset.table->columns[*dataset.labelColumn].name : "";
    const HistogramPlot* plot =
        label.empty() || chosenBy == ValueKey{ValueKey::Column, label} ? nullptr : histograms_.of(label);
    return plot ? plot->histogram()->values() : nullptr;
}

void AnswerLine::refresh() {
    const std::shared_ptr<const Selection> selection = appearance_.look().selection;
    const bool isCurrent = selection && selection == session_.map()->view.selection;
    if (const std::pair now(selection, isCurrent ? outcome() : nullptr);
        std::exchange(described_, now) != now && selection) {
        const std::string difference = now.second ? outcomeOf(*now.second, selection->points) : "";
        description_ = qtText(grouped(selection->points.size()) + " of " + counted(selection->has.size(), "row") +
                              (selection->ranked.empty() ? " selected" : " are nearest in meaning") +
                              (difference.empty() ? "" : "  ·  " + difference));
    }
    const bool asked = !trimmed(asking_.query()).empty();
    if (!asking_.mistake().isEmpty() || selection)
        setText(asking_.mistake().isEmpty() ? description_ : asking_.mistake());
    else if (!asked || !asking_.busy())
        setText(asked ? "No row fits. Words must be whole, unless they end in *." : "");
    if (isHidden() != text().isEmpty()) {
        setHidden(text().isEmpty());
        emit speaks(!isHidden());
    }
}

} // namespace driftmap
