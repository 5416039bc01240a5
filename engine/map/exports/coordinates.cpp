#include "engine/map/exports/coordinates.h"

#include "engine/embedding/prepare/sparse.h"
#include "engine/map/findings/point_values.h"

#include <cmath>
#include <fmt/format.h>
#include <functional>
#include <numeric>
#include <set>

namespace driftmap {

namespace {

std::string rowsCsv(const Dataset& data, const std::vector<NamedLayout>& maps, std::span<const Index> rows,
                    bool withFeatures, const TableStyle& style, const Annotations& annotations) {
    std::string csv = "id";
    std::set<std::string> taken{"id", "x", "y", "z"}; // z too, or a flat map would read as one in space
    for (const auto& [name, layout] : maps) {
        for (int d = 0; d < layout.dimensions(); ++d) {
            const std::string axis = (name.empty() ? name : name + '_') + axisName(d);
            taken.insert(axis);
            csv += style.separator + style.cell(axis);
        }
    }
    const std::vector<ExportColumn> columns = ValueRegistry(data, annotations).exportColumns(taken, withFeatures);
    for (const ExportColumn& column : columns)
        csv += style.separator + style.textCell(column.name);
    csv += '\n';

    const std::size_t grain = grainFor(rows.size(), 4096);
    std::vector<std::string> parts(divideUp(rows.size(), grain));
    parallelFor(rows.size(), grain, [&](std::size_t begin, std::size_t end) {
        std::string& part = parts[begin / grain];
        for (const Index row : rows.subspan(begin, end - begin)) {
            const auto point = std::size_t(std::ranges::lower_bound(data.rows, row) - data.rows.begin());
            part += style.textCell(data.id(row));
            for (const auto& [name, layout] : maps) {
                for (int d = 0; d < layout.dimensions(); ++d) {
                    part += style.separator;
                    if (point < data.points() && data.rows[point] == row && !std::isnan(layout.axis(d)[point]))
                        fmt::format_to(std::back_inserter(part), "{}", layout.axis(d)[point]);
                }
            }
            for (const ExportColumn& column : columns)
                part += style.separator + style.textCell(column.cell(row));
            part += '\n';
        }
    });
    csv.reserve(
        std::transform_reduce(parts.begin(), parts.end(), csv.size(), std::plus(), std::mem_fn(&std::string::size)));
    for (const std::string& part : parts)
        csv += part;
    return csv;
}

} // namespace

std::string coordinatesCsv(const Dataset& data, const Layout& layout, const TableStyle& style,
                           const Annotations& annotations) {
    return rowsCsv(data, {{"", layout}}, allIndices(data.table->rows), false, style, annotations);
}

std::string comparisonCsv(const Dataset& data, const std::array<NamedLayout, 2>& maps, const TableStyle& style,
                          const Annotations& annotations) {
    return rowsCsv(data, {maps[0], maps[1]}, allIndices(data.table->rows), false, style, annotations);
}

std::string coordinatesHeader(const Dataset& data, const Layout& layout, const TableStyle& style) {
    return rowsCsv(data, {{"", layout}}, {}, false, style, {});
}

std::string selectionCsv(const Dataset& data, const Layout& layout, std::span<const Index> points,
                         const TableStyle& style, const Annotations& annotations) {
    std::vector<Index> rows(points.size());
    std::ranges::transform(points, rows.begin(), [&](Index point) { return data.rows[point]; });
    return rowsCsv(data, {{"", layout}}, rows, isBetterDense(*data.table) && !data.table->distances, style,
                   annotations);
}

std::vector<float> coordinatesByRow(const Dataset& data, const Layout& layout) {
    const auto width = std::size_t(layout.dimensions());
    std::vector<float> numbers(data.table->rows * width, NAN);
    for (std::size_t i = 0; i < data.points(); ++i)
        for (std::size_t d = 0; d < width; ++d)
            numbers[data.rows[i] * width + d] = layout.axis(int(d))[i];
    return numbers;
}

std::string coordinatesNpy(std::span<const float> byRow, int dimensions) {
    constexpr std::size_t headerLength = 118; // which with the ten bytes before it aligns the numbers
    const std::string header = fmt::format("{{'descr': '<f4', 'fortran_order': False, 'shape': ({}, {}), }}",
                                           byRow.size() / std::size_t(dimensions), dimensions);
    return fmt::format("{}{}{}{}{}{:<{}}\n", "\x93NUMPY", '\1', '\0', char(headerLength), '\0', header,
                       headerLength - 1)
        .append(reinterpret_cast<const char*>(byRow.data()), byRow.size_bytes());
}

std::string axisName(int axis) {
    return axis < 3 ? std::string(1, "xyz"[axis]) : fmt::format("axis{}", axis + 1);
}

} // namespace driftmap
