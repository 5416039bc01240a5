#include "engine/map/interpret/square.h"

#include "engine/embedding/prepare/distances.h"
#include "engine/map/cells/numbers.h"

#include <cmath>
#include <fmt/format.h>

namespace driftmap {

namespace {

const Remedy asFeatures{"input", "table", "reads it as features"};

struct SquareOutline {
    bool negative = false;
    bool symmetric = true;
    double zeros = 0;         // shares: off the diagonal,
    double diagonalZeros = 0; // on it,
    double detours = 0;       // and of the triangles that no distances, or their squares, could make
};

SquareOutline outlineSquare(const Table& table) {
    const std::vector<std::size_t> sampled = spreadRows(table.rows, 200);
    const std::size_t n = sampled.size();
    std::vector<double> values;
    for (const std::size_t i : sampled)
        for (const std::size_t j : sampled)
            values.push_back(table.feature(i, j));
    const double largest = std::ranges::max(values);
    SquareOutline outline;
    for (std::size_t i = 0; i < n; ++i) {
        outline.diagonalZeros += std::abs(values[i * n + i]) <= 1e-6 * largest ? 1 / double(n) : 0;
        for (std::size_t j = 0; j < n; ++j) {
            const double value = values[i * n + j];
            outline.negative |= i != j && !(value >= 0);
            outline.symmetric &= i == j || std::abs(value - values[j * n + i]) <= 2e-4 * std::abs(value);
            outline.zeros += i != j && value == 0 ? 1 / double(n * (n - 1)) : 0;
        }
    }
    constexpr int triangles = 4000;
    Random random(0);
    for (int t = 0; t < triangles && !outline.negative; ++t) {
        const std::array corners{random.below(n), random.below(n), random.below(n)};
        const auto side = [&](std::size_t a, std::size_t b) {
            return std::sqrt(std::abs(values[corners[a] * n + corners[b]]));
        };
        outline.detours += side(0, 1) > 1.01 * (side(0, 2) + side(2, 1)) ? 1.0 / triangles : 0;
    }
    return outline;
}

bool rowsAreNamedAsColumns(const Table& table) {
    const std::vector<std::string> names = table.featureNames();
    return std::ranges::any_of(table.columns, [&](const Column& column) { return column.cells == names; });
}

/// A cell of a square of which one triangle is given. Without the diagonal, one column is all blank, and is no feature.
double triangleCell(const Table& table, bool lower, std::size_t i, std::size_t j) {
    const std::size_t first = lower ? 0 : table.rows - table.codings.size();
    return j >= first && j - first < table.codings.size() ? table.value(i, j - first) : NAN;
}

bool hasOnlyTriangle(const Table& table, bool lower) {
    for (std::size_t i = 0; i < table.rows; ++i)
        for (std::size_t j = 0; j < i; ++j)
            if (std::isnan(triangleCell(table, lower, i, j)) == lower ||
                std::isnan(triangleCell(table, lower, j, i)) != lower)
                return false;
    return true;
}

/// Makes the blank column of a triangle without its diagonal a feature, or adds it if the reader has dropped it.
void restoreBlankColumn(Table& table) {
    const auto blank = std::ranges::find_if(table.columns, [](const Column& column) {
        return column.role != Role::Feature && std::ranges::all_of(column.cells, isMissing);
    });
    table.firstRows.clear();
    if (blank == table.columns.end())
        return table.addColumn({fmt::format("f{}", table.rows)});
    const auto offersFeatures = [](const Message& note) {
        return std::ranges::count(note.remedies, "features", &Remedy::option) > 0;
    };
    std::erase_if(table.notes, offersFeatures); // since the blank column is no longer left out
    *blank = {blank->name};
}

} // namespace

Table tableOfSquare(Matrix values, const std::vector<std::string>& names) {
    Table table = tableOfNumbers(std::move(values));
    if (names.empty())
        return table;
    for (std::size_t j = 0; j < names.size(); ++j)
        table.columns[j].name = names[j];
    table.columns.insert(table.columns.begin(), {"id", Role::Id, names});
    makeNamesUnique(table.columns);
    return table;
}

void takeSquareAsDistances(Table& table) {
    takeAsDistances(table, {table.featureNames()});
    table.exact = {};
    table.detected.emplace_back("input", "distances");
}

Message noteOnMirroring(bool lower) {
    return {fmt::format("Mirrored the {} triangle, which is all that the matrix has.", lower ? "lower" : "upper"),
            {{"input", "table", "reads the cells as they stand"}}};
}

void mirrorBlankTriangle(Table& table, const ReadOptions& options, const Progress& progress) {
    if (table.sparse || (table.rows != table.codings.size() && table.rows != table.codings.size() + 1) ||
        table.rows < 4)
        return;
    const bool lower = hasOnlyTriangle(table, true);
    const auto isHalf = [&] { return options.input != Input::Table && (lower || hasOnlyTriangle(table, false)); };
    if (!options.plan.decideWhether("mirrored", isHalf))
        return;
    const auto value = [&](std::size_t i, std::size_t j) {
        const double given = (i > j) == lower ? triangleCell(table, lower, i, j) : triangleCell(table, lower, j, i);
        return std::isnan(given) ? 0 : given;
    };
    Table whole = tableOfNumbers(table.rows, table.rows, value, progress);
    if (table.codings.size() < table.rows)
        restoreBlankColumn(table);
    table.features = std::move(whole.features);
    table.codings = std::move(whole.codings);
    table.exact = std::move(whole.exact);
    table.notes.push_back(noteOnMirroring(lower));
}

Message noteOnWeights(const std::string& evidence) {
    return {"Read the square matrix as a network's weights, since " + evidence + '.', {asFeatures}};
}

SquareGuess guessSquare(const Table& table) {
    if (table.rows != table.codings.size() || table.rows < 4 || table.genes)
        return {};
    const SquareOutline outline = outlineSquare(table);

    const Remedy asWeights{"input", "graph", "reads it as a network's weights"};
    const bool hollow = outline.diagonalZeros > 0.999;
    if (!outline.negative && outline.symmetric && hollow && outline.zeros < 0.5 &&
        outline.detours < (outline.zeros < 0.1 ? 0.02 : 0.002))
        return {
            Input::Distances,
            Message("Read the square matrix as distances between its rows, since it is symmetric with a zero diagonal.",
                    {asFeatures, asWeights})};

    const bool matched = rowsAreNamedAsColumns(table);
    const char* evidence = nullptr;
    if (outline.symmetric && outline.zeros >= 0.1)
        evidence = "it is symmetric with many zeros";
    else if (outline.symmetric && hollow)
        evidence = "it is symmetric, and its values cannot be distances";
    else if (outline.zeros >= 0.9 || (outline.zeros >= 0.5 && (matched || outline.diagonalZeros >= 0.9)))
        evidence = "it is mostly zeros";
    if (evidence && !outline.negative &&
        (outline.zeros < 1 - 1e-9 || hollow)) // rows of an identity matrix are features
        return {Input::Graph, noteOnWeights(evidence)};
    if (outline.negative || !(matched || outline.symmetric || hollow))
        return {};
    return {Input::Table, Message("Read the square matrix as features.",
                                  {asWeights, {"input", "distances", "reads it as distances"}})};
}

} // namespace driftmap
