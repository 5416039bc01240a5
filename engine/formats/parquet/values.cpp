#include "engine/formats/parquet/values.h"

#include "engine/formats/array/array.h"
#include "engine/formats/stream/encoding.h"
#include "engine/map/cells/dates.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>

namespace driftmap {

namespace {

using Meaning = ParquetLeaf::Meaning;
using Stored = ParquetLeaf::Stored;

template <typename Number>
Number storedAt(const StoredValues& stored, std::size_t i) {
    Number value{};
    std::memcpy(&value, stored.fixed.data() + i * sizeof value, sizeof value);
    return value;
}

template <typename Make>
ParquetValues madeBy(std::size_t count, const Make& make) {
    ParquetValues values;
    if constexpr (std::is_arithmetic_v<decltype(make(0))>) {
        values.numbers.resize(count);
        for (std::size_t i = 0; i < count; ++i)
            values.numbers[i] = double(make(i));
    } else {
        for (std::size_t i = 0; i < count; ++i)
            values.texts.emplace_back(make(i));
    }
    return values;
}

template <typename Whole>
ParquetValues ofWholeNumbers(const StoredValues& stored, const ParquetLeaf& leaf, std::size_t count) {
    const auto at = [&](std::size_t i) { return storedAt<Whole>(stored, i); };
    const std::int64_t perDay = 86'400'000'000'000 / leaf.nanoseconds;
    const auto withinDay = [&](std::size_t i) { return std::int64_t(at(i)) % perDay * leaf.nanoseconds; };
    switch (leaf.meaning) {
    case Meaning::Decimal:
        return madeBy(count, [&, unit = std::pow(10.0, leaf.scale)](std::size_t i) { return double(at(i)) / unit; });
    case Meaning::Date:
        return madeBy(count, [&](std::size_t i) { return isoDate(std::int64_t(at(i))); });
    case Meaning::Time:
        return madeBy(count, [&](std::size_t i) { return isoTime(withinDay(i)); });
    case Meaning::Timestamp:
        return madeBy(count, [&](std::size_t i) {
            return isoDateTime(std::int64_t(at(i)) / perDay, withinDay(i)) + (leaf.inUtc ? "+00:00" : "");
        });
    default:
        break;
    }
    ParquetValues values = madeBy(count, at);
    const auto inexact = [](double value) { return std::abs(value) >= 0x1p53; };
    if (sizeof(Whole) == 8 && leaf.repetition == 0 && std::ranges::any_of(values.numbers, inexact))
        return madeBy(count, [&](std::size_t i) { return std::to_string(at(i)); });
    return values;
}

/// Big-endian two's complement of any length.
double signedOf(std::string_view bytes) {
    const bool negative = !bytes.empty() && static_cast<unsigned char>(bytes[0]) >= 0x80;
    double size = 0;
    for (const char byte : bytes)
        size = size * 256 + static_cast<unsigned char>(negative ? ~byte : byte);
    return negative ? -size - 1 : size;
}

std::string uuidOf(std::string_view bytes) {
    std::string text;
    for (std::size_t b = 0; b < bytes.size(); ++b)
        text +=
            fmt::format("{}{:02x}", b >= 4 && b <= 10 && b % 2 == 0 ? "-" : "", static_cast<unsigned char>(bytes[b]));
    return text;
}

ParquetValues ofBytes(const StoredValues& stored, const ParquetLeaf& leaf, std::size_t count) {
    const auto at = [&](std::size_t i) {
        return leaf.width > 0 ? stored.fixed.substr(i * leaf.width, leaf.width) : stored.texts[i];
    };
    switch (leaf.meaning) {
    case Meaning::Decimal:
        return madeBy(count, [&, unit = std::pow(10.0, leaf.scale)](std::size_t i) { return signedOf(at(i)) / unit; });
    case Meaning::Half:
        return madeBy(count, [&](std::size_t i) { return halfToDouble(unsignedOf(at(i), false)); });
    case Meaning::Uuid:
        return madeBy(count, [&](std::size_t i) { return uuidOf(at(i)); });
    default:
        return madeBy(count, [&](std::size_t i) {
            if (!isUtf8(at(i)) || (leaf.width > 0 && at(i).find('\0') != std::string_view::npos))
                throw UnusableColumn("it holds binary data");
            return at(i);
        });
    }
}

} // namespace

ParquetValues interpretValues(const StoredValues& stored, const ParquetLeaf& leaf, std::size_t count) {
    const bool noSign = leaf.meaning == Meaning::Unsigned;
    switch (leaf.stored) {
    case Stored::Boolean:
        if (leaf.repetition > 0)
            return madeBy(count, [&](std::size_t i) { return stored.fixed[i]; });
        return madeBy(count, [&](std::size_t i) { return stored.fixed[i] != 0 ? "True" : "False"; });
    case Stored::Int32:
        return noSign ? ofWholeNumbers<std::uint32_t>(stored, leaf, count)
                      : ofWholeNumbers<std::int32_t>(stored, leaf, count);
    case Stored::Int64:
        return noSign ? ofWholeNumbers<std::uint64_t>(stored, leaf, count)
                      : ofWholeNumbers<std::int64_t>(stored, leaf, count);
    case Stored::Int96:
        return madeBy(count, [&](std::size_t i) {
            constexpr std::int64_t julianDayOf1970 = 2'440'588;
            ByteCursor bytes(stored.fixed.substr(12 * i));
            const auto nanoseconds = bytes.next<std::int64_t>();
            return isoDateTime(bytes.next<std::int32_t>() - julianDayOf1970, nanoseconds);
        });
    case Stored::Float:
        return madeBy(count, [&](std::size_t i) { return storedAt<float>(stored, i); });
    case Stored::Double:
        return madeBy(count, [&](std::size_t i) { return storedAt<double>(stored, i); });
    default:
        return ofBytes(stored, leaf, count);
    }
}

} // namespace driftmap
