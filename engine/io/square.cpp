#include "engine/io/square.h"

#include "engine/core/error.h"
#include "engine/io/graph_builder.h"
#include "engine/io/limits.h"

#include <fmt/core.h>

namespace driftmap {

namespace {

void requireSquare(std::size_t rows, std::size_t columns, const std::string& path, const char* what) {
    if (rows != columns)
        throw InputError(fmt::format("{} has {} and {} of numbers, but {} must be square.", path, counted(rows, "row"),
                                     counted(columns, "column"), what));
}

double requireSize(const Table& table, std::size_t i, std::size_t j, const std::string& path, const char* what) {
    const double value = table.feature(i, j);
    if (!(value >= 0 && std::isfinite(value)))
        throw InputError(fmt::format("{}, row {}, column {}: a {} cannot be {}.", path, i + 1, table.featureNames()[j],
                                     what, value < 0 ? "negative" : "missing"));
    return value;
}

bool nearlyEqual(double a, double b) {
    return std::abs(a - b) <= 1e-4 * (a + b);
}

} // namespace

Table graphOfMatrix(const MatrixMarket& matrix, const std::string& path) {
    requireSquare(matrix.rows, matrix.columns, path, "a graph's matrix");
    if (matrix.firstNegativeLine > 0)
        throw InputError(
            fmt::format("{}, line {}: this weight is negative. If the matrix is not a graph, use --input table.", path,
                        matrix.firstNegativeLine));
    GraphBuilder graph(path);
    graph.numberNodes(matrix.rows);
    for (const MatrixMarket::Entry& entry : matrix.entries)
        graph.addEdge(entry.row, entry.column, entry.value);
    return graph.finish("Matrix Market");
}

Table graphOfTable(const Table& table, const std::string& path) {
    requireSquare(table.rows, table.codings.size(), path, "a graph's matrix");
    GraphBuilder graph(path);
    graph.numberNodes(table.rows);
    const auto names =
        std::ranges::find_if(table.columns, [](const Column& column) { return column.role != Role::Feature; });
    for (Index i = 0; i < table.rows; ++i) {
        if (names != table.columns.end())
            graph.rename(i, names->cells[i]);
        for (Index j = 0; j < table.rows; ++j)
            if (const double weight = requireSize(table, i, j, path, "weight"); weight > 0)
                graph.addEdge(i, j, weight);
    }
    return graph.finish(table.detected.front().second);
}

bool looksLikeDistances(const Table& table) {
    if (table.sparse || table.rows != table.codings.size() || table.rows < 4)
        return false;
    const std::vector<std::size_t> sampled = spreadRows(table.rows, 200);
    std::size_t zeros = 0;
    for (const std::size_t i : sampled) {
        for (const std::size_t j : sampled) {
            const double value = table.feature(i, j);
            if (i == j ? std::abs(value) > 1e-6 * table.feature(i, (i + 1) % table.rows)
                       : !(value >= 0 && nearlyEqual(value, table.feature(j, i))))
                return false;
            zeros += i != j && value == 0 ? 1 : 0;
        }
    }
    return 10 * zeros < sampled.size() * sampled.size();
}

void takeAsDistances(Table& table, const std::string& path) {
    requireSquare(table.rows, table.codings.size(), path, "a matrix of distances");
    requireDense(table.rows, table.rows, path);
    double unit = 0; // the mean, so that floats can hold them whatever their own unit
    for (std::size_t i = 0; i < table.rows; ++i)
        for (std::size_t j = 0; j < table.rows; ++j)
            unit += i == j ? 0 : requireSize(table, i, j, path, "distance") / std::pow(double(table.rows), 2);
    unit = unit > 0 ? std::ldexp(1.0, std::ilogb(unit)) : 1;
    Matrix distances(table.rows, table.rows);
    bool symmetric = true;
    for (std::size_t i = 0; i < table.rows; ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            distances(i, j) = distances(j, i) = float(table.feature(i, j) / unit / 2 + table.feature(j, i) / unit / 2);
            symmetric &= nearlyEqual(table.feature(i, j), table.feature(j, i));
        }
    }
    if (!symmetric)
        table.notes.emplace_back("The distances differ between the two directions, so each pair's mean is used.");
    table.features = std::move(distances);
    table.sparse.reset();
    std::ranges::fill(table.codings, Coding{0, unit});
    table.distances = true;
    table.detected.emplace_back("input", "distances");
}

} // namespace driftmap
