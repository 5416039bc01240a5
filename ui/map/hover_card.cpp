#include "ui/map/hover_card.h"

#include "ui/widgets/controls.h"

#include <QGridLayout>
#include <fmt/format.h>

namespace driftmap {

namespace {

/// From black for its lowest value to white for its highest.
QImage pictureOf(const Dataset& data, Index point) {
    const auto side = int(data.table.imageSide);
    std::vector<double> values(data.table.imageSide * data.table.imageSide);
    for (std::size_t j = 0; j < values.size(); ++j)
        values[j] = data.table.feature(point, j);
    const auto [low, high] = std::ranges::minmax(values);
    QImage image(side, side, QImage::Format_Grayscale8);
    for (int j = 0; j < side * side; ++j)
        image.scanLine(j / side)[j % side] =
            uchar(high > low ? 255 * (values[std::size_t(j)] - low) / (high - low) : 0);
    return image;
}

} // namespace

HoverCard::HoverCard(QWidget* parent) : QFrame(parent), name_(plainLabel()), labels_(plainLabel()) {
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
    grid->addWidget(picture_, 0, 0, 2, 1);
    grid->addWidget(name_, 0, 1);
    grid->addWidget(labels_, 1, 1, Qt::AlignTop);
    grid->setRowStretch(1, 1);
    hide();
}

QString HoverCard::shortened(const std::string& text) const {
    return fontMetrics().elidedText(qtText(text).simplified(), Qt::ElideRight, 280);
}

void HoverCard::describe(const MapView& view, Index point) {
    constexpr int mostLabels = 8;
    const Dataset& dataset = *view.scene().data;
    const Index row = dataset.rows[point];
    QStringList lines;
    for (const Column& column : dataset.table.columns)
        if (column.role == Role::Label && lines.size() < mostLabels)
            lines << shortened(column.name + ": " + column.cells[row]);
    present(shortened((dataset.idColumn ? "" : "Row ") + dataset.id(row)), lines,
            dataset.table.imageSide > 0 ? pictureOf(dataset, point).scaled(84, 84) : QImage(),
            view.mapToParent(view.placeOf(point).toPoint()));
}

void HoverCard::describeAdded(const AddedRows& added, Index row, QPoint at) {
    QStringList lines;
    if (const std::vector<Column>& columns = added.data.table.columns; added.labeled)
        lines << shortened(fmt::format("{:.0f}% of its neighbors are {}",
                                       100 * qtText(columns.back().cells[row]).toDouble(),
                                       columns[columns.size() - 2].cells[row]));
    present(shortened((added.data.idColumn ? "New: " : "New row ") + added.data.id(row)), lines, {}, at);
}

void HoverCard::present(const QString& name, const QStringList& lines, const QImage& picture, QPoint at) {
    name_->setText(name);
    labels_->setText(lines.join('\n'));
    labels_->setVisible(!lines.isEmpty());
    picture_->setVisible(!picture.isNull());
    picture_->setPixmap(QPixmap::fromImage(picture));
    layout()->activate();
    resize(sizeHint());
    move(at.x() + 14 + width() <= parentWidget()->width() ? at.x() + 14 : std::max(0, at.x() - 14 - width()),
         at.y() + 14 + height() <= parentWidget()->height() ? at.y() + 14 : std::max(0, at.y() - 14 - height()));
    show();
    raise();
}

} // namespace driftmap
