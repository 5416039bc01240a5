// Harmony's soft assignment of rows to clusters, with its penalty on clusters that lack a batch.
#pragma once

#include "engine/base/core/matrix.h"
#include "engine/base/core/progress.h"
#include "engine/embedding/prepare/batches.h"

namespace driftmap {

/// A few hundred points that have the same levels.
struct BatchChunk {
    std::vector<Index> levels;
    std::vector<Index> points;
    Matrix weights{}; ///< points × clusters: first the kernels, and then the assignments

    /// Sets the weights to exp(−2 (1 − cos) / σ). Both have rows of length 1.
    void measureKernels(const Matrix& directions, const Matrix& centers);
    /// Turns the kernels into assignments, which add up to 1 for each point.
    void assign(const Matrix& penalties);
};

/// Those with the same levels follow each other.
std::vector<BatchChunk> chunksOf(const Batches& batches);

struct Balance {
    Matrix penalties;           ///< levels × clusters
    double objectiveBefore = 0; ///< with no penalty
    double objective = 0;
};

/// Finds the penalties ((2E + 1) / (O + E + 1))², where O is a level's mass in a cluster under the assignments that
/// they give, and E what it would be by chance. The chunks hold kernels, and `shares` has each level's share of the
/// points.
Balance balanceClusters(const std::vector<BatchChunk>& chunks, const std::vector<double>& shares,
                        const Progress& progress = {});

} // namespace driftmap
