// The numbers that a map is made from, whether they came from a file or from memory.
#pragma once

#include "driftmap/message.h"
#include "engine/prepare/preparation.h"
#include "engine/settings/setting.h"

namespace driftmap {

struct NumericData {
    Matrix features; ///< without rows if they are sparse
    std::optional<SparseRows> sparse;
    std::optional<Graph> graph;     ///< in place of features: its heaviest edge weighs 1
    std::optional<Graph> neighbors; ///< in place of features: equally long lists, nearest first, with their distances
    bool distances = false;         ///< the features are each row's distances to all rows
    std::vector<Coding> codings;    ///< one for each feature
    bool standardized = false;      ///< the stored values are the ones that count, and the codings only lead back
    bool oneUnit = false;           ///< the features are known to be alike, as pixels or genes are
    bool genes = false;             ///< so whole numbers are raw counts
    Notes notes;

    // What preparing adds.
    std::optional<Matrix> reduced; ///< principal components or a graph's pivot distances, in place of the features
    std::size_t imageSide = 0;     ///< if the features are square pictures
    Preparation preparation;
    std::vector<Index> inputRows; ///< as Naming::rows

    DataKind kind() const;
    std::size_t points() const;
    /// What distances are measured in.
    const Matrix& matrix() const { return reduced ? *reduced : features; }
    /// In the input's units.
    double feature(std::size_t row, std::size_t number) const;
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
