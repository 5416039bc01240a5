#include "engine/io/guess/square.h"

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

} // namespace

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
