#include "engine/formats/parquet/thrift.h"

#include <algorithm>

namespace driftmap {

namespace {

enum class Wire { Stop, True, False, Byte, Short, Int, Long, Double, Binary, List, Set, Map, Struct };

Thrift readValue(ByteCursor& bytes, Wire type, int depth);

Thrift readElement(ByteCursor& bytes, Wire type, int depth) {
    return readValue(bytes, type == Wire::True || type == Wire::False ? Wire::Byte : type, depth);
}

void readFields(ByteCursor& bytes, Thrift& value, int depth) {
    std::int16_t id = 0;
    while (const auto header = bytes.next<std::uint8_t>()) {
        id = std::int16_t(header >> 4 == 0 ? bytes.zigzag() : id + (header >> 4));
        value.items.emplace_back(readValue(bytes, Wire(header & 15), depth)).id = id;
    }
}

Thrift readValue(ByteCursor& bytes, Wire type, int depth) {
    if (++depth > 16)
        throw InputError("its description is nested too deeply, so it is damaged.");
    Thrift value;
    switch (type) {
    case Wire::True:
    case Wire::False:
        value.number = type == Wire::True ? 1 : 0;
        break;
    case Wire::Byte:
        value.number = bytes.next<std::uint8_t>();
        break;
    case Wire::Short:
    case Wire::Int:
    case Wire::Long:
        value.number = bytes.zigzag();
        break;
    case Wire::Double:
        bytes.take(sizeof(double));
        break;
    case Wire::Binary:
        value.text = bytes.take(bytes.varint());
        break;
    case Wire::List:
    case Wire::Set: {
        const auto header = bytes.next<std::uint8_t>();
        for (std::uint64_t left = header >> 4 == 15 ? bytes.varint() : header >> 4; left > 0; --left)
            value.items.push_back(readElement(bytes, Wire(header & 15), depth));
        break;
    }
    case Wire::Map: {
        std::uint64_t left = bytes.varint();
        for (const int types = left > 0 ? bytes.next<std::uint8_t>() : 0; left > 0; --left) {
            readElement(bytes, Wire(types >> 4), depth);
            readElement(bytes, Wire(types & 15), depth);
        }
        break;
    }
    case Wire::Struct:
        readFields(bytes, value, depth);
        break;
    default:
        throw InputError("its description is damaged.");
    }
    return value;
}

} // namespace

Thrift Thrift::read(ByteCursor& bytes) {
    return readValue(bytes, Wire::Struct, 0);
}

const Thrift& Thrift::operator[](int field) const {
    static const Thrift absent;
    const auto found = std::ranges::find(items, field, &Thrift::id);
    return found == items.end() ? absent : *found;
}

std::size_t Thrift::count() const {
    if (number < 0)
        throw InputError("a size in its description is negative, so it is damaged.");
    return std::size_t(number);
}

} // namespace driftmap
