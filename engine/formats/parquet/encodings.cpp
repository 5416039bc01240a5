#include "engine/formats/parquet/encodings.h"

#include "engine/base/core/limits.h"

#include <algorithm>
#include <array>
#include <fmt/format.h>

namespace driftmap {

namespace {

/// The `bits` bits that start at bit `at`. Those past the end are zero.
std::uint64_t bitsAt(std::string_view bytes, std::size_t at, unsigned bits) {
    std::array<std::uint64_t, 2> words{}; // since up to 64 bits may begin within a byte
    if (at / 8 < bytes.size())
        std::memcpy(words.data(), &bytes[at / 8], std::min(sizeof words, bytes.size() - at / 8));
    const std::size_t shift = at % 8;
    const std::uint64_t shifted = shift == 0 ? words[0] : words[0] >> shift | words[1] << (64 - shift);
    return bits < 64 ? shifted & ((std::uint64_t{1} << bits) - 1) : shifted;
}

/// `rest` starts with the numbers, and may go on after them.
void unpackBits(std::string_view rest, unsigned bits, std::span<std::uint32_t> out) {
    const std::uint64_t mask = (std::uint64_t{1} << bits) - 1;
    const std::size_t quick = rest.size() < 8 ? 0 : std::min(out.size(), (rest.size() - 8) * 8 / std::max(bits, 1U));
    for (std::size_t i = 0, at = 0; i < quick; ++i, at += bits) {
        std::uint64_t word = 0;
        std::memcpy(&word, rest.data() + at / 8, sizeof word);
        out[i] = std::uint32_t(word >> at % 8 & mask);
    }
    for (std::size_t i = quick; i < out.size(); ++i)
        out[i] = std::uint32_t(bitsAt(rest, i * bits, bits));
}

/// Sums wrap around, as the writer's differences did.
std::vector<std::uint64_t> decodeDeltas(ByteCursor& bytes, std::size_t count) {
    const std::uint64_t blockSize = bytes.varint();
    const std::uint64_t parts = bytes.varint();
    if (parts == 0 || blockSize > 1 << 24 || blockSize < parts || blockSize / parts % 8 != 0 || bytes.varint() != count)
        throw InputError("a page of differences is damaged.");
    const std::size_t partSize = blockSize / parts;
    std::vector<std::uint64_t> values{std::uint64_t(bytes.zigzag())};
    while (values.size() < count) {
        const auto least = std::uint64_t(bytes.zigzag());
        for (const char width : bytes.take(parts)) {
            if (values.size() == count)
                break;
            const unsigned bits = static_cast<unsigned char>(width);
            if (bits > 64)
                throw InputError("a page of differences is damaged.");
            const std::size_t used = std::min(partSize, count - values.size());
            const std::string_view packed =
                bytes.take(std::max((used * bits + 7) / 8, std::min(partSize * bits / 8, bytes.rest().size())));
            for (std::size_t i = 0; i < used; ++i)
                values.push_back(values.back() + least + bitsAt(packed, i * bits, bits));
        }
    }
    values.resize(count);
    return values;
}

std::vector<std::string_view> decodeByLengths(ByteCursor& bytes, std::size_t count) {
    std::vector<std::string_view> texts;
    for (const std::uint64_t length : decodeDeltas(bytes, count))
        texts.push_back(bytes.take(std::uint32_t(length)));
    return texts;
}

void decodeByPrefixes(ByteCursor& bytes, std::size_t count, StoredValues& values) {
    const std::size_t pageSize = bytes.rest().size();
    const std::vector<std::uint64_t> prefixes = decodeDeltas(bytes, count);
    values.texts = decodeByLengths(bytes, count);
    std::size_t total = 0;
    for (std::size_t i = 0, last = 0; i < count; ++i) {
        if (std::uint32_t(prefixes[i]) > last)
            throw InputError("a page of prefixes is damaged.");
        total += last = std::uint32_t(prefixes[i]) + values.texts[i].size();
    }
    if (total > 10'000'000 + 4096 * pageSize)
        throw InputError("a page of prefixes unpacks to far more than its size.");
    requireMemory(double(total), "a page");
    values.storage.resize(total);
    char* out = values.storage.data();
    for (std::size_t i = 0; i < count; ++i) {
        char* start = out;
        if (i > 0)
            out = std::copy_n(values.texts[i - 1].data(), std::uint32_t(prefixes[i]), out);
        out = std::ranges::copy(values.texts[i], out).out;
        values.texts[i] = {start, out};
    }
}

void decodeTruths(ByteCursor& bytes, ParquetEncoding encoding, std::size_t count, StoredValues& values) {
    std::vector<std::uint32_t> truths(count);
    if (encoding == ParquetEncoding::RunLengths)
        decodeRuns(bytes.take(bytes.next<std::uint32_t>()), 1, truths);
    else
        unpackBits(bytes.take((count + 7) / 8), 1, truths);
    values.storage.assign(truths.begin(), truths.end());
}

} // namespace

void decodeRuns(std::string_view bytes, unsigned bits, std::span<std::uint32_t> out) {
    if (bits > 32)
        throw InputError("a page's runs are damaged.");
    for (ByteCursor cursor(bytes); !out.empty();) {
        const std::uint64_t header = cursor.varint();
        const std::size_t length = std::min<std::size_t>(header >> 1, out.size());
        const bool packed = (header & 1) != 0;
        const std::span run = out.first(packed ? std::min(8 * length, out.size()) : length);
        if (packed) {
            unpackBits(cursor.rest(), bits, run);
            cursor.take((run.size() * bits + 7) / 8);
        } else {
            std::ranges::fill(run, std::uint32_t(unsignedOf(cursor.take((bits + 7) / 8), false)));
        }
        out = out.subspan(run.size());
    }
}

StoredValues decodeValues(std::string_view page, ParquetEncoding encoding, const ParquetLeaf& leaf, std::size_t count) {
    using enum ParquetEncoding;
    using Stored = ParquetLeaf::Stored;
    ByteCursor bytes(page);
    StoredValues values;
    const std::size_t width = leaf.width;
    if (count == 0)
        return values;
    if (width > maxFieldBytes)
        throw UnusableColumn("it holds binary data");
    if (leaf.stored == Stored::Boolean && (encoding == Plain || encoding == RunLengths)) {
        decodeTruths(bytes, encoding, count, values);
    } else if (encoding == Plain && width > 0) {
        values.fixed = bytes.take(count * width);
        return values;
    } else if (encoding == Plain) {
        for (std::size_t i = 0; i < count; ++i)
            values.texts.push_back(bytes.take(bytes.next<std::uint32_t>()));
    } else if (encoding == SplitStreams && width > 0) {
        const std::string_view streams = bytes.take(count * width);
        values.storage.resize(streams.size());
        for (std::size_t b = 0; b < width; ++b)
            for (std::size_t i = 0; i < count; ++i)
                values.storage[i * width + b] = streams[b * count + i];
    } else if (encoding == Deltas && (leaf.stored == Stored::Int32 || leaf.stored == Stored::Int64)) {
        const std::vector<std::uint64_t> numbers = decodeDeltas(bytes, count);
        values.storage.resize(count * width);
        for (std::size_t i = 0; i < count; ++i)
            std::memcpy(&values.storage[i * width], &numbers[i], width);
    } else if (encoding == DeltaLengths && leaf.stored == Stored::Bytes) {
        values.texts = decodeByLengths(bytes, count);
    } else if (encoding == DeltaPrefixes && (leaf.stored == Stored::Bytes || leaf.stored == Stored::FixedBytes)) {
        decodeByPrefixes(bytes, count, values);
        if (width > 0 && values.storage.size() != count * width)
            throw InputError("a page of prefixes is damaged.");
    } else {
        throw UnusableColumn(fmt::format("its encoding, number {}, is unknown for its type", int(encoding)));
    }
    values.fixed = {values.storage.data(), values.storage.size()};
    return values;
}

} // namespace driftmap
