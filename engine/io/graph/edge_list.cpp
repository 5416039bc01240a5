#include "engine/core/limits.h"
#include "engine/io/graph/graph_builder.h"
#include "engine/io/graph/graphs.h"
#include "engine/io/stream/numbers.h"
#include "engine/io/text/dialect.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

struct EdgeColumns {
    std::size_t from = 0;
    std::size_t to = 1;
    std::optional<std::size_t> weight = 2;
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
    return EdgeColumns{*from, *to, columnNamed(cells, {"weight", "weights", "value", "w", "count", "score"})};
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

} // namespace

bool hasEdgeHeader(std::string_view text) {
    return findEdgeHeader(text).has_value();
}

Table readEdgeList(const TextFile& file, const ReadOptions& options, const Progress& progress) {
    std::string_view text = file.text();
    for (std::size_t line = 0; line < options.skip && !text.empty(); ++line)
        takeLine(text);
    const auto header = options.header == Answer::No ? std::nullopt : findEdgeHeader(text);
    const EdgeColumns columns = header ? parseEdgeHeader(header->first, header->second).value() : EdgeColumns();
    if (header)
        text = {header->first.data() + header->first.size(), text.data() + text.size()};
    char separator = separatorOf(options.separator);
    if (separator == 0)
        separator = header && !looksCommented(header->first) ? header->second : detectSeparator(text);
    const char* badQuote = nullptr;
    std::vector<std::string_view> records = splitRecords(text, separator, SIZE_MAX, &badQuote, progress.part(0, 0.2));
    if (badQuote)
        file.fail(badQuote, "a quote opens here and is never closed.");
    // After a header, #tag is a node's name. Only "# " still starts a comment.
    const bool named = header && !looksCommented(header->first);
    std::erase_if(records, [&](std::string_view record) {
        return looksCommented(record) &&
               (!named || record.size() < 2 || record[1] == ' ' || splitCells(record, separator).size() < 2);
    });
    const auto isNumeric = [&](std::string_view record, std::size_t j) {
        const std::vector<Cell> cells = splitCells(record, separator);
        return j < cells.size() && (parseSpelledNumber(cells[j].raw, '.') || parseSpelledNumber(cells[j].raw, ','));
    };
    const auto headsNumbers = [&](std::size_t j) {
        return splitCells(records[0], separator).size() > j && !isNumeric(records[0], j) && isNumeric(records[1], j) &&
               isNumeric(records.back(), j);
    };
    const bool otherHeader = !header && !records.empty() && options.header != Answer::No &&
                             (options.header == Answer::Yes ||
                              (records.size() > 2 && ((headsNumbers(0) && headsNumbers(1)) || headsNumbers(2))));
    const auto hasDecimalComma = [&](std::string_view record) {
        const std::vector<Cell> cells = splitCells(record, separator);
        const std::string_view cell =
            columns.weight && *columns.weight < cells.size() ? cells[*columns.weight].raw : "";
        return parseSpelledNumber(cell, ',') && !parseSpelledNumber(cell, '.') && !cell.starts_with('{');
    };
    const bool commas = options.decimal == Decimal::Auto
                            ? std::ranges::any_of(std::span(records).first(std::min<std::size_t>(records.size(), 2000)),
                                                  hasDecimalComma)
                            : options.decimal == Decimal::Comma;
    GraphBuilder graph(file.path());
    for (std::size_t r = otherHeader ? 1 : 0; r < records.size(); ++r) {
        progress.report(0.2 + 0.8 * double(r) / double(records.size()));
        const std::vector<Cell> cells = splitCells(records[r], separator);
        if (cells.size() <= std::max(columns.from, columns.to) || cells[columns.from].raw.empty() ||
            cells[columns.to].raw.empty())
            file.fail(records[r].data(), "an edge needs two nodes, and this line does not name them.");
        const std::string_view weight =
            columns.weight && *columns.weight < cells.size() ? weightText(records[r], cells[*columns.weight]) : "";
        const Index from = graph.node(cells[columns.from].text());
        graph.addEdge(from, graph.node(cells[columns.to].text()),
                      weight.empty() ? std::nullopt
                                     : std::optional(parseWeight(weight, file, records[r].data(), commas ? ',' : '.')));
    }
    Table table = graph.finish("edge list", true);
    table.detected.insert(table.detected.end(),
                          {{"separator", separatorName(separator)}, {"header", header || otherHeader ? "yes" : "no"}});
    return table;
}

} // namespace driftmap
