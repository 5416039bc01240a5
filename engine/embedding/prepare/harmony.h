// Removes the effect of batches from principal components, by Harmony's method (Korsunsky and others, 2019).
#pragma once

#include "engine/base/core/matrix.h"
#include "engine/base/core/progress.h"
#include "engine/embedding/prepare/batches.h"

namespace driftmap {

/// Each pass assigns the rows softly to clusters, and takes off what their batches add within those:
///
///     R[i, k] ∝ exp(−2 (1 − cos(corrected row i, center k)) / σ) · Π penalty[level of i, k]
///     corrected row i = row i − Σ over k and the levels of i of R[i, k] · term[level, k]
///
/// The penalty makes a cluster prefer the batches that it has too few of. All passes are kept, so that a new row is
/// corrected exactly as one of the data's own would be.
struct Harmony {
    struct Pass {
        Matrix centers;   ///< a row of length 1 for each cluster
        Matrix penalties; ///< levels × clusters
        Matrix terms;     ///< a row for each level, which holds components × clusters
    };

    std::vector<float> mean;
    std::vector<Pass> passes;

    /// The result is centered.
    Matrix apply(const Matrix& rows, const Batches& batches, const Progress& progress = {}) const;
};

/// The fit, and what `apply` would make of the rows.
std::pair<Harmony, Matrix> fitHarmony(const Matrix& rows, const Batches& batches, const Progress& progress = {});

} // namespace driftmap
