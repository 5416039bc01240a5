#include "engine/formats/labels_file.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/formats/array/array.h"
#include "engine/formats/stream/text_file.h"

#include "engine/map/cells/numbers.h"

#include "engine/formats/text/record_sample.h"
#include "engine/formats/text/separator.h"
#include <fmt/format.h>
#include <unordered_map>

namespace driftmap {

namespace {

std::vector<Column> requireRows(std::vector<Column> columns, std::size_t rows, const std::string& path) {
    if (columns[0].cells.size() != rows)
        throw InputError(fmt::format("{} has {}, but the data has {}.", path, counted(columns[0].cells.size(), "label"),
                                     counted(rows, "row")));
    return columns;
}

std::vector<Column> labelsFromArray(const Table& array, const std::string& path) {
    if (array.features.columns() != 1)
        throw InputError(
            fmt::format("{} has {}, and labels need just one.", path, counted(array.features.columns(), "column")));
    std::vector<Column> columns{{"label", Role::Label}};
    for (std::size_t i = 0; i < array.rows; ++i)
        columns[0].cells.push_back(fmt::format("{}", array.feature(i, 0)));
    return columns;
}

/// Takes quotes as text unless they wrap a cell, since the Embedding Projector's files have no quoting.
std::vector<std::string> splitLabels(std::string_view line, char separator) {
    std::vector<std::string> labels;
    for (const Cell& cell : splitCells(line, separator))
        labels.push_back(cell.text());
    return labels;
}

std::vector<Column> labelsFromText(const TextFile& file, std::size_t rows, const Progress& progress) {
    std::vector<std::string_view> lines;
    for (std::string_view rest = file.text(); !rest.empty();)
        lines.push_back(takeLine(rest));
    while (lines.size() > rows && trimmed(lines.back()).empty())
        lines.pop_back();
    const bool header = lines.size() == rows + 1;
    char separator = '\t';
    for (const char other : {';', ','}) { // a label may hold these too, so they separate only if every line agrees
        const std::size_t width = splitCells(lines[0], other).size();
        if (header && width > 1 &&
            std::ranges::all_of(lines, [&](auto line) { return splitCells(line, other).size() == width; }))
            separator = lines[0].find('\t') == std::string_view::npos ? other : separator;
    }
    std::vector<Column> columns;
    for (const std::string& name : splitLabels(lines[0], separator))
        columns.push_back({header && !name.empty() ? name : "label", Role::Label});
    for (const std::string_view line : std::span(lines).subspan(header ? 1 : 0)) {
        progress.check();
        const std::vector<std::string> labels = splitLabels(line, separator);
        if (labels.size() != columns.size() || line.size() > maxFieldBytes)
            file.fail(line.data(),
                      fmt::format("this line has {} in {}, and the first has {}.", counted(labels.size(), "label"),
                                  describeBytes(double(line.size())), columns.size()));
        for (std::size_t j = 0; j < columns.size(); ++j)
            columns[j].cells.push_back(labels[j]);
    }
    return columns;
}

} // namespace

std::vector<Column> readNodeLabels(InputFile& input, const std::vector<std::string>& nodes, Notes& notes,
                                   const Progress& progress) {
    const TextFile file(input);
    std::unordered_map<std::string_view, std::size_t> places;
    for (std::size_t i = 0; i < nodes.size(); ++i)
        places.emplace(nodes[i], i);
    const char separator = detectSeparator(file.text(), false);
    const char* badQuote = nullptr;
    const std::vector<std::string_view> records = splitRecords(file.text(), separator, maxRows, &badQuote);
    if (badQuote)
        file.fail(badQuote, "a quote opens here and is never closed.");
    std::vector<Column> columns{{"label", Role::Label, std::vector<std::string>(nodes.size())}};
    std::size_t known = 0;
    std::vector<std::string> unknown;
    for (const std::string_view record : records) {
        progress.check();
        std::vector<std::string> cells = splitLabels(record, separator);
        for (; separator == ' ' && cells.size() > 2; cells.pop_back()) // the rest of the line is the label
            cells.end()[-2] += ' ' + cells.back();
        const auto place = places.find(cells[0]);
        if (place != places.end() && cells.size() > 1) {
            for (std::size_t j = 0; j < std::min(columns.size(), cells.size() - 1); ++j)
                columns[j].cells[place->second] = cells[j + 1];
            ++known;
        } else if (known == 0 && unknown.empty() && columns[0].name == "label" && cells.size() > 1 &&
                   cells.size() < 1000 && !looksCommented(record) && !parseNumber(cells[0])) {
            columns.assign(cells.size() - 1, columns[0]);
            for (std::size_t j = 0; j < columns.size(); ++j)
                columns[j].name = cells[j + 1];
        } else if (!looksCommented(record)) {
            unknown.push_back(cells[0]);
        }
    }
    if (known == 0)
        return requireRows(labelsFromText(file, nodes.size(), progress), nodes.size(), file.path());
    if (!unknown.empty() || known < nodes.size())
        notes.push_back(fmt::format(
            "{} labels {} of {}{}.", file.path(), grouped(std::min(known, nodes.size())), counted(nodes.size(), "node"),
            unknown.empty() ? "" : ", and also names some that the graph lacks: " + listed(unknown)));
    return columns;
}

std::vector<Column> readLabels(InputFile& file, std::size_t rows, const Progress& progress) {
    std::vector<Column> columns;
    if (file.peek(6) == "\x93NUMPY")
        columns = {{"label", Role::Label, readNpyCells(file)}};
    else if (isIdx(file.peek(4)))
        columns = labelsFromArray(readIdx(file), file.path());
    else
        columns = labelsFromText(TextFile(file), rows, progress);
    return requireRows(std::move(columns), rows, file.path());
}

} // namespace driftmap
