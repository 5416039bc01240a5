#include "engine/base/kernels/any_axes.h"

#include "engine/base/kernels/targets.h"
#include "engine/base/platform/compiler.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/base/kernels/any_axes.cpp"
#include <hwy/foreach_target.h> // compiles this file once for each instruction set

#include <hwy/highway.h>

// Once for each instruction set:
#include "engine/base/kernels/laws-inl.h"

HWY_BEFORE_NAMESPACE();
namespace driftmap::HWY_NAMESPACE {
namespace {

/// One vector of points, with their sums in memory, since there may be more axes than registers.
struct WidePoints {
    Vec position[mostDimensions];
    Vec force[mostDimensions];
    Vec value;
    Vec numbers; ///< 0, 1, 2 and so on
    std::size_t first;

    // GCC for Arm would compile an implicit constructor for the wrong instruction set.
    explicit HWY_INLINE WidePoints(std::size_t firstPoint)
        : value(splat(0)), numbers(hn::Iota(Tag(), 0)), first(firstPoint) {}

    /// `Count` sources share each load and store of the sums.
    template <std::size_t Count, typename Law>
    HWY_INLINE void add(const Law& law, const Layout& layout, std::span<const float> masses, std::size_t source,
                        float weight) {
        Vec squares[Count];
        for (Vec& s : squares)
            s = splat(Law::bias);
        for (int k = 0; k < layout.dimensions(); ++k) {
            const float* const other = layout.axis(k) + source;
            for (std::size_t c = 0; c < Count; ++c) {
                const Vec delta = position[k] - splat(other[c]);
                squares[c] = hn::MulAdd(delta, delta, squares[c]);
            }
        }
        Vec strengths[Count];
        for (std::size_t c = 0; c < Count; ++c) {
            const Vec mass = hn::IfThenZeroElse(numbers == splat(float(std::ptrdiff_t(source + c - first))),
                                                splat(masses.empty() ? weight : weight * masses[source + c]));
            const Terms terms = law(squares[c]);
            value = hn::MulAdd(terms.value, mass, value);
            strengths[c] = terms.strength * mass;
        }
        for (int k = 0; k < layout.dimensions(); ++k) {
            const float* const other = layout.axis(k) + source;
            Vec sum = force[k];
            for (std::size_t c = 0; c < Count; ++c)
                sum = hn::MulAdd(strengths[c], position[k] - splat(other[c]), sum);
            force[k] = sum;
        }
    }
};

template <typename Law>
HWY_NOINLINE void sumStretchesIn(const Law& law, const Layout& layout, std::span<const float> masses, std::size_t first,
                                 std::size_t count, std::span<const Stretch> stretches, PairSums& sums) {
    constexpr std::size_t together = 4;
    float buffer[lanes] = {};
    WidePoints points(first);
    for (int k = 0; k < layout.dimensions(); ++k) {
        std::copy_n(layout.axis(k) + first, count, buffer);
        points.position[k] = hn::LoadU(Tag(), buffer);
        points.force[k] = splat(0);
    }
    for (const Stretch& stretch : stretches) {
        std::size_t j = 0;
        for (; j + together <= stretch.size; j += together)
            points.add<together>(law, layout, masses, stretch.first + j, stretch.weight);
        for (; j < stretch.size; ++j)
            points.add<1>(law, layout, masses, stretch.first + j, stretch.weight);
    }
    for (int k = 0; k <= layout.dimensions(); ++k) {
        hn::StoreU(k < layout.dimensions() ? points.force[k] : points.value, Tag(), buffer);
        std::copy_n(buffer, count, (k < layout.dimensions() ? sums.force.axis(k) : sums.value.data()) + first);
    }
}

} // namespace

void sumStretchesKernel(const PairLaw& pairLaw, const Layout& layout, std::span<const float> masses, std::size_t first,
                        std::size_t count, std::span<const Stretch> stretches, PairSums& sums) {
    withLaw(pairLaw, [&](const auto& law) HWY_ATTR {
        for (std::size_t done = 0; done < count; done += lanes)
            sumStretchesIn(law, layout, masses, first + done, std::min(lanes, count - done), stretches, sums);
    });
}

} // namespace driftmap::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace driftmap {

HWY_EXPORT(sumStretchesKernel);

void sumStretchesOnAnyAxes(const PairLaw& law, const Layout& layout, std::span<const float> masses, std::size_t first,
                           std::size_t count, std::span<const Stretch> stretches, PairSums& sums) {
    HWY_DYNAMIC_DISPATCH(sumStretchesKernel)(law, layout, masses, first, count, stretches, sums);
}

void sumListsOnAnyAxes(const PairLaw& law, const PackedPoints& points, const Graph& lists, std::size_t begin,
                       std::size_t end, std::size_t shift, PairSums& sums) {
    constexpr std::size_t batch = 32; // lists whose neighbors fit the nearest cache
    const std::size_t parts = points.stride / 4;
    const auto partOf = [packed = points.values.data(), parts](std::size_t point, std::size_t part) {
        return loadFourFloats(packed + 4 * (point * parts + part));
    };
    thread_local std::vector<float> buffer;
    for (std::size_t from = begin; from < end; from += batch) {
        const std::size_t to = std::min(end, from + batch);
        const std::size_t first = lists.offsets[from];
        const std::size_t count = lists.offsets[to] - first;
        buffer.resize(std::max(buffer.size(), 3 * count));
        float* const squares = buffer.data();
        float* const values = squares + count;
        float* const strengths = values + count;
        const Index* const targets = lists.targets.data() + first;
        for (std::size_t list = from; list < to; ++list) {
            for (std::size_t e = lists.offsets[list] - first, last = lists.offsets[list + 1] - first; e < last; ++e) {
                FourFloats sum{};
                for (std::size_t part = 0; part < parts; ++part) {
                    const FourFloats delta = partOf(list + shift, part) - partOf(targets[e], part);
                    sum += delta * delta;
                }
                squares[e] = (sum[0] + sum[2]) + (sum[1] + sum[3]);
            }
        }
        evaluatePairs(law, {squares, count}, values, strengths);
        const float* const weights = lists.weights.data() + first;
        std::transform(strengths, strengths + count, weights, strengths, std::multiplies());
        for (std::size_t list = from; list < to; ++list) {
            const std::size_t start = lists.offsets[list] - first;
            const std::size_t last = lists.offsets[list + 1] - first;
            sums.value[list + shift] = std::transform_reduce(values + start, values + last, weights + start, 0.0F);
            for (std::size_t part = 0; part < parts; ++part) {
                const FourFloats own = partOf(list + shift, part);
                FourFloats force{};
                for (std::size_t e = start; e < last; ++e)
                    force += strengths[e] * (own - partOf(targets[e], part));
                for (int k = int(4 * part); k < std::min(points.dimensions, int(4 * part) + 4); ++k)
                    sums.force.axis(k)[list + shift] = force[k % 4];
            }
        }
    }
}

} // namespace driftmap
#endif
