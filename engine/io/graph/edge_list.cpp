#include "engine/core/error.h"
#include "engine/core/limits.h"
#include "engine/io/graph/graph_builder.h"
#include "engine/io/graph/graphs.h"
#include "engine/io/guess/edges.h"
#include "engine/io/guess/pair_distances.h"
#include "engine/io/stream/numbers.h"
#include "engine/io/stream/words.h"
#include "engine/io/text/dialect.h"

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
            sample.names = namesInHeader(header->first, header->second);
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
            sample.names = namesInHeader(records[0], separator);
            records.erase(records.begin());
        }
        takeSample();
    }

    std::optional<EdgeColumns> named; ///< by a header such as source,target
    char separator = 0;
    const char* badQuote = nullptr;
    std::vector<std::string_view> records;
    EdgeSample sample;
    bool regular = true; ///< all the sampled records have two cells or more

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

    void takeSample() {
        const auto head = std::span(records).first(std::min(records.size(), EdgeSample::mostRows));
        sample.columns.resize(std::min(sample.names.size(), EdgeSample::mostColumns + 1));
        for (std::size_t r = 0; r < head.size(); ++r) {
            const std::vector<Cell> cells = splitCells(head[r], separator);
            regular &= cells.size() >= 2;
            sample.columns.resize(std::clamp(cells.size(), sample.columns.size(), EdgeSample::mostColumns + 1));
            for (std::size_t j = 0; j < sample.columns.size(); ++j) {
                sample.columns[j].resize(r);
                sample.columns[j].push_back(j < cells.size() ? cells[j].text() : "");
            }
        }
        if (!sample.names.empty())
            sample.names.resize(sample.columns.size());
    }
};

EdgeEnds endsOf(const EdgeText& text, const TextFile& file, const ReadOptions& options) {
    if (text.named)
        return {text.named->from, text.named->to};
    EdgeEnds ends;
    if (options.plan.isOpen("edge-ends")) {
        const std::string declared = declaredNetwork(file.text());
        ends = declared.empty() ? guessEnds(text.sample).value_or(ends) : EdgeEnds{0, 1, declared};
    }
    return decidedEnds(options.plan, ends);
}

char decimalOf(const EdgeSample& sample, std::optional<std::size_t> column, const ReadOptions& options) {
    const auto hasDecimalComma = [](const std::string& cell) {
        return parseSpelledNumber(cell, ',') && !parseSpelledNumber(cell, '.') && !cell.starts_with('{');
    };
    const auto sniffDecimal = [&] {
        const bool found =
            column && *column < sample.columns.size() && std::ranges::any_of(sample.columns[*column], hasDecimalComma);
        return options.decimal == Decimal::Comma || (options.decimal == Decimal::Auto && found) ? "comma" : "point";
    };
    return options.plan.decide("decimal", sniffDecimal) == "comma" ? ',' : '.';
}

Table readPairDistances(const TextFile& file, const EdgeText& text, const EdgeEnds& ends, std::size_t column,
                        const ReadOptions& options, const Progress& progress) {
    const char decimal = decimalOf(text.sample, column, options);
    PairDistances pairs;
    for (std::size_t r = 0; r < text.records.size(); ++r) {
        progress.report(0.5 * double(r) / double(text.records.size()));
        const std::string_view record = text.records[r];
        const std::vector<Cell> cells = splitCells(record, text.separator);
        if (cells.size() <= std::max({ends.from, ends.to, column}) || cells[ends.from].raw.empty() ||
            cells[ends.to].raw.empty())
            file.fail(record.data(), "this line does not have two names and their distance.");
        const std::string_view cell = cells[column].raw;
        const double distance = parseSpelledNumber(cell, decimal).value_or(NAN);
        if (!isMissing(cell) && !(distance >= 0))
            file.fail(record.data(), excerpt(cell) + " cannot be a distance.", text.sample.nameOf(column));
        pairs.add(cells[ends.from].text(), cells[ends.to].text(), distance);
    }
    return inFile(file.path(),
                  [&] { return pairs.finish("list of pairs", text.sample.nameOf(column), progress.part(0.5, 1)); });
}

} // namespace

std::vector<std::string> edgeHeaderNames(std::string_view text) {
    const auto header = findEdgeHeader(text);
    return header ? namesInHeader(header->first, header->second) : std::vector<std::string>();
}

bool looksLikeEdgeList(const TextFile& file, ReadOptions options) {
    options.plan = {}; // a trial decides nothing
    if (!declaredNetwork(file.text()).empty())
        return true;
    // A few rows rule out most tables, by their width or their fractions.
    const EdgeSample few = EdgeText(file, options, 60, {}).sample;
    const auto isFraction = [](const std::string& cell) { return parseNumber(cell) && !parseCount(cell); };
    if (few.columns.size() < 2 || few.columns.size() > EdgeSample::mostColumns ||
        (std::ranges::any_of(few.columns[1], isFraction) && few.columns.size() != 3))
        return false;
    const EdgeText text(file, options, 2 * EdgeSample::mostRows, {});
    return text.regular && !text.badQuote && guessEnds(text.sample);
}

Table readEdgeList(const TextFile& file, const ReadOptions& options, const Progress& progress) {
    const EdgeText text(file, options, SIZE_MAX, progress.part(0, 0.2));
    if (text.badQuote)
        file.fail(text.badQuote, "a quote opens here and is never closed.");
    const EdgeEnds ends = endsOf(text, file, options);
    if (const auto distances = inFile(file.path(), [&] { return decidedDistanceColumn(text.sample, ends, options); }))
        return readPairDistances(file, text, ends, *distances, options, progress.part(0.2, 1));
    Notes notes;
    if (options.input == Input::Auto && !ends.evidence.empty())
        notes.push_back(noteOnEdges(ends));
    const std::optional<std::size_t> weights =
        inFile(file.path(), [&] { return guessWeight(text.sample, ends, options, notes); });

    const char decimal = decimalOf(text.sample, weights, options);
    // KONECT counts the nodes of each mode from 1.
    const bool twoModes = options.plan.decideWhether("two-modes", [&] { return file.text().starts_with("% bip"); });
    const std::optional<EdgeModes> modes =
        twoModes ? EdgeModes{"left", "right"} : decidedModes(text.sample, ends, options, notes);

    GraphBuilder graph(file.path());
    for (std::size_t r = 0; r < text.records.size(); ++r) {
        progress.report(0.2 + 0.8 * double(r) / double(text.records.size()));
        const std::string_view record = text.records[r];
        const std::vector<Cell> cells = splitCells(record, text.separator);
        if (cells.size() <= std::max(ends.from, ends.to) || cells[ends.from].raw.empty() || cells[ends.to].raw.empty())
            file.fail(record.data(), "an edge needs two nodes, and this line does not name them.");
        const std::string_view weight = weights && *weights < cells.size() ? weightText(record, cells[*weights]) : "";
        const auto [from, to] = addEnds(graph, {cells[ends.from].text(), cells[ends.to].text()}, modes);
        graph.addEdge(from, to,
                      weight.empty() ? std::nullopt : std::optional(parseWeight(weight, file, record.data(), decimal)));
    }
    Table table = graph.finish("edge list", true);
    table.notes.insert(table.notes.begin(), notes.begin(), notes.end());
    table.detected.insert(
        table.detected.end(),
        {{"separator", separatorName(text.separator)},
         {"header", text.sample.names.empty() ? "no" : "yes"},
         {"weight", weights && *weights < text.sample.columns.size() ? text.sample.nameOf(*weights) : "none"}});
    return table;
}

} // namespace driftmap
