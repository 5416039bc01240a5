#include "engine/formats/parquet/schema.h"

#include <algorithm>
#include <array>
#include <span>

namespace driftmap {

namespace {

/// The fields of a SchemaElement.
enum SchemaField {
    StoredType = 1,
    TypeLength,
    Repetition,
    FieldName,
    Children,
    ConvertedType,
    DecimalScale,
    LogicalType = 10
};

void takeConvertedType(ParquetLeaf& leaf, const Thrift& element) {
    using enum ParquetLeaf::Meaning;
    const std::int64_t type = element[ConvertedType].number;
    if (type == 5) {
        leaf.meaning = Decimal;
        leaf.scale = int(element[DecimalScale].number);
    } else if (type == 6) {
        leaf.meaning = Date;
    } else if (type >= 7 && type <= 10) {
        leaf.meaning = type <= 8 ? Time : Timestamp;
        leaf.nanoseconds = type % 2 == 1 ? 1'000'000 : 1000;
        leaf.inUtc = true;
    } else if (type >= 11 && type <= 14) {
        leaf.meaning = Unsigned;
    }
}

void takeLogicalType(ParquetLeaf& leaf, const Thrift& type) {
    using enum ParquetLeaf::Meaning;
    if (type.id == 5) {
        leaf.meaning = Decimal;
        leaf.scale = int(type[1].number);
    } else if (type.id == 6) {
        leaf.meaning = Date;
    } else if (type.id == 7 || type.id == 8) {
        leaf.meaning = type.id == 7 ? Time : Timestamp;
        leaf.nanoseconds = type[2].has(1) ? 1'000'000 : type[2].has(2) ? 1000 : 1;
        leaf.inUtc = type[1].number == 1;
    } else if (type.id == 10 && type[2].number == 0) {
        leaf.meaning = Unsigned;
    } else if (type.id == 14) {
        leaf.meaning = Uuid;
    } else if (type.id == 15 && leaf.width == 2) {
        leaf.meaning = Half;
    }
}

/// Takes one field, with all that is in it, off the flattened tree.
void takeField(std::span<const Thrift>& rest, ParquetLeaf leaf, bool inList, int depth,
               std::vector<ParquetLeaf>& leaves) {
    if (rest.empty() || depth > 64)
        throw InputError("its schema is damaged, or nested too deeply.");
    const Thrift& element = rest.front();
    rest = rest.subspan(1);
    const bool repeated = element[Repetition].number == 2;
    const std::size_t children = element[Children].count();
    if (!inList) // whose inner levels are called "list" and "element"
        leaf.name += (leaf.name.empty() ? "" : ".") + std::string(element[FieldName].text.substr(0, 1000));
    leaf.definition += element[Repetition].number != 0 ? 1 : 0;
    if (repeated) {
        ++leaf.repetition;
        leaf.element = leaf.definition;
    }
    const std::int64_t converted = element[ConvertedType].number;
    leaf.inMap |= converted == 1 || converted == 2 || element[LogicalType].has(2);
    const bool wraps = converted == 3 || element[LogicalType].has(3) || (inList && repeated && children == 1);
    for (std::size_t c = 0; c < children; ++c)
        takeField(rest, leaf, wraps, depth + 1, leaves);
    if (children > 0 || !element.has(StoredType))
        return;

    const std::array<std::size_t, 8> widths{0, 4, 8, 12, 4, 8, 0, element[TypeLength].count()};
    const std::size_t stored = element[StoredType].count();
    if (stored >= widths.size() || (stored == 7 && widths[7] == 0))
        throw InputError("its schema names an unknown type.");
    leaf.stored = ParquetLeaf::Stored(stored);
    leaf.width = widths[stored];
    takeConvertedType(leaf, element);
    for (const Thrift& type : element[LogicalType].items)
        takeLogicalType(leaf, type);
    leaves.push_back(std::move(leaf));
}

} // namespace

std::vector<ParquetLeaf> parquetLeaves(const Thrift& schema) {
    std::vector<ParquetLeaf> leaves;
    if (schema.items.empty())
        throw InputError("its schema is missing.");
    std::span<const Thrift> rest = std::span(schema.items).subspan(1);
    for (std::size_t c = 0; c < schema.items[0][Children].count(); ++c)
        takeField(rest, {}, false, 0, leaves);
    return leaves;
}

} // namespace driftmap
