#include "ui/draw/coloring.h"

#include "engine/io/numbers.h"
#include "ui/draw/palette.h"
#include "ui/draw/theme.h"

namespace driftmap {

Coloring::Coloring(const Dataset& data, std::optional<std::size_t> column)
    : colors(data.points(), driftmap::classColors(1)[0]), order(Random(0).permutation(data.points())) {
    ranked = allIndices(data.points());
    if (data.table.graph) {
        sizes = data.table.graph->degrees();
        std::ranges::stable_sort(ranked, std::greater(), [this](Index i) { return sizes[i]; });
        const double mean = std::accumulate(sizes.begin(), sizes.end(), 0.0) / double(sizes.size());
        for (float& size : sizes)
            size = float(std::min(0.45 + 0.55 * std::sqrt(size / mean), 3.5));
    }
    if (!column)
        return;
    constexpr QRgb missingColor = 0xFF9AA0A6;
    title = qtText(data.table.columns[*column].name);
    classes = Classes(data.cellsOf(*column));
    classColors = driftmap::classColors(classes.names.size());
    for (std::size_t c = 0; c < classColors.size(); ++c)
        if (isMissing(classes.names[c]))
            classColors[c] = missingColor;
    std::ranges::transform(classes.of, colors.begin(), [this](Index c) { return classColors[c]; });
}

QString Coloring::className(std::size_t c) const {
    const QString name = qtText(classes.names[c]).simplified();
    return name.isEmpty() ? "(blank)" : name;
}

} // namespace driftmap
