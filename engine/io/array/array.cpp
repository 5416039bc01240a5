#include "engine/io/array/array.h"

#include "engine/core/error.h"
#include "engine/core/limits.h"

#include <bit>
#include <charconv>
#include <fmt/format.h>

namespace driftmap {

namespace {

double halfToDouble(std::uint64_t bits) {
    const int exponent = static_cast<int>(bits >> 10) & 31;
    const auto fraction = static_cast<double>(bits & 1023);
    const double size = exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(fraction + 1024, exponent - 25);
    if (exponent == 31)
        return std::nan("");
    return (bits >> 15) != 0 ? -size : size;
}

double decodeItem(const char* item, const ArrayHeader& header) {
    std::uint64_t bits = 0;
    for (std::size_t b = 0; b < header.itemSize; ++b)
        bits = bits << 8 | static_cast<unsigned char>(item[header.bigEndian ? b : header.itemSize - 1 - b]);
    if (header.kind == 'u')
        return static_cast<double>(bits);
    if (header.kind == 'i') {
        const std::size_t unused = 64 - 8 * header.itemSize;
        return static_cast<double>(static_cast<std::int64_t>(bits << unused) >> unused);
    }
    if (header.itemSize == 2)
        return halfToDouble(bits);
    return header.itemSize == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits)) : std::bit_cast<double>(bits);
}

/// What follows `key:` in the text of a Python dictionary.
std::string_view valueOf(std::string_view dictionary, std::string_view key) {
    const std::size_t colon = dictionary.find(':', dictionary.find(key));
    return colon == std::string_view::npos ? "" : trimmed(dictionary.substr(colon + 1));
}

/// From "60000, 784", or "178," for one axis.
std::vector<std::size_t> parseShape(std::string_view list, const std::string& path) {
    std::vector<std::size_t> shape;
    for (list = trimmed(list); !list.empty();) {
        std::size_t size = 0;
        if (std::from_chars(list.data(), list.data() + list.size(), size).ec != std::errc())
            throw InputError(fmt::format("{}: the shape in the .npy header is damaged.", path));
        shape.push_back(size);
        const std::size_t comma = list.find(',');
        list = comma == std::string_view::npos ? "" : trimmed(list.substr(comma + 1));
    }
    return shape;
}

struct IdxType {
    char code; // the header's third byte
    char kind;
    std::size_t itemSize;
};

constexpr IdxType idxTypes[] = {{0x08, 'u', 1}, {0x09, 'i', 1}, {0x0B, 'i', 2},
                                {0x0C, 'i', 4}, {0x0D, 'f', 4}, {0x0E, 'f', 8}};

ArrayHeader parseNpyHeader(std::string_view dictionary, const std::string& path) {
    ArrayHeader header;
    const std::string_view type = valueOf(dictionary, "descr"); // such as '<f4'
    std::string_view shape = valueOf(dictionary, "shape");
    if (type.size() < 5 || !shape.starts_with('(') || shape.find(')') == std::string_view::npos)
        throw InputError(fmt::format("{}: the .npy header is damaged.", path));
    header.bigEndian = type[1] == '>';
    header.kind = type[2] == 'b' ? 'u' : type[2];
    header.itemSize = static_cast<std::size_t>(type[3] - '0');
    header.columnMajor = valueOf(dictionary, "fortran_order").starts_with("True");
    const bool known = header.kind == 'u' || header.kind == 'i' || (header.kind == 'f' && header.itemSize > 1);
    if (type[0] != type[4] || !known || header.itemSize > 8 || !std::has_single_bit(header.itemSize))
        throw InputError(fmt::format("{}: the array holds {}, not plain numbers. Save it with .astype(\"float32\").",
                                     path, excerpt(type.substr(0, type.find(',')))));
    header.shape = parseShape(shape.substr(1, shape.find(')') - 1), path);
    return header;
}

} // namespace

Table readArray(InputFile& file, const ArrayHeader& header, const Progress& progress) {
    if (header.shape.empty())
        throw InputError(fmt::format("{} holds a single number, not a table.", file.path()));
    const std::size_t rows = header.shape[0];
    if (rows == 0)
        throw InputError(fmt::format("{} has 0 rows of data.", file.path()));
    std::size_t columns = 1;
    for (const std::size_t size : std::span(header.shape).subspan(1)) {
        requireShape(rows, size, file.path());
        columns *= size;
        requireShape(rows, columns, file.path());
    }
    requireShape(rows, columns, file.path());
    const std::size_t bytes = rows * columns * header.itemSize;
    const auto requireBytes = [&](std::size_t found) {
        if (found < bytes)
            throw InputError(fmt::format("{} is cut short: its header promises {} × {} numbers in {}, and {} follow.",
                                         file.path(), grouped(rows), grouped(columns), counted(bytes, "byte"),
                                         grouped(found)));
    };
    requireBytes(file.remaining().value_or(bytes));
    requireDense(rows, columns, file.path());

    if (header.kind == 'f' && header.itemSize == sizeof(float) && !header.bigEndian && !header.columnMajor) {
        Matrix features(rows, columns);
        requireBytes(file.read({reinterpret_cast<char*>(features.row(0)), bytes}, progress));
        Table table = tableOfNumbers(std::move(features));
        table.oneUnit = header.shape.size() > 2;
        return table;
    }
    const std::string data = file.readAll(progress.part(0, 0.5));
    requireBytes(data.size());
    const auto value = [&](std::size_t i, std::size_t j) {
        return decodeItem(&data[(header.columnMajor ? j * rows + i : i * columns + j) * header.itemSize], header);
    };
    Table table = tableOfNumbers(rows, columns, value, progress.part(0.5, 1));
    table.oneUnit = header.shape.size() > 2;
    return table;
}

bool isIdx(std::string_view start) {
    if (start.size() < 4 || start[0] != 0 || start[1] != 0)
        return false;
    const char axes = start[3];
    return std::ranges::find(idxTypes, start[2], &IdxType::code) != std::end(idxTypes) && axes >= 1 && axes <= 8;
}

Table readIdx(InputFile& file, const Progress& progress) {
    const std::string_view start = file.peek(4);
    std::string text(isIdx(start) ? 4 + 4 * std::size_t(start[3]) : 0, '\0');
    if (text.empty() || file.read(text) < text.size())
        throw InputError(fmt::format("{}: the IDX header is damaged or cut short.", file.path()));
    const IdxType& type = *std::ranges::find(idxTypes, text[2], &IdxType::code);
    ArrayHeader header{.kind = type.kind, .itemSize = type.itemSize, .bigEndian = true, .shape = {}};
    const ArrayHeader sizeField{.kind = 'u', .itemSize = 4, .bigEndian = true, .shape = {}};
    for (std::size_t at = 4; at < text.size(); at += sizeField.itemSize)
        header.shape.push_back(std::size_t(decodeItem(&text[at], sizeField)));
    return readArray(file, header, progress);
}

Table readNpy(InputFile& file, const Progress& progress) {
    const std::string_view start = file.peek(12);
    if (start.size() < 12 || !start.starts_with("\x93NUMPY") || start[6] < 1 || start[6] > 3)
        throw InputError(fmt::format("{} does not start as a .npy file of version 1 to 3 does.", file.path()));
    const ArrayHeader lengthField{.kind = 'u', .itemSize = start[6] == 1 ? 2U : 4U, .shape = {}};
    const auto length = static_cast<std::size_t>(decodeItem(&start[8], lengthField));
    std::string text(std::min(length, maxFieldBytes) + 8 + lengthField.itemSize, '\0');
    if (length > maxFieldBytes || file.read(text) < text.size())
        throw InputError(fmt::format("{}: the .npy header is damaged or cut short.", file.path()));
    return readArray(file, parseNpyHeader(std::string_view(text).substr(8 + lengthField.itemSize), file.path()),
                     progress);
}

} // namespace driftmap
