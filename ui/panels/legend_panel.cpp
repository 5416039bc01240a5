#include "ui/panels/legend_panel.h"

#include "ui/widgets/controls.h"

#include <QHeaderView>
#include <QVBoxLayout>

namespace driftmap {

namespace {

QIcon swatch(QRgb color) {
    QPixmap pixmap(32, 32);
    pixmap.fill(Qt::transparent);
    QPainter painter(&pixmap);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(color));
    painter.drawEllipse(2, 2, 28, 28);
    return pixmap;
}

} // namespace

LegendPanel::LegendPanel(Session& session, Appearance& appearance)
    : appearance_(appearance), chooser_(new QComboBox), list_(new QTreeWidget) {
    chooser_->setAccessibleName("Color by");
    chooser_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    list_->setAccessibleName("Legend");
    list_->setColumnCount(2);
    list_->setIconSize({12, 12});
    list_->setHeaderHidden(true);
    list_->setRootIsDecorated(false);
    list_->setUniformRowHeights(true);
    list_->setFrameShape(QFrame::NoFrame);
    list_->viewport()->setAutoFillBackground(false);
    list_->header()->setStretchLastSection(false);
    list_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    list_->header()->setSectionResizeMode(1, QHeaderView::ResizeToContents);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(6, 10, 10, 4);
    auto* heading = new QHBoxLayout;
    heading->addWidget(headingLabel("Color by"));
    heading->addWidget(chooser_, 1);
    column->addLayout(heading);
    column->addWidget(list_, 1);

    connect(chooser_, &QComboBox::activated, this, [this](int index) {
        appearance_.colorBy(index == 0 ? std::nullopt : std::optional<std::size_t>(chooser_->currentData().toUInt()));
    });
    connect(&session, &Session::opened, this, [this, &session] { listColumns(*session.frame()->data); });
    connect(&appearance, &Appearance::changed, this, &LegendPanel::listClasses);
}

void LegendPanel::listColumns(const Dataset& dataset) {
    chooser_->clear();
    chooser_->addItem("Nothing");
    for (std::size_t j = 0; j < dataset.table.columns.size(); ++j) {
        if (dataset.table.columns[j].role == Role::Label)
            chooser_->addItem(qtText(dataset.table.columns[j].name), uint(j));
        if (appearance_.colorColumn() == j)
            chooser_->setCurrentIndex(chooser_->count() - 1);
    }
}

void LegendPanel::listClasses() {
    constexpr std::size_t mostListed = 1000;
    if (std::exchange(listed_, appearance_.coloring()) == appearance_.coloring())
        return;
    list_->clear();
    for (std::size_t c = 0; listed_ && c < std::min(mostListed, listed_->classes.names.size()); ++c) {
        auto* item = new QTreeWidgetItem(list_, {listed_->className(c), qtText(grouped(listed_->classes.counts[c]))});
        item->setIcon(0, swatch(listed_->classColors[c]));
        item->setToolTip(0, plainTip(listed_->className(c)));
        item->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
    }
}

} // namespace driftmap
