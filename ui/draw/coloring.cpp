#include "ui/draw/coloring.h"

#include "engine/core/statistics.h"
#include "engine/io/stream/numbers.h"
#include "ui/draw/palette.h"

namespace driftmap {

namespace {

constexpr QRgb missingColor = 0xFF9AA0A6;

/// The cells as numbers, or none if they are better read as classes.
std::vector<float> measurementsIn(const std::vector<std::string>& cells, bool labelled) {
    std::vector<float> values;
    std::set<float> distinct;
    bool whole = true;
    for (const std::string& cell : cells) {
        const std::optional<double> value =
            parseSpelledNumber(cell, '.') ? parseSpelledNumber(cell, '.') : parseSpelledNumber(cell, ',');
        if (!value && !isMissing(cell))
            return {};
        values.push_back(float(value.value_or(NAN)));
        if (std::isfinite(values.back()) && distinct.size() <= 200) {
            distinct.insert(values.back());
            whole &= values.back() == std::floor(values.back());
        }
    }
    return distinct.size() > (whole && labelled ? 200U : 12U) ? values : std::vector<float>();
}

} // namespace

Coloring::Coloring(const Dataset& data, std::optional<std::size_t> column)
    : colors(data.points(), driftmap::classColors(1)[0]), order(Random(0).permutation(data.points())),
      ranked(allIndices(data.points())) {
    if (data.table.graph) {
        sizes = data.table.graph->degrees();
        std::ranges::stable_sort(ranked, std::greater(), [this](Index i) { return sizes[i]; });
        const double mean = std::accumulate(sizes.begin(), sizes.end(), 0.0) / double(sizes.size());
        for (float& size : sizes)
            size = float(std::min(0.45 + 0.55 * std::sqrt(size / mean), 3.5));
    }
    if (!column)
        return;
    const std::vector<Column>& columns = data.table.columns;
    title = qtText(columns[*column].name).simplified();
    if (columns[*column].role == Role::Feature) {
        const auto number =
            std::size_t(std::ranges::count(std::span(columns).first(*column), Role::Feature, &Column::role));
        std::vector<float> values(data.points());
        for (std::size_t i = 0; i < values.size(); ++i)
            values[i] = float(data.table.feature(i, number));
        useValues(title, values);
        return;
    }
    const std::vector<std::string> cells = data.cellsOf(*column);
    if (const std::vector<float> values = measurementsIn(cells, columns[*column].role == Role::Label);
        !values.empty()) {
        useValues(title, values);
        return;
    }
    classes = Classes(cells);
    classColors = driftmap::classColors(classes.names.size());
    for (std::size_t c = 0; c < classColors.size(); ++c)
        if (isMissing(classes.names[c]))
            classColors[c] = missingColor;
    std::ranges::transform(classes.of, colors.begin(), [this](Index c) { return classColors[c]; });
}

void Coloring::useValues(const QString& name, std::span<const float> values,
                         std::optional<std::pair<double, double>> range) {
    if (!range) {
        std::vector<float> finite(values.begin(), values.end());
        std::erase_if(finite, [](float value) { return !std::isfinite(value); });
        range = {quantile(finite, 0.01), quantile(finite, 0.99)};
        if (range->first == range->second) // such as a gene that few cells express
            range = {quantile(finite, 0), quantile(finite, 1)};
        if (std::abs(range->first) < 1e-6 * range->second) // a zero that standardizing has blurred
            range->first = 0;
    }
    title = name;
    scale = {Ramp::Viridis, range->first, range->second, 0, name};
    std::ranges::transform(values, colors.begin(),
                           [this](float value) { return std::isfinite(value) ? scale->color(value) : missingColor; });
}

void Coloring::useLabeling(const Dataset& data, const Labeling& labeling) {
    const std::size_t count = labeling.classes.size();
    classes = {};
    classColors = driftmap::classColors(count);
    for (std::size_t c = 0; c < count; ++c) {
        classes.names.push_back(labeling.classes[c].name);
        if (labeling.classes[c].color != 0)
            classColors[c] = labeling.classes[c].color;
    }
    for (const Index row : data.rows)
        classes.of.push_back(std::min(labeling.of[row], Index(count)));
    if (std::ranges::count(classes.of, count) > 0) {
        classes.names.emplace_back();
        classColors.push_back(missingColor);
    }
    classes.counts.resize(classes.names.size());
    for (std::size_t i = 0; i < colors.size(); ++i) {
        ++classes.counts[classes.of[i]];
        colors[i] = classColors[classes.of[i]];
    }
}

void Coloring::useClusters(const Dataset& data, const Findings& findings) {
    if (!findings.clusters)
        return;
    title = "Leiden clusters";
    useLabeling(data, *findings.clusters);
    std::ranges::move(findings.clusterTitles(), classes.names.begin());
}

void Coloring::useLabels(const Dataset& data, const Findings& findings) {
    if (!findings.labels)
        return;
    title = Findings::labelsTitle;
    useLabeling(data, *findings.labels);
}

QString Coloring::className(std::size_t c) const {
    const QString name = qtText(classes.names[c]).simplified();
    return name.isEmpty() ? "(blank)" : name;
}

} // namespace driftmap
