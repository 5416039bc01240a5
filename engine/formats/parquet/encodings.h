// The ways in which Parquet packs a page's levels and values.
#pragma once

#include "engine/base/core/buffer.h"
#include "engine/formats/parquet/schema.h"

#include <span>

namespace driftmap {

enum class ParquetEncoding {
    Plain,
    OldDictionary = 2,
    RunLengths,
    BitPacked,
    Deltas,
    DeltaLengths,
    DeltaPrefixes,
    Dictionary,
    SplitStreams
};

/// Fills `out` from runs and bit-packed groups of numbers of `bits` bits.
void decodeRuns(std::string_view bytes, unsigned bits, std::span<std::uint32_t> out);

/// Values as they are stored, before they are given a meaning.
struct StoredValues {
    std::string_view fixed;              ///< one after another, if they have a width. A truth value takes one byte
    std::vector<std::string_view> texts; ///< if they have none
    std::vector<char> storage;           ///< what those point into, unless it is the page
};

/// For any encoding but a dictionary's.
StoredValues decodeValues(std::string_view page, ParquetEncoding encoding, const ParquetLeaf& leaf, std::size_t count);

} // namespace driftmap
