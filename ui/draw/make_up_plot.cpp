#include "ui/draw/make_up_plot.h"

#include "engine/base/core/text.h"
#include "ui/draw/legend.h"

namespace driftmap {
namespace {

constexpr std::size_t mostBars = 60;
constexpr double barStep = 22;
constexpr double barCountWidth = 56;

} // namespace

MakeUpPlot::MakeUpPlot(const Classes& groups, std::shared_ptr<const Coloring> parts)
    : groupOf_(groups.of), parts_(std::move(parts)) {
    std::vector<std::size_t> barOf(groups.names.size(), mostBars);
    for (Index g = 0; g < groups.names.size() && bars_.size() < mostBars; ++g) {
        if (groups.counts[g] > 0) {
            barOf[g] = bars_.size();
            bars_.push_back({g, double(groups.counts[g])});
            names_ << (groups.names[g].empty() ? "(blank)" : qtText(groups.names[g]).simplified());
        }
    }
    for (std::size_t i = 0; i < std::min(groupOf_.size(), parts_->classes.of.size()); ++i)
        if (barOf[groupOf_[i]] < mostBars)
            ++bars_[barOf[groupOf_[i]]].counts[parts_->classes.of[i]];
}

QSizeF MakeUpPlot::naturalSize() const {
    return {640, std::max(190.0, barStep * double(bars_.size()) + 44)};
}

QRectF MakeUpPlot::barsIn(QSizeF size) const {
    const double legend =
        Legend(*parts_, qtText(parts_->readableTitle()), {}, {0.3 * size.width(), size.height() - 22}).size().width();
    const QRectF room = QRectF({}, size).adjusted(widestOf(names_, 190) + 16, 22, -legend - barCountWidth - 12, -22);
    return {room.topLeft(), room.size().boundedTo({room.width(), 1.8 * barStep * double(bars_.size())})};
}

std::vector<bool> MakeUpPlot::pointsAt(QPointF place, QSizeF size) const {
    const QRectF room = barsIn(size);
    std::vector<bool> chosen(groupOf_.size());
    if (place.y() < room.top() || place.y() >= room.bottom() || place.x() >= room.right())
        return chosen;
    const Bar& bar = bars_[std::size_t((place.y() - room.top()) / room.height() * double(bars_.size()))];
    std::optional<Index> part;
    double ahead = (place.x() - room.left()) / room.width() * bar.total;
    for (auto piece = bar.counts.begin(); piece != bar.counts.end() && ahead >= 0; ahead -= (piece++)->second)
        part = piece->first;
    for (std::size_t i = 0; i < chosen.size(); ++i)
        chosen[i] = groupOf_[i] == bar.group && (!part || parts_->classes.of[i] == part);
    return chosen;
}

void MakeUpPlot::paint(const Canvas& canvas) const {
    const QRectF room = barsIn(canvas.size);
    const double step = room.height() / double(bars_.size());
    const QFont font = drawingFont(11);
    canvas.text({room.right(), room.top() - 18, barCountWidth - 6, 16}, Qt::AlignRight, "n", font, 0.7F);
    for (int row = 0; row < names_.size(); ++row) {
        const Bar& bar = bars_[std::size_t(row)];
        QRectF piece(room.left(), room.top() + (row + 0.1) * step, 0, 0.8 * step);
        canvas.text({8, piece.top(), room.left() - 14, piece.height()}, Qt::AlignRight, names_[row], font);
        canvas.text({room.right(), piece.top(), barCountWidth - 6, piece.height()}, Qt::AlignRight,
                    qtText(grouped(std::size_t(bar.total))), font, 0.7F);
        for (const auto& [part, count] : bar.counts) {
            piece = {piece.right(), piece.top(), room.width() * count / bar.total, piece.height()};
            const QRgb color = parts_->classColors[part];
            canvas.painter.fillRect(piece, QColor(color));
            if (piece.width() > 36 && piece.height() > 11)
                Canvas{canvas.painter, canvas.size, 1, {color, qGray(color) > 140 ? Qt::black : Qt::white}}.text(
                    piece, Qt::AlignHCenter, QString("%1%").arg(qRound(100 * count / bar.total)), font);
        }
    }
    for (int quarter = 0; quarter <= 4; ++quarter)
        canvas.text({room.left() + quarter * room.width() / 4 - 20, room.bottom() + 2, 40, 16}, Qt::AlignHCenter,
                    QString("%1%").arg(25 * quarter), font, 0.7F);
    const Legend legend(*parts_, qtText(parts_->readableTitle()), {},
                        {0.3 * canvas.size.width(), canvas.size.height() - 22});
    canvas.within({QPointF(room.right() + barCountWidth + 8, room.top()), legend.size()},
                  [&](const Canvas& part) { legend.paint(part); });
}

} // namespace driftmap
