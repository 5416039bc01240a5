#include "ui/panels/distribution_delegate.h"

#include "ui/draw/theme.h"

#include <QPainter>

namespace driftmap {

void DistributionDelegate::paint(QPainter* painter, const QStyleOptionViewItem& option,
                                 const QModelIndex& index) const {
    QStyledItemDelegate::paint(painter, option, index);
    const Contrast* contrast = contrastAt_(index.row());
    if (!contrast)
        return;
    const QRectF box = option.rect.adjusted(2, 2, -2, -2);
    const double step = box.width() / Contrast::bins;
    const std::array colors{QColor(0x80, 0x86, 0x8C, 150), QColor::fromRgba((selectedColor & RGB_MASK) | 190U << 24)};
    for (const std::size_t side : {0, 1}) {
        const float highest = std::ranges::max(contrast->shares[side]);
        for (std::size_t bin = 0; bin < Contrast::bins; ++bin) {
            const double height = box.height() * contrast->shares[side][bin] / highest;
            painter->fillRect(QRectF(box.left() + double(bin) * step, box.bottom() - height, step, height),
                              colors[side]);
        }
    }
}

} // namespace driftmap
