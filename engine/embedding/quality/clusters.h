// How well k-means on a map finds the known classes.
#pragma once

#include "engine/base/core/layout.h"
#include "engine/base/core/progress.h"

namespace driftmap {

/// Each point's cluster, from the best of a few starts by k-means++.
std::vector<Index> kMeans(const Layout& layout, std::size_t clusters, std::uint64_t seed,
                          const Progress& progress = {});

/// The harmonic mean of homogeneity and completeness, from 0 to 1.
double vMeasure(std::span<const Index> classes, std::span<const Index> clusters);

} // namespace driftmap
