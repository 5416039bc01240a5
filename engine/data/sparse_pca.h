// Principal components of sparse rows, which are centered without being filled in.
#pragma once

#include "engine/io/table.h"

namespace driftmap {

struct ColumnMoments {
    std::vector<double> means;
    std::vector<double> variances;

    ColumnMoments(const SparseRows& rows, std::size_t columns);
};

/// Each column is first multiplied by its weight. There are at most `width` components.
Matrix sparseComponents(const SparseRows& rows, std::span<const float> weights, std::size_t width,
                        const Progress& progress = {});

} // namespace driftmap
