#include "engine/document/coordinates.h"

#include "engine/findings/point_values.h"
#include "engine/io/stream/numbers.h"
#include "engine/prepare/sparse.h"

#include <fmt/format.h>
#include <set>

namespace driftmap {

namespace {

std::string rowsCsv(const Dataset& data, const std::vector<NamedLayout>& maps, std::span<const Index> rows,
                    bool withFeatures, bool keepFormulas, const Findings& findings) {
    std::string csv = "id";
    std::set<std::string> taken{"id", "x", "y", "z"}; // z too, or a flat map would read as one in space
    for (const auto& [name, layout] : maps) {
        for (int d = 0; d < layout.dimensions(); ++d) {
            const std::string axis = (name.empty() ? name : name + '_') + axisName(d);
            taken.insert(axis);
            csv += ',' + csvCell(axis);
        }
    }
    const std::vector<ExportColumn> columns = ValueRegistry(data, findings).exportColumns(taken, withFeatures);
    for (const ExportColumn& column : columns)
        csv += ',' + textCell(column.name, keepFormulas);
    csv += '\n';

    constexpr std::size_t grain = 4096;
    std::vector<std::string> parts(divideUp(rows.size(), grain));
    parallelFor(rows.size(), grain, [&](std::size_t begin, std::size_t end) {
        std::string& part = parts[begin / grain];
        for (const Index row : rows.subspan(begin, end - begin)) {
            const auto point = std::size_t(std::ranges::lower_bound(data.rows, row) - data.rows.begin());
            part += textCell(data.id(row), keepFormulas);
            for (const auto& [name, layout] : maps) {
                for (int d = 0; d < layout.dimensions(); ++d) {
                    part += ',';
                    if (point < data.points() && data.rows[point] == row)
                        fmt::format_to(std::back_inserter(part), "{}", layout.axis(d)[point]);
                }
            }
            for (const ExportColumn& column : columns)
                part += ',' + textCell(column.cell(row), keepFormulas);
            part += '\n';
        }
    });
    for (const std::string& part : parts)
        csv += part;
    return csv;
}

} // namespace

std::string csvCell(std::string_view text) {
    if (text.find_first_of(",;\t\"\r\n") == std::string_view::npos && trimmed(text) == text)
        return std::string(text);
    std::string cell = "\"";
    for (const char c : text)
        cell.append(c == '"' ? 2 : 1, c);
    return cell + '"';
}

std::string coordinatesCsv(const Dataset& data, const Layout& layout, bool keepFormulas, const Findings& findings) {
    return rowsCsv(data, {{"", layout}}, allIndices(data.table->rows), false, keepFormulas, findings);
}

std::string comparisonCsv(const Dataset& data, const std::array<NamedLayout, 2>& maps, bool keepFormulas,
                          const Findings& findings) {
    return rowsCsv(data, {maps[0], maps[1]}, allIndices(data.table->rows), false, keepFormulas, findings);
}

std::string coordinatesHeader(const Dataset& data, const Layout& layout, bool keepFormulas) {
    return rowsCsv(data, {{"", layout}}, {}, false, keepFormulas, {});
}

std::string selectionCsv(const Dataset& data, const Layout& layout, std::span<const Index> points, bool keepFormulas,
                         const Findings& findings) {
    std::vector<Index> rows(points.size());
    std::ranges::transform(points, rows.begin(), [&](Index point) { return data.rows[point]; });
    return rowsCsv(data, {{"", layout}}, rows, isBetterDense(*data.table) && !data.table->distances, keepFormulas,
                   findings);
}

std::string textCell(const std::string& text, bool keepFormulas) {
    const std::string_view start =
        std::string_view(text).substr(std::min(text.size(), text.find_first_not_of(" \t\r\n")));
    const bool formula = start.size() > 1 && std::string_view("=+-@").find(start[0]) != std::string_view::npos &&
                         !parseSpelledNumber(start, '.') && !parseSpelledNumber(start, ',') && !isMissing(start);
    return csvCell(formula && !keepFormulas ? '\'' + text : text);
}

std::string axisName(int axis) {
    return axis < 3 ? std::string(1, "xyz"[axis]) : fmt::format("axis{}", axis + 1);
}

} // namespace driftmap
