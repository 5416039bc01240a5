// The legend of an exported figure.
#pragma once

#include "ui/draw/coloring.h"
#include <set>

namespace driftmap {

/// Takes more columns and smaller type until every class fits. Past a few hundred, it says how many it left out.
class Legend {
public:
    /// Leaves out the `hidden` classes.
    Legend(const Coloring& coloring, const std::set<Index>& hidden, QSizeF room);

    /// Zero if there is nothing to explain.
    double width() const { return columnWidth_ * double(columns_); }
    double height() const;
    void paint(const Canvas& canvas) const;

private:
    const Coloring& coloring_;
    std::vector<QString> lines_;
    std::vector<QRgb> swatches_; // for all lines but one that counts the rest
    int fontSize_ = 13;
    std::size_t columns_ = 0;
    double columnWidth_ = 0;
};

} // namespace driftmap
