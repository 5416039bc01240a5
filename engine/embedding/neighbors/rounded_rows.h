// A space's rows in bytes, and what their distances say about the true ones.
#pragma once

#include "engine/base/core/progress.h"
#include "engine/base/kernels/dense.h"

namespace driftmap {

struct RoundedRows {
    Matrix records;            ///< see kernels/bytes.h
    std::vector<float> errors; ///< the squared length of what rounding has changed in each row

    RoundedRows(const Matrix& rows, std::span<const float> center, const Progress& progress = {});

    /// Whether the bytes can tell a row's neighbors at about this squared distance from each other. They cannot in a
    /// tight group far from the center, since the error grows with a row's length.
    bool resolves(Index row, float squaredDistance) const;

    /// With the rounded distance r, the true one d and the errors a and b, r ≤ d + a + b. For any t > 0 it follows that
    /// r² − 2 (1 + 1/t) (a² + b²) ≤ (1 + t) d². So an estimate plus both rows' `boundBias` is at most `boundSlack`
    /// times the true squared distance.
    static constexpr float boundSlack = 1.125F;
    float boundBias(Index row) const { return (1 - 2 * (1 + 1 / (boundSlack - 1))) * errors[row]; }
};

/// Rows, with the sum that compares them.
struct ComparedRows {
    const Matrix& rows;
    RowSum sum;
};

} // namespace driftmap
