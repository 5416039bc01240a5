// The options that overrule a map's view in the picture that --image writes.
#pragma once

#include "engine/map/dataset/dataset.h"
#include "engine/map/view/view.h"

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
    View appliedTo(View view, const Dataset& data) const;
    /// For a picture at `path`. Without a size of its own or a saved one, a PNG has 1800 × 1350 pixels.
    FigureStyle styleFor(const std::string& path, FigureStyle saved = {}) const;
};

/// All that a view colors or splits by.
std::vector<ValueKey> keysOf(const View& view);

} // namespace driftmap
