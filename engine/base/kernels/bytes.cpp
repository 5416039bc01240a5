#include "engine/base/kernels/bytes.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/base/kernels/dense.h"
#include "engine/base/kernels/targets.h"

#include <bit>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/base/kernels/bytes.cpp"
#include <hwy/foreach_target.h> // compiles this file once for each instruction set

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace driftmap::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using FloatTag = hn::CappedTag<float, 16>;
using WordTag = hn::RebindToSigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
using Words = hn::Vec<WordTag>;
constexpr std::size_t lanes = hn::MaxLanes(FloatTag());

/// The header's words.
enum Field : std::uint8_t {
    Scale,  ///< s
    Square, ///< |s q|², less the squared rounding error
    Offset, ///< this row's half of what storing q + 64 adds to a product, negated
    Columns,
    HeaderWords
};

constexpr int storedZero = 64;

HWY_INLINE Words loadWords(const float* at) {
    return hn::BitCast(WordTag(), hn::LoadU(FloatTag(), at));
}
HWY_INLINE Words broadcastWord(const float* at) {
    return hn::Set(WordTag(), std::bit_cast<std::int32_t>(*at));
}

/// Adds the four products of bytes in each word. Highway 1.0 has no name for these instructions. Without a `Dot`
/// product instruction, two sums are left in a word's halves.
template <bool Dot>
HWY_INLINE Words addProducts(Words a, Words b, Words sums) {
#if HWY_TARGET == HWY_AVX3
    if constexpr (Dot) // in assembly, since Highway 1.0's own target for it enables the wrong extension
        asm("vpdpbusd %2, %1, %0" : "+v"(sums.raw) : "v"(a.raw), "v"(b.raw));
    else
        sums.raw = _mm512_add_epi16(sums.raw, _mm512_maddubs_epi16(a.raw, b.raw));
    return sums;
#elif HWY_TARGET == HWY_AVX2
    return Words{_mm256_add_epi16(sums.raw, _mm256_maddubs_epi16(a.raw, b.raw))};
#elif HWY_TARGET == HWY_SSE4
    return Words{_mm_add_epi16(sums.raw, _mm_maddubs_epi16(a.raw, b.raw))};
#elif (HWY_TARGET & DRIFTMAP_NEON_TARGETS) && defined(__ARM_FEATURE_DOTPROD)
    return Words(vdotq_s32(sums.raw, vreinterpretq_s8_s32(a.raw), vreinterpretq_s8_s32(b.raw)));
#elif (HWY_TARGET & DRIFTMAP_NEON_TARGETS) && HWY_ARCH_ARM_A64
    const int8x16_t left = vreinterpretq_s8_s32(a.raw);
    const int8x16_t right = vreinterpretq_s8_s32(b.raw);
    const int16x8_t pairs = vpaddq_s16(vmull_s8(vget_low_s8(left), vget_low_s8(right)), vmull_high_s8(left, right));
    return Words(vreinterpretq_s32_s16(vaddq_s16(vreinterpretq_s16_s32(sums.raw), pairs)));
#else
    const Words byte = hn::Set(WordTag(), 0xFF);
    for (int shift = 0; shift < 32; shift += 8)
        sums = sums + (hn::ShiftRightSame(a, shift) & byte) * (hn::ShiftRightSame(b, shift) & byte);
    return sums & hn::Set(WordTag(), 0xFFFF);
#endif
}

/// Leaves each word's total in its lower half.
template <bool Dot>
HWY_INLINE Words folded(Words sums) {
    return Dot ? sums : sums + hn::ShiftRight<16>(sums);
}

#if (HWY_TARGET & DRIFTMAP_NEON_TARGETS) && defined(__ARM_FEATURE_DOTPROD)
constexpr bool alwaysHasDot = true;
#else
constexpr bool alwaysHasDot = false;
#endif

/// Calls `kernel` with whether this processor has a dot product of bytes, as a type.
template <typename Kernel>
HWY_INLINE void withBestProducts(const Kernel& kernel) {
#if HWY_TARGET == HWY_AVX3
    static const bool hasVnni = (hwy::SupportedTargets() & HWY_AVX3_DL) != 0;
    if (hasVnni)
        return kernel(std::true_type());
#endif
    kernel(std::bool_constant<alwaysHasDot>());
}

/// From the products of the stored bytes, and the headers. A pair's result is the same whichever row comes first.
HWY_INLINE Floats distancesOf(Words products, const float* record, Floats scales, Floats squares, Words offsets) {
    const FloatTag d;
    const Words doubled = hn::ShiftRight<15>(hn::ShiftLeft<16>(products + offsets + broadcastWord(record + Offset)));
    return hn::NegMulAdd(hn::Set(d, record[Scale]) * scales, hn::ConvertTo(d, doubled),
                         hn::Set(d, record[Square]) + squares);
}

/// `Rows` records against one panel, with all the running sums in registers.
template <bool Dot, std::size_t Rows>
HWY_INLINE void roundedTile(const Matrix& records, const Index* listed, const float* panel, float* out) {
    const FloatTag d;
    const float* rows[Rows];
    for (std::size_t r = 0; r < Rows; ++r)
        rows[r] = records.row(listed[r]);
    const std::size_t end = HeaderWords + (std::size_t{std::bit_cast<std::uint32_t>(rows[0][Columns])} + 3) / 4;
    for (std::size_t lane = 0; lane < Panels::width; lane += 2 * lanes) {
        Words low[Rows];
        Words high[Rows];
#pragma GCC unroll 12
        for (std::size_t r = 0; r < Rows; ++r)
            low[r] = high[r] = hn::Zero(WordTag());
        for (std::size_t k = HeaderWords; k < end; ++k) {
            const Words first = loadWords(panel + k * Panels::width + lane);
            const Words second = loadWords(panel + k * Panels::width + lane + lanes);
#pragma GCC unroll 12
            for (std::size_t r = 0; r < Rows; ++r) {
                const Words word = broadcastWord(rows[r] + k);
                low[r] = addProducts<Dot>(first, word, low[r]);
                high[r] = addProducts<Dot>(second, word, high[r]);
            }
        }
        const auto finish = [&](Words sums, std::size_t r, std::size_t at) HWY_ATTR {
            const auto field = [&](Field which) { return panel + which * Panels::width + at; };
            hn::StoreU(distancesOf(folded<Dot>(sums), rows[r], hn::LoadU(d, field(Scale)), hn::LoadU(d, field(Square)),
                                   loadWords(field(Offset))),
                       d, out + r * Panels::width + at);
        };
#pragma GCC unroll 12
        for (std::size_t r = 0; r < Rows; ++r) {
            finish(low[r], r, lane);
            finish(high[r], r, lane + lanes);
        }
    }
}

template <bool Dot, std::size_t Together>
HWY_INLINE void roundedAgainstSome(const float* record, const Matrix& records, const Index* listed, float* out) {
    const FloatTag d;
    const float* others[Together];
    Words sums[Together];
    constexpr std::size_t start = HeaderWords / lanes * lanes;
    const Words head = hn::IfThenZeroElse(hn::FirstN(WordTag(), HeaderWords - start), loadWords(record + start));
#pragma GCC unroll 4
    for (std::size_t r = 0; r < Together; ++r) {
        others[r] = records.row(listed[r]);
        sums[r] = addProducts<Dot>(head, loadWords(others[r] + start), hn::Zero(WordTag()));
    }
    for (std::size_t k = start + lanes; k < records.columns(); k += lanes) {
        const Words own = loadWords(record + k);
#pragma GCC unroll 4
        for (std::size_t r = 0; r < Together; ++r)
            sums[r] = addProducts<Dot>(own, loadWords(others[r] + k), sums[r]);
    }
#pragma GCC unroll 4
    for (std::size_t r = 0; r < Together; ++r)
        out[r] = hn::GetLane(distancesOf(hn::SumOfLanes(WordTag(), folded<Dot>(sums[r])), record,
                                         hn::Set(d, others[r][Scale]), hn::Set(d, others[r][Square]),
                                         broadcastWord(others[r] + Offset)));
}

} // namespace

void roundedAgainstPanelKernel(const Matrix& records, std::span<const Index> listed, const float* panel, float* out) {
    constexpr std::size_t tall = lanes == 16 ? 8 : 4; // as many as the registers hold
    withBestProducts([&](auto dot) HWY_ATTR {
        std::size_t r = 0;
        for (; r + tall <= listed.size(); r += tall)
            roundedTile<decltype(dot)::value, tall>(records, &listed[r], panel, out + r * Panels::width);
        for (; r + 3 <= listed.size(); r += 3)
            roundedTile<decltype(dot)::value, 3>(records, &listed[r], panel, out + r * Panels::width);
        for (; r < listed.size(); ++r)
            roundedTile<decltype(dot)::value, 1>(records, &listed[r], panel, out + r * Panels::width);
    });
}

void roundedAgainstRowsKernel(const float* record, const Matrix& records, std::span<const Index> listed, float* out) {
    withBestProducts([&](auto dot) HWY_ATTR {
        std::size_t r = 0;
        for (; r + 4 <= listed.size(); r += 4)
            roundedAgainstSome<decltype(dot)::value, 4>(record, records, &listed[r], out + r);
        for (; r < listed.size(); ++r)
            roundedAgainstSome<decltype(dot)::value, 1>(record, records, &listed[r], out + r);
    });
}

float roundRowKernel(std::span<const float> row, const float* center, float* record) {
    constexpr float longest = 179; // which leaves room for rounding
    constexpr float largestEntry = storedZero - 1;
    const std::size_t columns = row.size();
    float squares = 0;
    std::int32_t largestBits = 0; // sizes rank as their bits do, and Clang vectorizes no maximum of floats
#pragma omp simd reduction(+ : squares) reduction(max : largestBits)
    for (std::size_t j = 0; j < columns; ++j) {
        const float size = std::abs(row[j] - center[j]);
        squares += size * size;
        const auto bits = std::bit_cast<std::int32_t>(size);
        largestBits = bits > largestBits ? bits : largestBits;
    }
    const auto largest = std::bit_cast<float>(largestBits);
    auto* const bytes = reinterpret_cast<std::uint8_t*>(record + HeaderWords);
    for (float scale = std::max({std::sqrt(squares) / longest, largest / largestEntry, 1e-30F}); std::isfinite(scale);
         scale *= 1.1F) {
        const float inverse = 1 / scale;
        int sum = 0;
        int length = 0;
        float error = 0;
#pragma omp simd reduction(+ : sum, length, error)
        for (std::size_t j = 0; j < columns; ++j) {
            const float scaled = (row[j] - center[j]) * inverse;
            const int entry = int(scaled + (storedZero + 0.5F)) - storedZero;
            bytes[j] = std::uint8_t(entry + storedZero);
            sum += entry;
            length += entry * entry;
            error += (scaled - float(entry)) * (scaled - float(entry));
        }
        if (length > INT16_MAX)
            continue;
        record[Scale] = scale;
        record[Square] = scale * scale * (float(length) - error);
        const std::size_t added = std::size_t(sum) * storedZero + columns * (storedZero * storedZero / 2);
        record[Offset] = std::bit_cast<float>(std::uint32_t(-added & 0xFFFF));
        record[Columns] = std::bit_cast<float>(std::uint32_t(columns));
        return scale * scale * (error + float(length) * 1e-6F); // with what the floats of a distance may lose
    }
    return NAN;
}

void addRoundedRowKernel(const float* record, float* sum) {
    const auto* const bytes = reinterpret_cast<const std::uint8_t*>(record + HeaderWords);
    const std::size_t count = roundedColumns(record);
    const float scale = record[Scale];
#pragma omp simd
    for (std::size_t j = 0; j < count; ++j)
        sum[j] += scale * float(bytes[j] - storedZero);
}

} // namespace driftmap::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace driftmap {

HWY_EXPORT(roundRowKernel);
HWY_EXPORT(addRoundedRowKernel);
HWY_EXPORT(roundedAgainstPanelKernel);
HWY_EXPORT(roundedAgainstRowsKernel);

std::size_t roundedWidth(std::size_t columns) {
    constexpr std::size_t cacheLineWords = 16;
    const std::size_t words = HWY_NAMESPACE::HeaderWords + (columns + 3) / 4;
    return (words + cacheLineWords - 1) / cacheLineWords * cacheLineWords;
}

std::size_t roundedColumns(const float* record) {
    return std::bit_cast<std::uint32_t>(record[HWY_NAMESPACE::Columns]);
}

float roundRow(std::span<const float> row, const float* center, float* record) {
    const float error = HWY_DYNAMIC_DISPATCH(roundRowKernel)(row, center, record);
    if (!std::isnan(error))
        return error;
    requireMappedFilesUnchanged(); // since prepared rows are finite, unless their file has been written to
    throw InputError("A row has a value that is not finite.");
}

void addRoundedRow(const float* record, float* sum) {
    HWY_DYNAMIC_DISPATCH(addRoundedRowKernel)(record, sum);
}

void roundedAgainstPanel(const Matrix& records, std::span<const Index> listed, const float* panel, float* out) {
    HWY_DYNAMIC_DISPATCH(roundedAgainstPanelKernel)(records, listed, panel, out);
}

void roundedAgainstRows(const float* record, const Matrix& records, std::span<const Index> listed, float* out) {
    HWY_DYNAMIC_DISPATCH(roundedAgainstRowsKernel)(record, records, listed, out);
}

} // namespace driftmap
#endif
