// The legend of a figure, or of one of its panels.
#pragma once

#include "engine/map/view/coloring.h"
#include "ui/draw/picture.h"

#include <set>

namespace driftmap {

/// Takes more columns until every class fits. Its type stays legible, so if the room is too small, it says how many it
/// left out.
class Legend {
public:
    enum Placement { Beside, Below };

    /// Leaves out the `omitted` classes, and those without a point. With `grayRest`, a last line explains the points
    /// outside a selection. If no line is left, the title alone says what the colors show.
    Legend(const Coloring& coloring, QString title, const std::set<Index>& omitted, QSizeF room,
           Placement placement = Beside, bool grayRest = false);

    /// Empty if there is nothing to explain.
    QSizeF size() const { return size_; }
    bool isWhole() const { return whole_; }
    void paint(const Canvas& canvas) const;

private:
    struct Line {
        QString text;
        std::optional<QRgb> swatch{};
    };

    /// Sets the columns' widths and the size.
    void arrange(std::size_t rows);
    double titleHeight() const { return title_.isEmpty() ? 0 : 20; }

    std::optional<ColorScale> scale_;
    QString title_;
    std::vector<Line> lines_;
    int fontSize_ = 11;
    std::size_t rows_ = 1;
    std::vector<double> widths_;
    QSizeF size_{0, 0};
    bool whole_ = true;
};

} // namespace driftmap
