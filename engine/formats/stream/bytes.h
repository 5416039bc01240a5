// Binary data that is read in order, and never past its end.
#pragma once

#include "engine/base/core/error.h"

#include <cstdint>
#include <cstring>
#include <string_view>

namespace driftmap {

class ByteCursor {
public:
    explicit ByteCursor(std::string_view bytes) : rest_(bytes) {}

    std::string_view rest() const { return rest_; }

    std::string_view take(std::size_t count) {
        if (count > rest_.size())
            throw InputError("the data ends too early, so it is damaged or cut short.");
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(count);
        return taken;
    }

    /// In little-endian order.
    template <typename Number>
    Number next() {
        Number value{};
        std::memcpy(&value, take(sizeof value).data(), sizeof value);
        return value;
    }

    /// Seven bits in each byte, the lowest first.
    std::uint64_t varint() {
        std::uint64_t value = 0;
        for (int shift = 0; shift < 64; shift += 7) {
            const auto byte = next<std::uint8_t>();
            value |= std::uint64_t(byte & 0x7FU) << shift;
            if (byte < 0x80)
                return value;
        }
        throw InputError("a number is damaged.");
    }

    /// A varint whose lowest bit is the sign.
    std::int64_t zigzag() {
        const std::uint64_t value = varint();
        return std::int64_t(value >> 1 ^ (0 - (value & 1)));
    }

private:
    std::string_view rest_;
};

/// Of up to eight bytes.
inline std::uint64_t unsignedOf(std::string_view bytes, bool bigEndian) {
    std::uint64_t bits = 0;
    for (std::size_t b = 0; b < bytes.size(); ++b)
        bits = bits << 8 | static_cast<unsigned char>(bytes[bigEndian ? b : bytes.size() - 1 - b]);
    return bits;
}

} // namespace driftmap
