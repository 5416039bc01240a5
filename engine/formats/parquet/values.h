// What a Parquet column's stored values mean.
#pragma once

#include "engine/formats/parquet/encodings.h"

namespace driftmap {

/// One of the two is empty.
struct ParquetValues {
    Buffer<double> numbers;
    std::vector<std::string> texts;

    std::size_t size() const { return numbers.size() + texts.size(); }
};

/// Dates, truth values, and whole numbers too long for a double become text.
ParquetValues interpretValues(const StoredValues& stored, const ParquetLeaf& leaf, std::size_t count);

} // namespace driftmap
