#include "ui/panels/gallery.h"

#include <QStyledItemDelegate>

namespace driftmap {

class Gallery::Tile : public QStyledItemDelegate {
public:
    explicit Tile(Gallery& gallery) : QStyledItemDelegate(&gallery), gallery_(gallery) {}

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& /*index*/) const override {
        return {across + 20, across + 8 + 2 * option.fontMetrics.height()};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        const std::shared_ptr<const Thumbnails>& thumbnails = gallery_.appearance_.thumbnails();
        const Index point = gallery_.table_.pointAt(index.row());
        if (!thumbnails || point >= gallery_.session_.map()->data->points()) // the table is yet to follow other data
            return;
        const bool isPresent = option.state.testFlag(QStyle::State_Selected);
        if (isPresent)
            painter->fillRect(option.rect, option.palette.highlight());
        if (!thumbnails->isAtHand(point))
            gallery_.unread_.push_back(point);
        const QImage image = thumbnails->pictureAtOnce(point);
        QRect box({}, image.size().scaled(across, across, Qt::KeepAspectRatio));
        box.moveCenter({option.rect.center().x(), option.rect.top() + 3 + across / 2});
        painter->setRenderHint(QPainter::SmoothPixmapTransform);
        painter->drawImage(box, image);
        painter->setPen(option.palette.color(isPresent ? QPalette::HighlightedText : QPalette::Text));
        QStringList lines = gallery_.captionOf(point);
        for (QString& line : lines)
            line = option.fontMetrics.elidedText(line.simplified(), Qt::ElideRight, option.rect.width() - 4);
        painter->drawText(option.rect.adjusted(0, across + 5, 0, 0), Qt::AlignHCenter, lines.join('\n'));
    }

private:
    static constexpr int across = 76;
    Gallery& gallery_;
};

Gallery::Gallery(RowsTable& table, const Session& session, const Appearance& appearance)
    : table_(table), session_(session), appearance_(appearance) {
    setAccessibleName("Gallery");
    setModel(table.model());
    setSelectionModel(table.selectionModel());
    setSelectionBehavior(SelectRows);
    setItemDelegate(new Tile(*this));
    setFlow(LeftToRight);
    setWrapping(true);
    setResizeMode(Adjust);
    setUniformItemSizes(true);
    setVerticalScrollMode(ScrollPerPixel);
    connect(this, &QListView::clicked, this, [this](const QModelIndex& index) { table_.focusRow(index.row()); });
}

QStringList Gallery::captionOf(Index point) const {
    const Map& map = *session_.map();
    const std::shared_ptr<const Coloring>& coloring = appearance_.coloring();
    const Index row = map.data->rows[point];
    const QString own = map.labels ? qtText(map.labels->nameOfRow(row)) : "";
    if (!coloring || coloring->isPlain())
        return {own};
    const PointValues& values = *coloring->values;
    const std::vector<Column>& columns = map.data->table->columns;
    const auto given = std::ranges::find(columns, values.doubted, &Column::name);
    if (values.likely.of.empty() || given == columns.end() || given->cells.empty())
        return {qtText(coloring->valueText(point)), values.areUsersLabels ? "" : own};
    const std::string& likely = values.likely.names[values.likely.of[point]];
    return {qtText(given->cells[row]), !own.isEmpty()                ? "✓ " + own
                                       : likely == given->cells[row] ? ""
                                                                     : "→ " + qtText(likely) + '?'};
}

void Gallery::paintEvent(QPaintEvent* event) {
    QListView::paintEvent(event);
    std::vector<Index> unread = std::exchange(unread_, {});
    if (unread.empty() || reading_.busy())
        return;
    constexpr std::size_t mostAtOnce = 8;
    unread.resize(std::min(unread.size(), mostAtOnce));
    const auto read = [thumbnails = appearance_.thumbnails(), unread](const Progress&) {
        for (const Index point : unread)
            thumbnails->picture(point);
        return true;
    };
    reading_.start(read, [this](bool) { viewport()->update(); });
}

void Gallery::keyPressEvent(QKeyEvent* event) {
    const int before = currentIndex().row();
    QListView::keyPressEvent(event);
    if (currentIndex().row() != before)
        table_.focusRow(currentIndex().row());
}

} // namespace driftmap
