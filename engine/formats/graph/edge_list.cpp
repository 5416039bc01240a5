#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/formats/graph/graphs.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/words.h"
#include "engine/map/interpret/graph_builder.h"

#include "engine/formats/text/record_sample.h"
#include "engine/formats/text/separator.h"
#include <cmath>
#include <fmt/format.h>

namespace driftmap {

namespace {

struct EdgeColumns {
    std::size_t from = 0;
    std::size_t to = 1;
};

std::optional<std::size_t> columnNamed(const std::vector<Cell>& cells, std::initializer_list<std::string_view> names) {
    const auto found = std::ranges::find_if(
        cells, [&](const Cell& cell) { return std::ranges::find(names, lowered(cell.raw)) != names.end(); });
    return found == cells.end() ? std::nullopt : std::optional(std::size_t(found - cells.begin()));
}

std::optional<EdgeColumns> parseEdgeHeader(std::string_view record, char separator) {
    record = record.substr(std::min(record.size(), record.find_first_not_of("#% ")), 4096);
    const std::vector<Cell> cells = splitCells(record, separator);
    const auto from = columnNamed(cells, {"source", "from", "src", "fromnodeid", "node1", "node_1"});
    const auto to = columnNamed(cells, {"target", "to", "dst", "tonodeid", "node2", "node_2"});
    // Far apart among many columns, they are a table's origin and the thing to predict.
    if (!from || !to || (cells.size() > 4 && std::max(*from, *to) > 2))
        return std::nullopt;
    return EdgeColumns{*from, *to};
}

std::vector<std::string> namesInHeader(std::string_view record, char separator) {
    std::vector<std::string> names;
    for (const Cell& cell :
         splitCells(record.substr(std::min(record.size(), record.find_first_not_of("#% "))), separator))
        names.push_back(cell.text());
    return names;
}

/// The header's line and the separator under which it is one.
std::optional<std::pair<std::string_view, char>> findEdgeHeader(std::string_view text) {
    for (int line = 0; line < 30 && !text.empty(); ++line) {
        const std::string_view record = takeLine(text);
        for (const char separator : std::string_view("\t;|, "))
            if (parseEdgeHeader(record, separator) && (separator != ' ' || splitCells(record, ' ').size() <= 4))
                return std::pair(record, separator);
    }
    return std::nullopt;
}

/// NetworkX writes a weight as {'weight': 2}, and none as {}.
std::string_view weightText(std::string_view record, const Cell& cell) {
    if (!cell.raw.starts_with('{'))
        return cell.raw;
    constexpr std::string_view key = "'weight':";
    const std::size_t at = record.find(key);
    return at == std::string_view::npos
               ? ""
               : record.substr(at + key.size(), record.find_first_of(",}", at) - at - key.size());
}

/// What the comments at the top say, as a clause, if they are those of KONECT or SNAP.
std::string declaredNetwork(std::string_view text) {
    const std::vector<std::string_view> first = splitWords(takeLine(text));
    if (first.size() >= 3 && first[0] == "%" && (first[1] == "sym" || first[1] == "asym" || first[1] == "bip"))
        return "it starts as KONECT's files do";
    for (std::string_view line; (line = takeLine(text)).starts_with('#');)
        if (line.find("Nodes:") != std::string_view::npos && line.find("Edges:") != std::string_view::npos)
            return "its comments count nodes and edges";
    return {};
}

/// A text cut into a header and records, as an edge list would be.
class EdgeText {
public:
    EdgeText(const TextFile& file, const ReadOptions& options, std::size_t mostRecords, const Progress& progress) {
        std::string_view text = file.text();
        for (std::size_t line = 0; line < options.skip && !text.empty(); ++line)
            takeLine(text);
        const auto header = options.header == Answer::No ? std::nullopt : findEdgeHeader(text);
        if (header) {
            named = parseEdgeHeader(header->first, header->second);
            names = namesInHeader(header->first, header->second);
            text = {header->first.data() + header->first.size(), text.data() + text.size()};
        }
        separator = separatorNamed(options.plan.decide("separator", [&] {
            if (options.separator != Separator::Auto)
                return separatorName(separatorOf(options.separator));
            return separatorName(header && !looksCommented(header->first) ? header->second
                                                                          : detectSeparator(text, false));
        }));
        records = splitRecords(text, separator, mostRecords, &badQuote, progress);
        // After a header, #tag is a node's name. Only "# " still starts a comment.
        const bool tags = header && !looksCommented(header->first);
        std::erase_if(records, [&](std::string_view record) {
            return looksCommented(record) &&
                   (!tags || record.size() < 2 || record[1] == ' ' || splitCells(record, separator).size() < 2);
        });
        if (!header && !records.empty() && options.plan.decideWhether("header", [&] {
                return options.header == Answer::Auto ? startsWithNames() : options.header == Answer::Yes;
            })) {
            names = namesInHeader(records[0], separator);
            records.erase(records.begin());
        }
    }

    std::optional<EdgeColumns> named; ///< by a header such as source,target
    char separator = 0;
    const char* badQuote = nullptr;
    std::vector<std::string_view> records;
    std::vector<std::string> names; ///< none without a header

private:
    bool startsWithNames() const {
        if (records.size() <= 2)
            return false;
        const std::vector<Cell> first = splitCells(records[0], separator);
        const auto isNumeric = [&](std::string_view record, std::size_t j) {
            const std::vector<Cell> cells = splitCells(record, separator);
            return j < cells.size() && (parseSpelledNumber(cells[j].raw, '.') || parseSpelledNumber(cells[j].raw, ','));
        };
        const auto headsNumbers = [&](std::size_t j) {
            return j < first.size() && !isNumeric(records[0], j) && isNumeric(records[1], j) &&
                   isNumeric(records.back(), j);
        };
        if ((headsNumbers(0) && headsNumbers(1)) || headsNumbers(2))
            return true;
        if (first.size() < 2)
            return false;
        const auto recurs = [&](std::string_view record) {
            const std::vector<Cell> cells = splitCells(record, separator);
            return std::ranges::any_of(
                std::span(cells).first(std::min<std::size_t>(2, cells.size())),
                [&](const Cell& cell) { return cell.raw == first[0].raw || cell.raw == first[1].raw; });
        };
        // Two names that never come again, in a list whose names mostly do, are no edge.
        const auto rest = std::span(records).subspan(1, std::min(records.size() - 1, EdgeSample::mostRows));
        const auto hasDigit = [](const Cell& cell) {
            return cell.raw.find_first_of("0123456789") != std::string_view::npos;
        };
        const bool unlike =
            hasDigit(splitCells(records[1], separator)[0]) && !hasDigit(first[0]) && !hasDigit(first[1]);
        return std::ranges::any_of(allIndices(std::min(first.size(), EdgeSample::mostColumns)), headsNumbers) ||
               ((unlike ||
                 (nameEnds(first[0].raw, first[1].raw) && !isNumeric(records[0], 0) && first[0].raw.size() > 1)) &&
                std::ranges::none_of(rest, recurs));
    }
};

/// The text must outlive them.
PairRows pairRowsOf(const EdgeText& text, const TextFile& file, const ReadOptions& options) {
    PairRows rows = pairRowsOfRecords(file, text.records, text.separator, text.names);
    const std::string declared = declaredNetwork(file.text());
    if (text.named)
        rows.declaredEnds = {text.named->from, text.named->to};
    else if (!declared.empty())
        rows.declaredEnds = {0, 1, declared};
    // KONECT counts the nodes of each mode from 1.
    if (options.plan.decideWhether("two-modes", [&] { return file.text().starts_with("% bip"); }))
        rows.declaredModes = {"left", "right"};
    return rows;
}

} // namespace

double parseWeight(std::string_view text, const TextFile& file, const char* at) {
    try {
        return edgeWeightOf(text);
    } catch (const InputError& error) {
        file.fail(at, error.message().text, {}, error.message().remedies);
    }
}

PairRows pairRowsOfRecords(const TextFile& file, std::span<const std::string_view> records, char separator,
                           const std::vector<std::string>& names) {
    PairRows rows{"edge list", {names, {}, names.size()}, records.size()};
    EdgeSample& sample = rows.sample;
    sample.columns.resize(std::min(names.size(), EdgeSample::mostColumns + 1));
    for (std::size_t r = 0; r < std::min(records.size(), EdgeSample::mostRows); ++r) {
        const std::vector<Cell> cells = splitCells(records[r], separator);
        sample.width = std::max(sample.width, cells.size());
        sample.columns.resize(std::min(sample.width, EdgeSample::mostColumns + 1));
        for (std::size_t j = 0; j < sample.columns.size(); ++j) {
            sample.columns[j].resize(r);
            sample.columns[j].push_back(j < cells.size() ? cells[j].text() : "");
        }
    }
    if (!names.empty())
        sample.names.resize(sample.columns.size());
    rows.cellsOf = [records, separator](std::size_t row, const EdgeEnds& ends, std::optional<std::size_t> values) {
        std::vector<Cell> cells = splitCells(records[row], separator);
        cells.resize(std::max({cells.size(), ends.from + 1, ends.to + 1, values.value_or(0) + 1}));
        return PairRows::Cells{{cells[ends.from].text(), cells[ends.to].text()},
                               std::string(values ? weightText(records[row], cells[*values]) : "")};
    };
    rows.placeOf = [&file, records](std::size_t row) { return Place{file.path(), file.lineOf(records[row].data())}; };
    return rows;
}

bool looksLikeEdgeList(const TextFile& file, ReadOptions options) {
    options.plan = {}; // a trial decides nothing
    // A few rows rule out most tables, by their width or their fractions.
    const EdgeText start(file, options, 60, {});
    const PairRows few = pairRowsOf(start, file, options);
    if (few.declaredEnds)
        return true;
    const std::size_t width = few.sample.width;
    const auto isFraction = [](const std::string& cell) { return parseNumber(cell) && !parseCount(cell); };
    if (options.input == Input::Auto && (width < 2 || width > EdgeSample::mostColumns ||
                                         (std::ranges::any_of(few.sample.columns[1], isFraction) && width != 3)))
        return false;
    const EdgeText text(file, options, 2 * EdgeSample::mostRows, {});
    return (options.input != Input::Auto || !text.badQuote) && endsOfPairs(pairRowsOf(text, file, options), options);
}

Table readEdgeList(const TextFile& file, const ReadOptions& options, const Progress& progress) {
    const EdgeText text(file, options, SIZE_MAX, progress.part(0, 0.2));
    if (text.badQuote)
        file.fail(text.badQuote, "a quote opens here and is never closed.");
    const PairRows rows = pairRowsOf(text, file, options);
    const EdgeEnds ends = rows.declaredEnds ? *rows.declaredEnds : guessEnds(rows.sample).value_or(EdgeEnds());
    Table table = inFile(file.path(), [&] { return tableOfPairs(rows, ends, options, progress.part(0.2, 1)); });
    table.detected.insert(table.detected.end(), {{"separator", separatorName(text.separator)},
                                                 {"header", text.names.empty() ? "no" : "yes"}});
    return table;
}

} // namespace driftmap
