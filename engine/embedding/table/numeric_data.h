// The numbers that a map is made from, whether they came from a file or from memory.
#pragma once

#include "driftmap/message.h"
#include "engine/base/core/graph.h"
#include "engine/base/core/matrix.h"
#include "engine/embedding/settings/setting.h"
#include "engine/embedding/table/coding.h"

#include <limits>
#include <optional>

namespace driftmap {

/// Rows that list only their entries that are not zero. A target is a column.
using SparseRows = Graph;

struct NumericData {
    /// The distance of the entries that fill up a short list of neighbors.
    static constexpr float noNeighbor = std::numeric_limits<float>::max();
    Matrix features{}; ///< without rows if they are sparse
    std::optional<SparseRows> sparse{};
    std::optional<Graph> graph{};     ///< in place of features: its heaviest edge weighs 1
    std::optional<Graph> neighbors{}; ///< in place of features: equally long lists, nearest first, with their distances
    bool distances = false;           ///< the features are each row's distances to all rows
    std::vector<Coding> codings{};    ///< one for each feature
    bool oneUnit = false;             ///< the features are known to be alike, as pixels or genes are
    bool genes = false;               ///< so whole numbers are raw counts
    Notes notes{};

    DataKind kind() const;
    std::size_t points() const;
    /// What is stored for a feature, decoded. NaN for a gap.
    double feature(std::size_t row, std::size_t number) const;
    /// The values of some rows, which must be ascending. All rows of a dense matrix are borrowed and not copied. A
    /// graph keeps the edges among the rows, and throws InputError if there are none.
    NumericData selectRows(std::span<const Index> rows) const;
    /// Calls `take(number, value)` for each of a row's stored values, which leaves out the zeros of sparse ones.
    template <typename Take>
    void forEachStored(std::size_t row, const Take& take) const {
        if (sparse)
            for (std::size_t e = sparse->offsets[row]; e < sparse->offsets[row + 1]; ++e)
                take(sparse->targets[e], sparse->weights[e]);
        else
            for (std::size_t j = 0; j < features.columns(); ++j)
                take(j, features(row, j));
    }
};

/// What messages call the features and the points. Without names, they count from 1.
struct Naming {
    std::vector<std::string> columns{};
    std::vector<Index> rows{}; ///< each point's row in the input, from 0

    std::string column(std::size_t j) const { return columns.empty() ? std::to_string(j + 1) : columns[j]; }
    std::size_t row(std::size_t i) const { return (rows.empty() ? i : rows[i]) + 1; }
    Place cell(std::size_t i, std::size_t j) const { return {.row = row(i), .column = column(j)}; }
};

} // namespace driftmap
