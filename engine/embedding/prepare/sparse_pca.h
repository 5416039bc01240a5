// Principal components of sparse rows, which are centered without being filled in.
#pragma once

#include "engine/base/core/graph.h"
#include "engine/base/core/matrix.h"
#include "engine/embedding/table/numeric_data.h"

namespace driftmap {

struct ColumnMoments {
    std::vector<double> means;
    std::vector<double> variances;

    ColumnMoments(const SparseRows& rows, std::size_t columns);
};

struct SparsePca {
    std::vector<float> weights; ///< each column is first multiplied by its own; 0 leaves it out
    std::vector<double> means;
    std::vector<bool> inUse; ///< whether any row has an entry in the column
    Matrix axes;             ///< one to a row, over the columns that are in use and not left out

    Matrix apply(const SparseRows& rows, const Progress& progress = {}) const;
};

/// There are at most `width` axes.
SparsePca fitSparsePca(const SparseRows& rows, std::vector<float> weights, std::size_t width,
                       const Progress& progress = {});

} // namespace driftmap
