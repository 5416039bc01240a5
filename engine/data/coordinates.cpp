#include "engine/data/coordinates.h"

#include "engine/io/numbers.h"

#include <fmt/format.h>
#include <set>

namespace driftmap {

std::string csvCell(std::string_view text) {
    if (text.find_first_of(",;\t\"\r\n") == std::string_view::npos && trimmed(text) == text)
        return std::string(text);
    std::string cell = "\"";
    for (const char c : text)
        cell.append(c == '"' ? 2 : 1, c);
    return cell + '"';
}

std::string coordinatesCsv(const Dataset& data, const Layout& layout, bool keepFormulas) {
    const auto cell = [keepFormulas](const std::string& text) {
        const std::string_view start =
            std::string_view(text).substr(std::min(text.size(), text.find_first_not_of(" \t\r\n")));
        const bool formula = start.size() > 1 && std::string_view("=+-@").find(start[0]) != std::string_view::npos &&
                             !parseSpelledNumber(start, '.') && !parseSpelledNumber(start, ',') && !isMissing(start);
        return csvCell(formula && !keepFormulas ? '\'' + text : text);
    };
    std::string csv = layout.dimensions() == 3 ? "id,x,y,z" : "id,x,y";
    std::set<std::string> taken{"id", "x", "y", "z"}; // z too, or a flat map would read as one in space
    std::vector<const Column*> carried;
    for (std::size_t j = 0; j < data.table.columns.size(); ++j) {
        const Column& column = data.table.columns[j];
        if (column.role == Role::Feature || (data.idColumn == j && (column.name == "id" || column.name == "row names")))
            continue;
        std::string name = column.name;
        while (!taken.insert(name).second)
            name += "_input";
        csv += ',' + cell(name);
        carried.push_back(&column);
    }
    csv += '\n';

    constexpr std::size_t grain = 8192;
    std::vector<std::string> parts(divideUp(data.table.rows, grain));
    parallelFor(data.table.rows, grain, [&](std::size_t begin, std::size_t end) {
        std::string& part = parts[begin / grain];
        for (std::size_t row = begin; row < end; ++row) {
            const auto found = std::ranges::lower_bound(data.rows, row);
            const bool embedded = found != data.rows.end() && *found == row;
            part += cell(data.id(row));
            for (int d = 0; d < layout.dimensions(); ++d) {
                part += ',';
                if (embedded)
                    fmt::format_to(std::back_inserter(part), "{}", layout.axis(d)[found - data.rows.begin()]);
            }
            for (const Column* column : carried)
                part += ',' + cell(column->cells[row]);
            part += '\n';
        }
    });
    for (const std::string& part : parts)
        csv += part;
    return csv;
}

} // namespace driftmap
