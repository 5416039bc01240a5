// Where the points begin. Every start is centered and has a radius of 1.
#pragma once

#include "engine/base/core/graph.h"
#include "engine/base/core/layout.h"
#include "engine/base/core/matrix.h"
#include "engine/base/core/progress.h"
#include "engine/base/core/text.h"

namespace driftmap {

Layout randomStart(std::size_t points, int dimensions, std::uint64_t seed);

/// With its outliers pulled in.
Layout givenStart(Layout layout, std::uint64_t seed);

/// The first columns of `components`, with outliers pulled in. Components `ofDistances` have their spreads squared,
/// which is undone.
Layout componentStart(const Matrix& components, int dimensions, std::uint64_t seed, bool ofDistances);

/// An eigenmap for each connected component, turned and moved as in `guide` but without overlap. A component whose
/// solver runs into its cap keeps its shape from `guide`, with a note.
Layout spectralStart(const Graph& graph, const Layout& guide, std::uint64_t seed, Notes& notes,
                     const Progress& progress = {}, int maxRestarts = 12);

} // namespace driftmap
