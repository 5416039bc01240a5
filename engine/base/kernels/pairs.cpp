#include "engine/base/kernels/pairs.h"

#include "engine/base/core/parallel.h"

#include <cstring>

#include "engine/base/kernels/any_axes.h"
#include "engine/base/kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/base/kernels/pairs.cpp"
#include <hwy/foreach_target.h> // compiles this file once for each instruction set

#include <hwy/highway.h>

// Once for each instruction set:
#include "engine/base/kernels/laws-inl.h"

HWY_BEFORE_NAMESPACE();
namespace driftmap::HWY_NAMESPACE {
namespace {

/// `Width` vectors of the group, from lane `first` on, against all the sources.
template <int Dimensions, bool Weighted, std::size_t Width, typename Law>
HWY_INLINE void addToLanes(const Law& law, const Sources& sources, Group& group, std::size_t first) {
    const Tag d;
    Accumulator<Dimensions> sums[Width];
    for (std::size_t w = 0; w < Width; ++w) {
        for (int k = 0; k < Dimensions; ++k)
            sums[w].position[k] = hn::Load(d, &group.position[k][first + w * lanes]);
    }
    for (std::size_t j = 0; j < sources.size; ++j) {
        Vec other[Dimensions];
        for (int k = 0; k < Dimensions; ++k)
            other[k] = splat(sources.position[k][j]);
        const Vec mass = splat(Weighted && sources.mass ? sources.mass[j] : 1.0F);
        for (std::size_t w = 0; w < Width; ++w) {
            Vec weight = mass;
            if (Weighted && sources.own)
                weight = hn::IfThenZeroElse(hn::Iota(d, float(first + w * lanes)) == splat(float(j)), mass);
            sums[w].template add<Weighted>(law, other, weight);
        }
    }
    const Vec weight = splat(sources.weight);
    for (std::size_t w = 0; w < Width; ++w) {
        float* value = &group.value[first + w * lanes];
        hn::Store(hn::MulAdd(sums[w].value, weight, hn::Load(d, value)), d, value);
        for (int k = 0; k < Dimensions; ++k) {
            float* force = &group.force[k][first + w * lanes];
            hn::Store(hn::MulAdd(sums[w].force[k], weight, hn::Load(d, force)), d, force);
        }
    }
}

template <int Dimensions, bool Weighted, typename Law>
HWY_NOINLINE void addToGroup(const Law& law, const Sources& sources, Group& group) {
    std::size_t first = 0;
    for (; first + lanes < group.size; first += 2 * lanes)
        addToLanes<Dimensions, Weighted, 2>(law, sources, group, first);
    if (first < group.size)
        addToLanes<Dimensions, Weighted, 1>(law, sources, group, first);
}

/// Copying the neighbors side by side first is several times faster than the processors' gather instructions.
template <int Dimensions, typename Law>
HWY_NOINLINE void sumLists(const Law& law, const PackedPoints& points, const Graph& lists, std::size_t begin,
                           std::size_t end, std::size_t shift, PairSums& sums) {
    constexpr std::size_t stride = Dimensions == 2 ? 2 : 4;
    const Tag d;
    const std::size_t first = lists.offsets[begin];
    const std::size_t count = lists.offsets[end] - first;
    thread_local std::vector<float> buffer;
    buffer.resize(std::max(buffer.size(), (count + lanes) * (stride + 1)));
    float* HWY_RESTRICT const others = buffer.data();
    const float* weights = lists.weights.data() + first;
    if (first + count + lanes > lists.weights.size()) // the last vector would read past the end
        weights = std::copy_n(weights, count, others + (count + lanes) * stride) - count;
    const float* const packed = points.values.data();
    const Index* const targets = lists.targets.data() + first;
#pragma GCC unroll 4
    for (std::size_t e = 0; e < count; ++e)
        hwy::CopyBytes<stride * sizeof(float)>(packed + targets[e] * stride, others + e * stride);
    std::fill_n(others + count * stride, lanes * stride, 0.0F);

    for (std::size_t list = begin; list < end; ++list) {
        const std::size_t i = list + shift;
        Accumulator<Dimensions> sum;
        for (int k = 0; k < Dimensions; ++k)
            sum.position[k] = splat(packed[i * stride + k]);
        const std::size_t last = lists.offsets[list + 1] - first;
        for (std::size_t e = lists.offsets[list] - first; e < last; e += lanes) {
            Vec other[stride];
            if constexpr (Dimensions == 2)
                hn::LoadInterleaved2(d, others + e * stride, other[0], other[1]);
            else
                hn::LoadInterleaved4(d, others + e * stride, other[0], other[1], other[2], other[3]);
            // Lanes past the list's end read on into the next list, with no weight.
            const auto inList = hn::FirstN(d, std::min(lanes, last - e));
            sum.template add<true>(law, other, hn::IfThenElseZero(inList, hn::LoadU(d, weights + e)));
        }
        sums.value[i] = hn::GetLane(hn::SumOfLanes(d, sum.value));
        for (int k = 0; k < Dimensions; ++k)
            sums.force.axis(k)[i] = hn::GetLane(hn::SumOfLanes(d, sum.force[k]));
    }
}

} // namespace

void evaluatePairsKernel(const PairLaw& pairLaw, std::span<const float> s, float* values, float* strengths) {
    withLaw(pairLaw, [&](const auto& law) HWY_ATTR {
        const Tag d;
        std::size_t j = 0;
        for (; j + lanes <= s.size(); j += lanes) {
            const Terms terms = law(hn::LoadU(d, &s[j]) + splat(law.bias));
            hn::StoreU(terms.value, d, values + j);
            hn::StoreU(terms.strength, d, strengths + j);
        }
        float rest[2][lanes] = {};
        std::copy(s.data() + j, s.data() + s.size(), rest[0]);
        const Terms terms = law(hn::LoadU(d, rest[0]) + splat(law.bias));
        hn::StoreU(terms.value, d, rest[0]);
        hn::StoreU(terms.strength, d, rest[1]);
        std::copy_n(rest[0], s.size() - j, values + j);
        std::copy_n(rest[1], s.size() - j, strengths + j);
    });
}

void addPairsKernel(const PairLaw& pairLaw, const Sources& sources, Group& group) {
    withLaw(pairLaw, [&](const auto& law) HWY_ATTR {
        // A point's pair with itself has no force, so only a sum of values must leave it out.
        const bool valued = !std::is_same_v<decltype(law), const UnitOdds&>;
        const bool weighted = sources.mass || (sources.own && valued);
        if (group.dimensions == 2)
            weighted ? addToGroup<2, true>(law, sources, group) : addToGroup<2, false>(law, sources, group);
        else
            weighted ? addToGroup<3, true>(law, sources, group) : addToGroup<3, false>(law, sources, group);
    });
}

void sumListedPairsKernel(const PairLaw& pairLaw, const PackedPoints& points, const Graph& lists, std::size_t begin,
                          std::size_t end, std::size_t shift, PairSums& sums) {
    constexpr std::size_t batch = 64; // lists whose neighbors fit the nearest cache
    withLaw(pairLaw, [&](const auto& law) HWY_ATTR {
        for (std::size_t first = begin; first < end; first += batch) {
            if (points.dimensions == 2)
                sumLists<2>(law, points, lists, first, std::min(end, first + batch), shift, sums);
            else
                sumLists<3>(law, points, lists, first, std::min(end, first + batch), shift, sums);
        }
    });
}

} // namespace driftmap::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace driftmap {

HWY_EXPORT(evaluatePairsKernel);
HWY_EXPORT(addPairsKernel);
HWY_EXPORT(sumListedPairsKernel);

Group::Group(const Layout& layout, std::size_t first, std::size_t count)
    : size(count), dimensions(layout.dimensions()) {
    for (int k = 0; k < dimensions; ++k) {
        if (count == capacity) // a copy of fixed size is inlined
            std::memcpy(position[k].data(), layout.axis(k) + first, sizeof(Lanes));
        else
            std::copy_n(layout.axis(k) + first, count, position[k].begin());
    }
}

void Group::store(PairSums& sums, std::size_t first) const {
    std::copy_n(value.begin(), size, &sums.value[first]);
    for (int k = 0; k < dimensions; ++k)
        std::copy_n(force[k].begin(), size, sums.force.axis(k) + first);
}

PairSums PairSums::select(std::span<const Index> chosen) const {
    PairSums result;
    result.force = force.select(chosen);
    result.value.resize(chosen.size());
    parallelFor(chosen.size(), 8192, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
            result.value[i] = value[chosen[i]];
    });
    return result;
}

double PairSums::total() const {
    return parallelSum(value.size(), 8192, [this](std::size_t begin, std::size_t end) {
        return std::reduce(value.data() + begin, value.data() + end, 0.0);
    });
}

PackedPoints::PackedPoints(const Layout& layout)
    : dimensions(layout.dimensions()), stride(dimensions == 2 ? 2 : 4 * divideUp(std::size_t(dimensions), 4)) {
    values.resize((layout.size() + Group::capacity) * stride);
    std::fill(values.end() - std::ptrdiff_t(Group::capacity * stride), values.end(), 0.0F);
    parallelFor(layout.size(), 8192, [&](std::size_t begin, std::size_t end) {
        const float* const x = layout.axis(0);
        const float* const y = layout.axis(1);
        float* const out = values.data();
        for (std::size_t d = 0; d < stride && !isDrawable(dimensions); ++d)
            for (std::size_t i = begin; i < end; ++i)
                out[i * stride + d] = int(d) < dimensions ? layout.axis(int(d))[i] : 0;
        for (std::size_t i = begin; i < end && dimensions == 2; ++i) {
            out[2 * i] = x[i];
            out[2 * i + 1] = y[i];
        }
        for (std::size_t i = begin; i < end && dimensions == 3; ++i)
            std::ranges::copy(std::array{x[i], y[i], layout.axis(2)[i], 0.0F}, out + 4 * i);
    });
}

Sources::Sources(const Layout& layout, std::span<const float> masses, std::size_t first, std::size_t count)
    : mass(masses.empty() ? nullptr : masses.data() + first), size(count) {
    for (int k = 0; k < layout.dimensions(); ++k)
        position[k] = layout.axis(k) + first;
}

void evaluatePairs(const PairLaw& law, std::span<const float> squaredDistances, float* values, float* strengths) {
    HWY_DYNAMIC_DISPATCH(evaluatePairsKernel)(law, squaredDistances, values, strengths);
}

void addPairs(const PairLaw& law, const Sources& sources, Group& group) {
    HWY_DYNAMIC_DISPATCH(addPairsKernel)(law, sources, group);
}

void sumListedPairs(const PairLaw& law, const PackedPoints& points, const Graph& lists, std::size_t begin,
                    std::size_t end, std::size_t shift, PairSums& sums) {
    if (!isDrawable(points.dimensions))
        return sumListsOnAnyAxes(law, points, lists, begin, end, shift, sums);
    HWY_DYNAMIC_DISPATCH(sumListedPairsKernel)(law, points, lists, begin, end, shift, sums);
}

} // namespace driftmap
#endif
