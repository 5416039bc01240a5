// The sums of pairs.h for a layout with any number of axes.
#pragma once

#include "engine/base/kernels/pairs.h"

#include <span>

namespace driftmap {

/// Consecutive points that act on a group, each with its mass times `weight`.
struct Stretch {
    std::size_t first;
    std::size_t size;
    float weight;
};

/// Sets the sums of the `count` points from `first` on, which are at most a group's capacity. None acts on itself.
void sumStretchesOnAnyAxes(const PairLaw& law, const Layout& layout, std::span<const float> masses, std::size_t first,
                           std::size_t count, std::span<const Stretch> stretches, PairSums& sums);

void sumListsOnAnyAxes(const PairLaw& law, const PackedPoints& points, const Graph& lists, std::size_t begin,
                       std::size_t end, std::size_t shift, PairSums& sums);

} // namespace driftmap
