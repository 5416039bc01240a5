// The eigenvector of a graph's weights that has the largest eigenvalue.
#pragma once

#include "engine/base/core/graph.h"

namespace driftmap {

struct LeadingEigenvector {
    std::vector<double> values; ///< of length 1, and not negative
    bool converged = false;     ///< false only for very long chains and meshes, whose eigenvalues crowd together
};

/// Components with the same eigenvalue share it as they do under power iteration from equal values.
LeadingEigenvector leadingEigenvector(const Graph& graph, const Progress& progress = {});

} // namespace driftmap
