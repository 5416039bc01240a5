#include "ui/map/hover_card.h"

#include "ui/draw/thumbnails.h"
#include "ui/widgets/controls.h"

#include <QGridLayout>
#include <fmt/format.h>

namespace driftmap {

HoverCard::HoverCard(QWidget* parent)
    : QFrame(parent), name_(plainLabel()), labels_(plainLabel()), text_(plainLabel({}, true)) {
    setAccessibleName("Point under the mouse");
    setAttribute(Qt::WA_TransparentForMouseEvents);
    setFrameShape(QFrame::StyledPanel);
    setAutoFillBackground(true);
    QFont bold = font();
    bold.setBold(true);
    name_->setFont(bold);
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(7, 6, 9, 6);
    grid->setVerticalSpacing(2);
    grid->addWidget(picture_, 0, 0, 4, 1, Qt::AlignTop);
    grid->addWidget(name_, 0, 1);
    grid->addWidget(labels_, 1, 1, Qt::AlignTop);
    grid->addWidget(text_, 2, 1);
    grid->setRowStretch(3, 1);
    hide();
}

QString HoverCard::shortened(const std::string& text) const {
    return fontMetrics().elidedText(qtText(text).simplified(), Qt::ElideRight, textWidth);
}

void HoverCard::describe(const MapView& view, Index point) {
    constexpr int mostLabels = 8;
    const Dataset& dataset = *view.scene().data;
    const Index row = dataset.rows[point];
    const Annotations& annotations = view.scene().annotations;
    const Column* prose = dataset.textColumn();
    QStringList lines;
    const Coloring& coloring = *view.scene().coloring;
    const PointValues& shown = *coloring.values;
    const ValueKey color = view.scene().look.color.value_or(ValueKey());
    // Labels and clusters have their lines anyway.
    if (!coloring.isPlain() && !shown.areUsersLabels && (color.kind != ValueKey::Clusters || coloring.scale))
        lines << shortened(coloring.title + ": " + coloring.valueText(point));
    if (!shown.likely.of.empty())
        lines << shortened("likely: " + shown.likely.names[shown.likely.of[point]]);
    if (annotations.labels && !annotations.labels->nameOfRow(row).empty())
        lines << shortened(Annotations::labelsTitle + (": " + annotations.labels->nameOfRow(row)));
    if (annotations.clusters)
        lines << shortened(
            fmt::format("cluster {}: {}", annotations.clusters->of(point) + 1, annotations.clusters->nameOf(point)));
    for (const Column& column : dataset.table->columns)
        if (column.describesPoints() && &column != prose && column.name != shown.title && lines.size() < mostLabels)
            lines << shortened(column.name + ": " + column.cells[row]);
    const bool named = dataset.idColumn && &dataset.table->columns[*dataset.idColumn] != prose;
    const QString name = shortened(named ? dataset.id(row) : "Row " + std::to_string(row + 1));
    const QString text = prose ? fontMetrics().elidedText(qtText(prose->cells[row]).left(5000).simplified(),
                                                          Qt::ElideRight, 12 * textWidth)
                               : "";
    const auto showWith = [=, this, at = view.mapTo(parentWidget(), view.placeOf(point).toPoint())](
                              const QImage& picture) { present(name, lines, text, picture, at); };
    reading_.cancel();
    if (const auto thumbnails = view.scene().thumbnails)
        reading_.start([=](const Progress&) { return thumbnails->picture(point); }, showWith);
    else
        showWith({});
}

void HoverCard::dismiss() {
    reading_.cancel();
    hide();
}

void HoverCard::describeAdded(const AddedRows& added, Index row, QPoint at) {
    reading_.cancel();
    QStringList lines;
    const float novelty = added.placement.novelties[row];
    if (isUnlikeAny(novelty))
        lines << "Unlike any row of the map, so its place says little";
    else if (const auto end = added.data.table->columns.end(); added.labeled)
        lines << shortened(
            fmt::format("{:.0f}% of its neighbors are {}", 100 * end[-2].numbers[row], end[-3].cells[row]));
    lines << qtText(fmt::format("novelty: {:.2f}", novelty));
    present(shortened((added.data.idColumn ? "New: " : "New row ") + added.data.id(row)), lines, {}, {}, at);
}

void HoverCard::present(const QString& name, const QStringList& lines, const QString& text, const QImage& picture,
                        QPoint at) {
    name_->setText(name);
    labels_->setText(lines.join('\n'));
    labels_->setVisible(!lines.isEmpty());
    text_->setText(text);
    text_->setVisible(!text.isEmpty());
    text_->setFixedSize(
        fontMetrics().boundingRect(0, 0, textWidth, 0, Qt::TextWordWrap, text).size().boundedTo({textWidth, 400}) +
        QSize(2, 0));
    picture_->setVisible(!picture.isNull());
    picture_->setPixmap(QPixmap::fromImage(
        picture.isNull() ? picture : picture.scaled(Thumbnails::side, Thumbnails::side, Qt::KeepAspectRatio)));
    layout()->activate();
    resize(sizeHint());
    move(at.x() + 14 + width() <= parentWidget()->width() ? at.x() + 14 : std::max(0, at.x() - 14 - width()),
         at.y() + 14 + height() <= parentWidget()->height() ? at.y() + 14 : std::max(0, at.y() - 14 - height()));
    show();
    raise();
}

} // namespace driftmap
