// The figure that --image writes, from a saved map's view and the options that overrule it.
#pragma once

#include "ui/draw/figure.h"
#include "ui/saving/view_state.h"

namespace driftmap {

struct FigureOptions {
    std::optional<ImageSize> size;
    std::vector<std::string> colors;
    std::string split;
    std::optional<std::string> title;
    std::string font;
    std::optional<double> points;
    bool noLegend = false;

    bool choosesAny() const {
        return size || !colors.empty() || !split.empty() || title || !font.empty() || points || noLegend;
    }
    /// Throws UsageError for a column that the data lacks.
    ViewState appliedTo(const std::string& savedView, const Dataset& data) const;
    /// For a picture at `path`. Without a size of its own or a saved one, a PNG has 1800 × 1350 pixels.
    FigureStyle styleFor(const std::string& path, FigureStyle saved = {}) const;
};

/// All that a view colors or splits by.
std::vector<ValueKey> keysOf(const ViewState& view);

/// `scene` is the plain map, with its findings and any forces.
Figure figureOf(Scene scene, const ViewState& view, const ValueRegistry::Maps& maps);

} // namespace driftmap
