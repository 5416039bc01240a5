// Thrift's compact protocol, in which Parquet describes itself.
#pragma once

#include "engine/formats/stream/bytes.h"

#include <vector>

namespace driftmap {

/// A value of any type. Its text points into the bytes that it was read from.
struct Thrift {
    int id = 0; ///< as a field of a struct; 0 if the value is absent
    std::int64_t number = 0;
    std::string_view text;
    std::vector<Thrift> items; ///< a struct's fields, or a list's elements

    /// Reads a struct. Throws InputError.
    static Thrift read(ByteCursor& bytes);

    /// An absent field is zero and empty.
    const Thrift& operator[](int field) const;
    bool has(int field) const { return (*this)[field].id != 0; }
    /// The number, which must not be negative.
    std::size_t count() const;
};

} // namespace driftmap
