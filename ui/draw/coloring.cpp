#include "ui/draw/coloring.h"

#include "engine/core/statistics.h"
#include "engine/io/stream/numbers.h"
#include "ui/draw/palette.h"

namespace driftmap {

namespace {

constexpr QRgb missingColor = 0xFF9AA0A6;

std::pair<double, double> usualRange(std::vector<double> numbers) {
    std::erase_if(numbers, [](double value) { return !std::isfinite(value); });
    const std::pair range(quantile(numbers, 0.01), quantile(numbers, 0.99));
    // They are equal for a gene that few cells express.
    return range.first != range.second ? range : std::pair(quantile(numbers, 0), quantile(numbers, 1));
}

} // namespace

Coloring::Coloring(const Dataset& data, PointValues values)
    : title(qtText(values.title).simplified()), colors(data.points(), driftmap::classColors(1)[0]),
      order(Random(0).permutation(data.points())), ranked(allIndices(data.points())) {
    if (const Graph* graph = data.graph()) {
        const std::vector<float> degrees = graph->degrees();
        sizeNodes({.numbers = {degrees.begin(), degrees.end()}});
    }
    if (values.numbers.empty())
        useClasses(std::move(values));
    else
        useNumbers(values);
}

void Coloring::sizeNodes(const PointValues& by) {
    std::vector<double> values = by.numbers;
    for (const Index c : by.classes.of)
        values.push_back(by.classes.names[c].empty() ? 1 : double(by.classes.counts[c]));
    sizes.assign(colors.size(), 1);
    const double mean = std::reduce(values.begin(), values.end()) / double(sizes.size());
    if (!(mean > 0))
        return;
    std::ranges::stable_sort(ranked, std::greater(), [&](Index i) { return values[i]; });
    std::ranges::transform(values, sizes.begin(), [mean](double value) {
        return float(std::min(0.45 + 0.55 * std::sqrt(value / mean), 3.5));
    });
}

void Coloring::useClasses(PointValues values) {
    classes = std::move(values.classes);
    const std::vector<std::uint32_t>& own = values.classColors;
    classColors = driftmap::classColors(own.empty() ? classes.names.size() : own.size());
    classColors.resize(classes.names.size());
    for (std::size_t c = 0; c < classColors.size(); ++c) {
        if (c < own.size() && own[c] != 0)
            classColors[c] = own[c];
        else if (c >= own.size() && isMissing(classes.names[c]))
            classColors[c] = missingColor;
    }
    std::ranges::transform(classes.of, colors.begin(), [this](Index c) { return classColors[c]; });
}

void Coloring::useNumbers(const PointValues& values) {
    const std::pair range = values.range ? *values.range : usualRange(values.numbers);
    const ColorScale& ramp = scale.emplace(ColorScale{Ramp::Viridis, range.first, range.second, 0, title});
    std::ranges::transform(values.numbers, colors.begin(),
                           [&](double value) { return std::isfinite(value) ? ramp.color(value) : missingColor; });
}

QString Coloring::className(std::size_t c) const {
    const QString name = qtText(classes.names[c]).simplified();
    return name.isEmpty() ? "(blank)" : name;
}

} // namespace driftmap
