// Vector kernels on pairs of points in the layout. Every force in Driftmap is a sum that these compute.
#pragma once

#include "engine/base/core/graph.h"
#include "engine/base/core/layout.h"
#include "engine/base/kernels/pair_law.h"

namespace driftmap {

/// For each point, the weighted sums of its pairs' forces and values.
struct PairSums {
    Layout force;
    Buffer<float> value;

    PairSums() = default;
    /// Unset, for a kernel to fill.
    PairSums(std::size_t points, int dimensions) : force(Layout::unfilled(points, dimensions)), value(points) {}

    double total() const;
    /// Entry i of the result is entry `chosen[i]` of these.
    PairSums select(std::span<const Index> chosen) const;
};

/// Points that are summed together, one to a vector lane, with their running sums.
struct Group {
    static constexpr std::size_t capacity = 32;
    using Lanes = std::array<float, capacity>;

    alignas(64) std::array<Lanes, 3> position{};
    std::array<Lanes, 3> force{};
    Lanes value{};
    std::size_t size = 0;
    int dimensions = 2;

    /// Points [first, first + count) of a layout.
    Group(const Layout& layout, std::size_t first, std::size_t count);

    /// Writes the sums as those of the points from `first` on.
    void store(PairSums& sums, std::size_t first) const;
};

/// A run of consecutive points that act on a group.
struct Sources {
    std::array<const float*, 3> position{};
    const float* mass = nullptr; ///< one each, or null for all ones
    std::size_t size = 0;
    float weight = 1; ///< multiplies every mass
    bool own = false; ///< these are the group's own points, and none acts on itself

    Sources(const Layout& layout, std::span<const float> masses, std::size_t first, std::size_t count);
};

/// A layout with each point's coordinates side by side, so that one load fetches a neighbor.
struct PackedPoints {
    int dimensions;
    std::size_t stride;   ///< the values for each point: two, or padded with zeros to a multiple of four
    Buffer<float> values; ///< with some zeros after the last point

    explicit PackedPoints(const Layout& layout);
};

/// Each pair's v, and v g.
void evaluatePairs(const PairLaw& law, std::span<const float> squaredDistances, float* values, float* strengths);

void addPairs(const PairLaw& law, const Sources& sources, Group& group);

/// Sums lists [begin, end) of `lists`. List l belongs to point l + shift.
void sumListedPairs(const PairLaw& law, const PackedPoints& points, const Graph& lists, std::size_t begin,
                    std::size_t end, std::size_t shift, PairSums& sums);

} // namespace driftmap
