#include "engine/kernels/dense.h"

#include "engine/kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/kernels/dense.cpp"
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
HWY_INLINE void sumTile(const float* rows, std::size_t depth, const float* panel, float* out, std::size_t stride) {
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
                const Vec value = hn::Set(d, rows[r * depth + k]);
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

template <RowSum Sum>
void sumAgainstPanelsAs(const float* rows, std::size_t count, const Panels& panels, float* out) {
    constexpr std::size_t tall = lanes == 16 ? 8 : 6; // as many as 32 or 16 registers hold with ease
    const std::size_t depth = panels.depth();
    const std::size_t stride = panels.padded();
    for (std::size_t column = 0; column < stride; column += Panels::width) {
        const float* panel = panels.panel(column / Panels::width);
        std::size_t r = 0;
        for (; r + tall <= count; r += tall)
            sumTile<Sum, tall>(rows + r * depth, depth, panel, out + r * stride + column, stride);
        for (; r + 3 <= count; r += 3)
            sumTile<Sum, 3>(rows + r * depth, depth, panel, out + r * stride + column, stride);
        for (; r < count; ++r)
            sumTile<Sum, 1>(rows + r * depth, depth, panel, out + r * stride + column, stride);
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
        count += std::size_t(__builtin_popcountll(a[w] & b[w]));
    return count;
}

float sumRowsKernel(RowSum sum, const float* a, const float* b, std::size_t length) {
    if (sum == RowSum::Product)
        return sumRowsAs<RowSum::Product>(a, b, length);
    if (sum == RowSum::SquaredDifference)
        return sumRowsAs<RowSum::SquaredDifference>(a, b, length);
    return sumRowsAs<RowSum::AbsoluteDifference>(a, b, length);
}

void squaredDistancesKernel(const float* a, const Matrix& rows, std::span<const Index> listed, float* out) {
    constexpr std::size_t together = 6;
    const Tag d;
    const std::size_t whole = rows.columns() / lanes * lanes;
    for (std::size_t first = 0; first < listed.size(); first += together) {
        const float* others[together];
        Vec sums[together];
        for (std::size_t r = 0; r < together; ++r) {
            others[r] = rows.row(listed[std::min(first + r, listed.size() - 1)]);
            sums[r] = hn::Zero(d);
        }
        for (std::size_t k = 0; k < whole; k += lanes) {
            const Vec own = hn::LoadU(d, a + k);
#pragma GCC unroll 6
            for (std::size_t r = 0; r < together; ++r)
                sums[r] = addTerm<RowSum::SquaredDifference>(own, hn::LoadU(d, others[r] + k), sums[r]);
        }
        for (std::size_t r = 0; r < std::min(together, listed.size() - first); ++r)
            out[first + r] = hn::GetLane(hn::SumOfLanes(d, sums[r])) +
                             sumRowsAs<RowSum::SquaredDifference>(a + whole, others[r] + whole, rows.columns() - whole);
    }
}

std::size_t findAtMostKernel(std::span<float> values, const float* bias, float factor, float limit, Index* found) {
    const Tag d;
    std::size_t count = 0;
    std::size_t j = 0;
    for (; j + lanes <= values.size(); j += lanes) {
        const Vec value = hn::MulAdd(hn::Set(d, factor), hn::LoadU(d, &values[j]), hn::LoadU(d, bias + j));
        hn::StoreU(value, d, &values[j]);
        std::uint8_t bytes[8] = {};
        hn::StoreMaskBits(d, value <= hn::Set(d, limit), bytes);
        for (std::uint32_t bits = bytes[0] | (bytes[1] << 8U); bits != 0; bits &= bits - 1)
            found[count++] = static_cast<Index>(j + hwy::Num0BitsBelowLS1Bit_Nonzero32(bits));
    }
    for (; j < values.size(); ++j) {
        values[j] = bias[j] + factor * values[j];
        if (values[j] <= limit)
            found[count++] = static_cast<Index>(j);
    }
    return count;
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
HWY_EXPORT(sumRowsKernel);
HWY_EXPORT(countSharedBitsKernel);
HWY_EXPORT(findAtMostKernel);
HWY_EXPORT(squaredDistancesKernel);
HWY_EXPORT(subtractRowsKernel);

Panels::Panels(const Matrix& rows)
    : count_(rows.rows()), values_((count_ + width - 1) / width, rows.columns() * width) {
    for (std::size_t i = 0; i < count_; ++i)
        for (std::size_t k = 0; k < rows.columns(); ++k)
            values_(i / width, k * width + i % width) = rows(i, k);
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

void squaredDistancesTo(const float* a, const Matrix& rows, std::span<const Index> listed, float* out) {
    HWY_DYNAMIC_DISPATCH(squaredDistancesKernel)(a, rows, listed, out);
}

std::size_t findAtMost(std::span<float> values, const float* bias, float factor, float limit, Index* found) {
    return HWY_DYNAMIC_DISPATCH(findAtMostKernel)(values, bias, factor, limit, found);
}

void subtractRows(const float* a, const float* b, std::size_t length, float* out) {
    HWY_DYNAMIC_DISPATCH(subtractRowsKernel)(a, b, length, out);
}

} // namespace driftmap
#endif
