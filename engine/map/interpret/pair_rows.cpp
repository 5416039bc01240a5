#include "engine/map/interpret/pair_rows.h"

#include "engine/base/core/error.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/interpret/pair_distances.h"
#include <fmt/format.h>

namespace driftmap {

namespace {

/// Whether the user has asked for a network or for distances, and the rows are too many or too narrow for a matrix.
bool areAskedForAsPairs(const PairRows& rows, const ReadOptions& options) {
    const EdgeSample& sample = rows.sample;
    const std::size_t lines = rows.count + (sample.names.empty() ? 0 : 1);
    if (options.input == Input::Distances)
        return sample.width >= 3 && sample.width <= EdgeSample::mostColumns && lines > sample.width + 2;
    const auto holdsAttributes = [](const std::vector<std::string>& cells) {
        return !cells.empty() && cells.back().starts_with('{'); // as NetworkX writes them
    };
    return options.input == Input::Graph &&
           (sample.width <= 4 || sample.width + 1 < lines || sample.width > lines + 1 ||
            std::ranges::any_of(sample.columns, holdsAttributes));
}

char decimalMarkOf(const EdgeSample& sample, std::optional<std::size_t> column, const ReadOptions& options) {
    const auto hasDecimalComma = [](const std::string& cell) {
        return parseSpelledNumber(cell, ',') && !parseSpelledNumber(cell, '.') && !cell.starts_with('{');
    };
    const auto sniff = [&] {
        const bool found =
            column && *column < sample.columns.size() && std::ranges::any_of(sample.columns[*column], hasDecimalComma);
        return options.decimal == Decimal::Comma || (options.decimal == Decimal::Auto && found) ? "comma" : "point";
    };
    return options.plan.decide("decimal", sniff) == "comma" ? ',' : '.';
}

/// Calls `take` with each row's cells, and gives an error the place of its row.
template <typename Take>
void forEachPair(const PairRows& rows, const EdgeEnds& ends, std::optional<std::size_t> values,
                 const Progress& progress, const Take& take) {
    std::size_t row = 0;
    try {
        for (; row < rows.count; ++row) {
            progress.report(double(row) / double(rows.count));
            const PairRows::Cells cells = rows.cellsOf(row, ends, values);
            if (cells.names[0].empty() || cells.names[1].empty())
                throw InputError("a pair needs two nodes, and they are not both named here.");
            take(cells);
        }
    } catch (const InputError& error) {
        throw InputError(rows.placeOf(row), error.message().text, error.message().remedies);
    }
}

Table distancesOfPairs(const PairRows& rows, const EdgeEnds& ends, std::size_t column, const ReadOptions& options,
                       const Progress& progress) {
    const char decimal = decimalMarkOf(rows.sample, column, options);
    PairDistances pairs;
    forEachPair(rows, ends, column, progress.part(0, 0.5), [&](const PairRows::Cells& cells) {
        const double distance = parseSpelledNumber(cells.text, decimal).value_or(cells.number);
        if (distance < 0 || (std::isnan(distance) && !isMissing(cells.text)))
            throw InputError(excerpt(cells.text.empty() ? fmt::to_string(distance) : cells.text) +
                             " cannot be a distance.");
        pairs.add(cells.names[0], cells.names[1], distance);
    });
    return pairs.finish(rows.format, rows.sample.nameOf(column), progress.part(0.5, 1));
}

Table networkOfPairs(const PairRows& rows, const EdgeEnds& ends, const ReadOptions& options, const Progress& progress) {
    Notes notes;
    if (options.input == Input::Auto && !ends.evidence.empty())
        notes.push_back({fmt::format("Read it as a network's edges, since {}.", ends.evidence),
                         {{"input", "table", "makes each row a point"}}});
    const std::optional<std::size_t> weights = guessWeight(rows.sample, ends, options, notes);
    const char decimal = decimalMarkOf(rows.sample, weights, options);
    const std::optional<EdgeModes> modes =
        rows.declaredModes ? rows.declaredModes : decidedModes(rows.sample, ends, options, notes);
    GraphBuilder graph({});
    const auto nodeAt = [&](const PairRows::Cells& cells, std::size_t end) {
        if (!modes)
            return graph.node(cells.names[end]);
        const Index node = graph.node((*modes)[end] + ' ' + cells.names[end]);
        graph.setAttribute(node, "mode", (*modes)[end]);
        return node;
    };
    forEachPair(rows, ends, weights, progress, [&](const PairRows::Cells& cells) {
        std::optional<double> weight;
        if (cells.number >= 0 && std::isfinite(cells.number))
            weight = cells.number;
        else if (!cells.text.empty() || !std::isnan(cells.number))
            weight = edgeWeightOf(cells.text.empty() ? fmt::to_string(cells.number) : cells.text, decimal);
        const Index from = nodeAt(cells, 0);
        graph.addEdge(from, nodeAt(cells, 1), weight);
    });
    Table table = graph.finish(rows.format, true);
    table.notes.insert(table.notes.begin(), notes.begin(), notes.end());
    table.detected.emplace_back("weight",
                                weights && *weights < rows.sample.width ? rows.sample.nameOf(*weights) : "none");
    return table;
}

} // namespace

bool mayListPairs(const ReadOptions& options) {
    return options.input != Input::Table && options.transpose != Answer::Yes && !options.asksForPivot();
}

std::optional<EdgeEnds> endsOfPairs(const PairRows& rows, const ReadOptions& options) {
    if (!mayListPairs(options))
        return std::nullopt;
    if (rows.declaredEnds)
        return rows.declaredEnds;
    if (options.input == Input::Auto)
        return guessEnds(rows.sample);
    return areAskedForAsPairs(rows, options) ? std::optional(guessEnds(rows.sample).value_or(EdgeEnds()))
                                             : std::nullopt;
}

Table tableOfPairs(const PairRows& rows, const EdgeEnds& guessed, const ReadOptions& options,
                   const Progress& progress) {
    const EdgeEnds ends = decidedEnds(options.plan, guessed);
    if (const std::optional<std::size_t> distances = decidedDistanceColumn(rows.sample, ends, options))
        return distancesOfPairs(rows, ends, *distances, options, progress);
    return networkOfPairs(rows, ends, options, progress);
}

} // namespace driftmap
