// The columns that a Parquet file's schema describes.
#pragma once

#include "engine/formats/parquet/thrift.h"

#include <string>

namespace driftmap {

/// Thrown for a column that is sound, but of no use. The text is a clause, such as "it holds maps".
struct UnusableColumn : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct ParquetLeaf {
    enum class Stored { Boolean, Int32, Int64, Int96, Float, Double, Bytes, FixedBytes };
    enum class Meaning { Plain, Unsigned, Decimal, Half, Date, Time, Timestamp, Uuid };

    std::string name; ///< with dots between the levels of a struct
    Stored stored = Stored::Int32;
    Meaning meaning = Meaning::Plain;
    std::size_t width = 0;        ///< of a stored value in bytes, if it is fixed
    int scale = 0;                ///< a decimal's places
    std::int64_t nanoseconds = 1; ///< in a time's unit
    unsigned definition = 0;      ///< the level of a value that is there
    unsigned repetition = 0;      ///< how many lists are around it
    unsigned element = 0;         ///< the level of definition from which a list has an element
    bool inMap = false;
    bool inUtc = false; ///< its times are instants, as opposed to readings of a clock in no known zone
};

/// In the order of a row group's chunks.
std::vector<ParquetLeaf> parquetLeaves(const Thrift& schema);

} // namespace driftmap
