#include "engine/base/kernels/slices.h"

#include <bit>
#include <hwy/cache_control.h>

#include <cstring>

#include "engine/base/kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/base/kernels/slices.cpp"
#include <hwy/foreach_target.h> // compiles this file once for each instruction set

#include <hwy/highway.h>

// Once for each instruction set:
#include "engine/base/kernels/laws-inl.h"

HWY_BEFORE_NAMESPACE();
namespace driftmap::HWY_NAMESPACE {
namespace {

template <int Dimensions>
HWY_INLINE void storeSums(const Accumulator<Dimensions>& sum, Vec factor, std::size_t first, PairSums& sums) {
    const std::size_t count = first < sums.value.size() ? std::min(lanes, sums.value.size() - first) : 0;
    const auto store = [&](Vec values, float* out) HWY_ATTR {
        if (count == lanes)
            return hn::StoreU(values * factor, Tag(), out + first);
        float rest[lanes];
        hn::StoreU(values * factor, Tag(), rest);
        for (std::size_t lane = 0; lane < count; ++lane)
            out[first + lane] = rest[lane];
    };
    store(sum.value, sums.value.data());
    for (int k = 0; k < Dimensions; ++k)
        store(sum.force[k], sums.force.axis(k));
}

template <int Dimensions>
HWY_INLINE void loadPacked(const float* packed, Vec* axes) {
    Vec unused;
    if constexpr (Dimensions == 2)
        hn::LoadInterleaved2(Tag(), packed, axes[0], axes[1]);
    else
        hn::LoadInterleaved4(Tag(), packed, axes[0], axes[1], axes[2], unused);
}

template <int Dimensions>
HWY_INLINE Accumulator<Dimensions> emptySums(const Vec* position) {
    Accumulator<Dimensions> sum;
    for (int k = 0; k < Dimensions; ++k)
        sum.position[k] = position[k];
    return sum;
}

/// Copying the neighbors side by side first is faster than the processors' gather instructions.
template <int Dimensions, typename Law>
HWY_NOINLINE void sumSlicesIn(const Law& law, const PackedPoints& points, const SlicedEdges& edges, std::size_t begin,
                              std::size_t end, PairSums& sums) {
    constexpr std::size_t stride = Dimensions == 2 ? 2 : 4;
    constexpr std::size_t parts = sliceWidth / lanes;
    constexpr std::size_t batch = 32 * sliceWidth;
    alignas(64) float others[batch * stride];
    const float* const packed = points.values.data();
    for (std::size_t slice = begin; slice < end; ++slice) {
        Accumulator<Dimensions> sum[parts];
        Vec at[Dimensions];
        for (std::size_t part = 0; part < parts; ++part) {
            loadPacked<Dimensions>(packed + (slice * sliceWidth + part * lanes) * stride, at);
            sum[part] = emptySums<Dimensions>(at);
        }
        for (std::size_t first = edges.offsets[slice]; first < edges.offsets[slice + 1]; first += batch) {
            const std::size_t count = std::min(batch, edges.offsets[slice + 1] - first);
            const Index* const targets = &edges.targets[first];
            const float* const weights = &edges.weights[first];
            for (std::size_t step = 0; step < count; step += sliceWidth) {
                const std::size_t later = std::min(first + step + batch, edges.targets.size() - 1);
                hwy::Prefetch(&edges.targets[later]);
                hwy::Prefetch(&edges.weights[later]);
#pragma GCC unroll 8
                for (std::size_t e = step; e < step + sliceWidth; e += 2) {
                    std::uint64_t two = 0; // loads are what limits this loop
                    hwy::CopyBytes<sizeof two>(targets + e, &two);
                    hwy::CopyBytes<stride * sizeof(float)>(packed + (two & 0xFFFF'FFFF) * stride, others + e * stride);
                    hwy::CopyBytes<stride * sizeof(float)>(packed + (two >> 32) * stride, others + (e + 1) * stride);
                }
            }
            for (std::size_t step = 0; step < count; step += sliceWidth) {
                for (std::size_t part = 0; part < parts; ++part) {
                    loadPacked<Dimensions>(others + (step + part * lanes) * stride, at);
                    sum[part].template add<true>(law, at, hn::LoadU(Tag(), weights + step + part * lanes));
                }
            }
        }
        for (std::size_t part = 0; part < parts; ++part)
            storeSums(sum[part], splat(1), slice * sliceWidth + part * lanes, sums);
    }
}

/// Two sets of sums take turns, so that neither waits for its last addition.
template <int Dimensions, typename Law>
HWY_NOINLINE void sumBodiesIn(const Law& law, const Body* bodies, std::span<const Index> offsets, const Index* lists,
                              std::size_t firstSlice, PairSums& sums) {
    const Tag d;
    const auto add = [&](Accumulator<Dimensions>& sum, const Body& body, Vec mass) HWY_ATTR {
        Vec other[Dimensions];
        for (int k = 0; k < Dimensions; ++k)
            other[k] = splat(body.at[k]);
        sum.template add<true>(law, other, mass);
    };
    for (std::size_t first = 0; first + sliceWidth < offsets.size() * sliceWidth; first += lanes) {
        const std::size_t slice = first / sliceWidth;
        const Body* const own = bodies + (firstSlice + slice) * sliceWidth;
        Vec at[3];
        Vec masses;
        hn::LoadInterleaved4(d, own[first % sliceWidth].at.data(), at[0], at[1], at[2], masses);
        Accumulator<Dimensions> even = emptySums<Dimensions>(at);
        Accumulator<Dimensions> odd = even;
        const Vec laneSlots = hn::Iota(d, float(first % sliceWidth));
        for (std::size_t j = 0; j < sliceWidth; j += 2) {
            add(even, own[j], hn::IfThenZeroElse(laneSlots == splat(float(j)), splat(own[j].mass)));
            add(odd, own[j + 1], hn::IfThenZeroElse(laneSlots == splat(float(j + 1)), splat(own[j + 1].mass)));
        }
        const Index* next = lists + offsets[slice];
        const Index* const last = lists + offsets[slice + 1];
        for (; last - next >= 2; next += 2) {
            add(even, bodies[next[0]], splat(bodies[next[0]].mass));
            add(odd, bodies[next[1]], splat(bodies[next[1]].mass));
        }
        if (next < last)
            add(even, bodies[*next], splat(bodies[*next].mass));
        even.value = even.value + odd.value;
        for (int k = 0; k < Dimensions; ++k)
            even.force[k] = even.force[k] + odd.force[k];
        storeSums(even, masses, firstSlice * sliceWidth + first, sums);
    }
}

void sumSlicesKernel(const PairLaw& pairLaw, const PackedPoints& points, const SlicedEdges& edges, std::size_t begin,
                     std::size_t end, PairSums& sums) {
    withLaw(pairLaw, [&](const auto& law) HWY_ATTR {
        points.dimensions == 2 ? sumSlicesIn<2>(law, points, edges, begin, end, sums)
                               : sumSlicesIn<3>(law, points, edges, begin, end, sums);
    });
}

void sumBodiesKernel(const PairLaw& pairLaw, const Body* bodies, std::span<const Index> offsets, const Index* lists,
                     std::size_t first, PairSums& sums) {
    withLaw(pairLaw, [&](const auto& law) HWY_ATTR {
        sums.force.dimensions() == 2 ? sumBodiesIn<2>(law, bodies, offsets, lists, first, sums)
                                     : sumBodiesIn<3>(law, bodies, offsets, lists, first, sums);
    });
}

} // namespace
} // namespace driftmap::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace driftmap {

static_assert(std::endian::native == std::endian::little);

HWY_EXPORT(sumSlicesKernel);
HWY_EXPORT(sumBodiesKernel);

void sumSlices(const PairLaw& law, const PackedPoints& points, const SlicedEdges& edges, std::size_t begin,
               std::size_t end, PairSums& sums) {
    HWY_DYNAMIC_DISPATCH(sumSlicesKernel)(law, points, edges, begin, end, sums);
}

void sumBodies(const PairLaw& law, const Body* bodies, std::span<const Index> offsets, const Index* lists,
               std::size_t first, PairSums& sums) {
    HWY_DYNAMIC_DISPATCH(sumBodiesKernel)(law, bodies, offsets, lists, first, sums);
}

} // namespace driftmap
#endif
