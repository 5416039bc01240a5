#include "engine/base/kernels/dense.h"

#include "engine/base/kernels/bytes.h"
#include "engine/base/kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/base/kernels/dense.cpp"
#include <hwy/foreach_target.h> // compiles this file once for each instruction set

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace driftmap::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, 16>;
using Vec = hn::Vec<Tag>;
constexpr std::size_t lanes = hn::MaxLanes(Tag());

template <RowSum Sum, typename V>
HWY_INLINE V addTerm(V a, V b, V total) {
    if constexpr (Sum == RowSum::Product)
        return hn::MulAdd(a, b, total);
    else if constexpr (Sum == RowSum::SquaredDifference)
        return hn::MulAdd(a - b, a - b, total);
    else
        return total + hn::Abs(a - b);
}

/// `Rows` rows against one panel, with all the running sums in registers.
template <RowSum Sum, std::size_t Rows>
HWY_INLINE void sumTile(const float* const* rows, std::size_t depth, const float* panel, float* out,
                        std::size_t stride) {
    const Tag d;
    for (std::size_t lane = 0; lane < Panels::width; lane += 2 * lanes) {
        Vec low[Rows];
        Vec high[Rows];
#pragma GCC unroll 12
        for (std::size_t r = 0; r < Rows; ++r)
            low[r] = high[r] = hn::Zero(d);
        for (std::size_t k = 0; k < depth; ++k) {
            const Vec first = hn::LoadU(d, panel + k * Panels::width + lane);
            const Vec second = hn::LoadU(d, panel + k * Panels::width + lane + lanes);
#pragma GCC unroll 12
            for (std::size_t r = 0; r < Rows; ++r) {
                const Vec value = hn::Set(d, rows[r][k]);
                low[r] = addTerm<Sum>(value, first, low[r]);
                high[r] = addTerm<Sum>(value, second, high[r]);
            }
        }
#pragma GCC unroll 12
        for (std::size_t r = 0; r < Rows; ++r) {
            hn::StoreU(low[r], d, out + r * stride + lane);
            hn::StoreU(high[r], d, out + r * stride + lane + lanes);
        }
    }
}

template <RowSum Sum, typename RowAt>
HWY_INLINE void sumAgainstOnePanel(const RowAt& rowAt, std::size_t count, std::size_t depth, const float* panel,
                                   float* out, std::size_t stride) {
    constexpr std::size_t tall = lanes == 16 ? 8 : Sum == RowSum::Product ? 6 : 5; // as many as the registers hold
    const float* rows[tall];
    for (std::size_t r = 0; r < count;) {
        const std::size_t height = count - r >= tall ? tall : count - r >= 3 ? 3 : 1;
        for (std::size_t h = 0; h < height; ++h)
            rows[h] = rowAt(r + h);
        if (height == tall)
            sumTile<Sum, tall>(rows, depth, panel, out + r * stride, stride);
        else if (height == 3)
            sumTile<Sum, 3>(rows, depth, panel, out + r * stride, stride);
        else
            sumTile<Sum, 1>(rows, depth, panel, out + r * stride, stride);
        r += height;
    }
}

template <RowSum Sum>
void sumAgainstPanelsAs(const float* rows, std::size_t count, const Panels& panels, float* out) {
    const std::size_t depth = panels.depth();
    for (std::size_t column = 0; column < panels.padded(); column += Panels::width)
        sumAgainstOnePanel<Sum>([=](std::size_t r) { return rows + r * depth; }, count, depth,
                                panels.panel(column / Panels::width), out + column, panels.padded());
}

void sumAgainstPanelKernel(RowSum sum, const Matrix& rows, std::span<const Index> listed, const float* panel,
                           float* out) {
    const auto rowAt = [&](std::size_t r) { return rows.row(listed[r]); };
    if (sum == RowSum::SquaredDifference)
        sumAgainstOnePanel<RowSum::SquaredDifference>(rowAt, listed.size(), rows.columns(), panel, out, Panels::width);
    else
        sumAgainstOnePanel<RowSum::AbsoluteDifference>(rowAt, listed.size(), rows.columns(), panel, out, Panels::width);
}

/// In squares of four by four.
void packPanelKernel(const Matrix& rows, std::span<const Index> listed, float* panel) {
    const std::size_t depth = rows.columns();
    const float* from[Panels::width];
    for (std::size_t r = 0; r < Panels::width; ++r)
        from[r] = rows.row(listed[std::min(r, listed.size() - 1)]);
    std::size_t k = 0;
#if HWY_TARGET != HWY_SCALAR
    const hn::FixedTag<float, 4> d;
    for (; k + 4 <= depth; k += 4) {
        for (std::size_t r = 0; r < Panels::width; r += 4) {
            const auto row = [&](std::size_t more) HWY_ATTR { return hn::LoadU(d, from[r + more] + k); };
            const auto lowEven = hn::InterleaveLower(d, row(0), row(2));
            const auto lowOdd = hn::InterleaveLower(d, row(1), row(3));
            const auto highEven = hn::InterleaveUpper(d, row(0), row(2));
            const auto highOdd = hn::InterleaveUpper(d, row(1), row(3));
            float* const to = panel + k * Panels::width + r;
            hn::StoreU(hn::InterleaveLower(d, lowEven, lowOdd), d, to);
            hn::StoreU(hn::InterleaveUpper(d, lowEven, lowOdd), d, to + Panels::width);
            hn::StoreU(hn::InterleaveLower(d, highEven, highOdd), d, to + 2 * Panels::width);
            hn::StoreU(hn::InterleaveUpper(d, highEven, highOdd), d, to + 3 * Panels::width);
        }
    }
#endif
    for (; k < depth; ++k)
        for (std::size_t r = 0; r < Panels::width; ++r)
            panel[k * Panels::width + r] = from[r][k];
}

void markWithinLimitsKernel(const float* sums, std::size_t count, PanelSide rows, PanelSide columns,
                            PanelMarks* marks) {
    const Tag d;
    const auto bitsOf = [&](auto mask) HWY_ATTR {
        std::uint8_t bytes[8] = {};
        hn::StoreMaskBits(d, mask, bytes);
        return std::uint32_t(bytes[0] | (bytes[1] << 8U));
    };
    for (std::size_t r = 0; r < count; ++r) {
        PanelMarks found{};
        for (std::size_t lane = 0; lane < Panels::width; lane += lanes) {
            Vec value = hn::LoadU(d, sums + r * Panels::width + lane);
            if (rows.biases)
                value = value + (hn::Set(d, rows.biases[r]) + hn::LoadU(d, columns.biases + lane));
            found.byRow |= bitsOf(value <= hn::Set(d, rows.limits[r])) << lane;
            found.byColumn |= bitsOf(value <= hn::LoadU(d, columns.limits + lane)) << lane;
        }
        marks[r] = found;
    }
}

/// With no branch on the slot: each key becomes the middle one of itself, the one before it, and the new one.
void insertKeyKernel(std::uint64_t* keys, std::size_t count, std::uint64_t key) {
    const hn::CappedTag<std::int64_t, keysAtOnce> d;
    constexpr std::size_t step = hn::MaxLanes(d);
    auto* const values = reinterpret_cast<std::int64_t*>(keys);
    auto added = hn::Set(d, std::int64_t(key));
    auto same = hn::LoadU(d, values) == added;
    for (std::size_t at = step; at < count; at += step)
        same = hn::Or(same, hn::LoadU(d, values + at) == added);
    added = hn::Set(d, std::int64_t(key | (hn::AllFalse(d, same) ? 0 : INT64_MAX)));

    const auto rotation = hn::IndicesFromVec(d, hn::Iota(d, step - 1) & hn::Set(d, step - 1));
    auto carried = hn::Zero(d);
    for (std::size_t at = 0; at < count; at += step) {
        const auto own = hn::LoadU(d, values + at);
        const auto rotated = hn::TableLookupLanes(own, rotation);
        const auto before = hn::IfThenElse(hn::FirstN(d, 1), carried, rotated);
        hn::StoreU(hn::Min(own, hn::Max(before, added)), d, values + at);
        carried = rotated;
    }
}

template <RowSum Sum>
float sumRowsAs(const float* a, const float* b, std::size_t length) {
    const Tag d;
    Vec even = hn::Zero(d);
    Vec odd = hn::Zero(d);
    std::size_t k = 0;
    for (; k + 2 * lanes <= length; k += 2 * lanes) {
        even = addTerm<Sum>(hn::LoadU(d, a + k), hn::LoadU(d, b + k), even);
        odd = addTerm<Sum>(hn::LoadU(d, a + k + lanes), hn::LoadU(d, b + k + lanes), odd);
    }
    for (; k + lanes <= length; k += lanes)
        even = addTerm<Sum>(hn::LoadU(d, a + k), hn::LoadU(d, b + k), even);
    const hn::CappedTag<float, 1> one;
    auto rest = hn::Set(one, hn::GetLane(hn::SumOfLanes(d, even + odd)));
    for (; k < length; ++k)
        rest = addTerm<Sum>(hn::Set(one, a[k]), hn::Set(one, b[k]), rest);
    return hn::GetLane(rest);
}

} // namespace

void sumAgainstPanelsKernel(RowSum sum, const float* rows, std::size_t count, const Panels& panels, float* out) {
    if (sum == RowSum::Product)
        sumAgainstPanelsAs<RowSum::Product>(rows, count, panels, out);
    else if (sum == RowSum::SquaredDifference)
        sumAgainstPanelsAs<RowSum::SquaredDifference>(rows, count, panels, out);
    else
        sumAgainstPanelsAs<RowSum::AbsoluteDifference>(rows, count, panels, out);
}

std::size_t countSharedBitsKernel(const std::uint64_t* a, const std::uint64_t* b, std::size_t words) {
    std::size_t count = 0;
    for (std::size_t w = 0; w < words; ++w)
        count += hwy::PopCount(a[w] & b[w]);
    return count;
}

float sumRowsKernel(RowSum sum, const float* a, const float* b, std::size_t length) {
    if (sum == RowSum::Product)
        return sumRowsAs<RowSum::Product>(a, b, length);
    if (sum == RowSum::SquaredDifference)
        return sumRowsAs<RowSum::SquaredDifference>(a, b, length);
    return sumRowsAs<RowSum::AbsoluteDifference>(a, b, length);
}

/// A pair's sum is the same whichever comes first, and whatever else is listed.
template <RowSum Sum, std::size_t Together>
HWY_INLINE void sumAgainstSome(const float* a, const Matrix& rows, const Index* listed, float* out) {
    const Tag d;
    const std::size_t length = rows.columns();
    const float* others[Together];
    Vec sums[Together];
    for (std::size_t r = 0; r < Together; ++r) {
        others[r] = rows.row(listed[r]);
        sums[r] = hn::Zero(d);
    }
    std::size_t k = 0;
    for (; k + lanes <= length; k += lanes) {
        const Vec own = hn::LoadU(d, a + k);
#pragma GCC unroll 6
        for (std::size_t r = 0; r < Together; ++r)
            sums[r] = addTerm<Sum>(own, hn::LoadU(d, others[r] + k), sums[r]);
    }
    for (std::size_t r = 0; r < Together; ++r) {
        if (k < length) { // the last vector overlaps the one before
            const auto done = hn::FirstN(d, lanes - (length - k));
            sums[r] = addTerm<Sum>(hn::IfThenZeroElse(done, hn::LoadU(d, a + length - lanes)),
                                   hn::IfThenZeroElse(done, hn::LoadU(d, others[r] + length - lanes)), sums[r]);
        }
        out[r] = hn::GetLane(hn::SumOfLanes(d, sums[r]));
    }
}

template <RowSum Sum>
void sumAgainstRowsAs(const float* a, const Matrix& rows, std::span<const Index> listed, float* out) {
    std::size_t r = 0;
    for (; rows.columns() < lanes && r < listed.size(); ++r)
        out[r] = sumRowsAs<Sum>(a, rows.row(listed[r]), rows.columns());
    for (; r + 6 <= listed.size(); r += 6)
        sumAgainstSome<Sum, 6>(a, rows, &listed[r], out + r);
    for (; r + 2 <= listed.size(); r += 2)
        sumAgainstSome<Sum, 2>(a, rows, &listed[r], out + r);
    if (r < listed.size())
        sumAgainstSome<Sum, 1>(a, rows, &listed[r], out + r);
}

void sumAgainstRowsKernel(RowSum sum, const float* a, const Matrix& rows, std::span<const Index> listed, float* out) {
    (sum == RowSum::SquaredDifference ? sumAgainstRowsAs<RowSum::SquaredDifference>
                                      : sumAgainstRowsAs<RowSum::AbsoluteDifference>)(a, rows, listed, out);
}

void subtractRowsKernel(const float* a, const float* b, std::size_t length, float* out) {
    const Tag d;
    std::size_t k = 0;
    for (; k + lanes <= length; k += lanes)
        hn::StoreU(hn::LoadU(d, a + k) - hn::LoadU(d, b + k), d, out + k);
    for (; k < length; ++k)
        out[k] = a[k] - b[k];
}

} // namespace driftmap::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace driftmap {

HWY_EXPORT(sumAgainstPanelsKernel);
HWY_EXPORT(sumAgainstPanelKernel);
HWY_EXPORT(packPanelKernel);
HWY_EXPORT(markWithinLimitsKernel);
HWY_EXPORT(insertKeyKernel);
HWY_EXPORT(sumRowsKernel);
HWY_EXPORT(countSharedBitsKernel);

HWY_EXPORT(sumAgainstRowsKernel);
HWY_EXPORT(subtractRowsKernel);

Panels::Panels(const Matrix& rows)
    : count_(rows.rows()), values_((count_ + width - 1) / width, rows.columns() * width) {
    const std::vector<Index> all = allIndices(count_);
    for (std::size_t first = 0; first < count_; first += width)
        pack(rows, std::span(all).subspan(first, std::min(width, count_ - first)), values_.row(first / width));
}

void Panels::pack(const Matrix& rows, std::span<const Index> listed, float* panel) {
    HWY_DYNAMIC_DISPATCH(packPanelKernel)(rows, listed, panel);
}

void sumAgainstPanel(RowSum sum, const Matrix& rows, std::span<const Index> listed, const float* panel, float* out) {
    if (sum == RowSum::Rounded)
        return roundedAgainstPanel(rows, listed, panel, out);
    HWY_DYNAMIC_DISPATCH(sumAgainstPanelKernel)(sum, rows, listed, panel, out);
}

void markWithinLimits(const float* sums, std::size_t count, PanelSide rows, PanelSide columns, PanelMarks* marks) {
    HWY_DYNAMIC_DISPATCH(markWithinLimitsKernel)(sums, count, rows, columns, marks);
}

void insertKey(std::uint64_t* keys, std::size_t count, std::uint64_t key) {
    HWY_DYNAMIC_DISPATCH(insertKeyKernel)(keys, count, key);
}

void sumAgainstPanels(RowSum sum, const float* rows, std::size_t count, const Panels& panels, float* out) {
    HWY_DYNAMIC_DISPATCH(sumAgainstPanelsKernel)(sum, rows, count, panels, out);
}

std::size_t countSharedBits(const std::uint64_t* a, const std::uint64_t* b, std::size_t words) {
    return HWY_DYNAMIC_DISPATCH(countSharedBitsKernel)(a, b, words);
}

float sumRows(RowSum sum, const float* a, const float* b, std::size_t length) {
    return HWY_DYNAMIC_DISPATCH(sumRowsKernel)(sum, a, b, length);
}

void sumAgainstRows(RowSum sum, const float* a, const Matrix& rows, std::span<const Index> listed, float* out) {
    if (sum == RowSum::Rounded)
        return roundedAgainstRows(a, rows, listed, out);
    HWY_DYNAMIC_DISPATCH(sumAgainstRowsKernel)(sum, a, rows, listed, out);
}

void subtractRows(const float* a, const float* b, std::size_t length, float* out) {
    HWY_DYNAMIC_DISPATCH(subtractRowsKernel)(a, b, length, out);
}

} // namespace driftmap
#endif
