#include "engine/formats/array/array.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/formats/stream/bytes.h"
#include "engine/formats/stream/encoding.h"

#include <bit>
#include <charconv>
#include <fmt/format.h>
#include <numeric>

namespace driftmap {

namespace {

double decodeItem(const char* item, const ArrayHeader& header) {
    const std::uint64_t bits = unsignedOf({item, header.itemSize}, header.bigEndian);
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

/// From the place of a feature in a row to its place in Fortran's order, in which the first axis runs fastest.
std::vector<std::size_t> fortranPlaces(std::span<const std::size_t> shape) {
    std::vector<std::size_t> places{0};
    std::size_t stride = shape[0];
    for (const std::size_t size : shape.subspan(1)) {
        std::vector<std::size_t> finer;
        for (const std::size_t place : places)
            for (std::size_t k = 0; k < size; ++k)
                finer.push_back(place + k * stride);
        places = std::move(finer);
        stride *= size;
    }
    return places;
}

std::string textOfItem(std::string_view item, const ArrayHeader& header) {
    if (header.kind == 'S')
        return std::string(item.substr(0, item.find('\0')));
    if (header.kind == 'U') {
        std::string text;
        for (; !item.empty() && unsignedOf(item.substr(0, 4), false) != 0; item.remove_prefix(4))
            appendUtf8(text, char32_t(unsignedOf(item.substr(0, 4), header.bigEndian)));
        return text;
    }
    const double value = decodeItem(item.data(), header);
    if (header.kind == 'f')
        return std::isnan(value)      ? ""
               : header.itemSize == 8 ? fmt::format("{}", value)
                                      : fmt::format("{}", float(value));
    const std::uint64_t bits = unsignedOf(item, header.bigEndian);
    return value >= 0 ? std::to_string(bits)
                      : std::to_string(header.itemSize == 8 ? std::int64_t(bits) : std::int64_t(value));
}

/// The bytes of all items of an array with at most one axis longer than 1.
std::string readList(InputFile& file, const ArrayHeader& header) {
    if (!header.isList())
        throw InputError(fmt::format("{} has {} axes, where a list with one value for each row should be.", file.path(),
                                     header.shape.size()));
    std::string data = file.readAll();
    const std::size_t count = header.shape.empty()                  ? 1
                              : std::ranges::min(header.shape) == 0 ? 0
                                                                    : std::ranges::max(header.shape);
    if (data.size() / header.itemSize < count)
        throw InputError(fmt::format("{} is cut short.", file.path()));
    data.resize(count * header.itemSize);
    return data;
}

/// Empty if they have to be read.
Matrix mappedFloats(const InputFile& file, std::size_t rows, std::size_t columns) {
    const auto [mapped, bytes] = file.mapRemaining();
    if (!mapped || reinterpret_cast<std::uintptr_t>(bytes.data()) % alignof(float) != 0)
        return {};
    return Matrix::borrowing({reinterpret_cast<const float*>(bytes.data()), rows * columns}, columns, mapped);
}

void requireNumbers(const ArrayHeader& header, const std::string& path) {
    if (!header.holdsNumbers())
        throw InputError(fmt::format("{}: the array holds {}, not plain numbers. Save it with .astype(\"float32\").",
                                     path, excerpt(header.type)));
}

} // namespace

double halfToDouble(std::uint64_t bits) {
    const int exponent = static_cast<int>(bits >> 10) & 31;
    const auto fraction = static_cast<double>(bits & 1023);
    const double size = exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(fraction + 1024, exponent - 25);
    if (exponent == 31)
        return std::nan("");
    return (bits >> 15) != 0 ? -size : size;
}

bool ArrayHeader::holdsNumbers() const {
    return (kind == 'u' || kind == 'i' || (kind == 'f' && itemSize > 1)) && itemSize <= 8 &&
           std::has_single_bit(itemSize);
}

bool ArrayHeader::isList() const {
    return std::ranges::count_if(shape, [](std::size_t size) { return size > 1; }) <= 1;
}

double ArrayHeader::values() const {
    return std::accumulate(shape.begin(), shape.end(), 1.0,
                           [](double product, std::size_t size) { return product * double(size); });
}

std::pair<std::size_t, std::size_t> ArrayHeader::tableShape(const std::string& path) const {
    if (shape.empty())
        throw InputError(fmt::format("{} holds a single number, not a table.", path));
    const std::size_t rows = shape[0];
    if (rows == 0)
        throw InputError(fmt::format("{} has 0 rows of data.", path));
    std::size_t columns = 1;
    for (const std::size_t size : std::span(shape).subspan(1)) {
        requireShape(rows, size, path);
        columns *= size;
        requireShape(rows, columns, path);
    }
    requireShape(rows, columns, path);
    return {rows, columns};
}

Table readArray(InputFile& file, const ArrayHeader& header, const Progress& progress) {
    requireNumbers(header, file.path());
    const std::pair<std::size_t, std::size_t> shape = header.tableShape(file.path());
    const std::size_t rows = shape.first;
    const std::size_t columns = shape.second;
    const std::size_t bytes = rows * columns * header.itemSize;
    const auto requireBytes = [&](std::size_t found) {
        if (found < bytes)
            throw InputError(fmt::format("{} is cut short: its header promises {} × {} numbers in {}, and {} follow.",
                                         file.path(), grouped(rows), grouped(columns), counted(bytes, "byte"),
                                         grouped(found)));
    };
    requireBytes(file.remaining().value_or(bytes));
    if (header.kind == 'f' && header.itemSize == sizeof(float) && !header.bigEndian && !header.columnMajor) {
        Matrix features = mappedFloats(file, rows, columns);
        if (features.rows() == 0) {
            requireDense(rows, columns, file.path());
            features = Matrix(rows, columns);
            requireBytes(file.read({reinterpret_cast<char*>(features.row(0)), bytes}, progress));
        }
        Table table = tableOfNumbers(std::move(features));
        table.oneUnit = header.shape.size() > 2;
        return table;
    }
    requireDense(rows, columns, file.path());
    const std::string data = file.readAll(progress.part(0, 0.5));
    requireBytes(data.size());
    const std::vector<std::size_t> places =
        header.columnMajor ? fortranPlaces(header.shape) : std::vector<std::size_t>();
    const auto value = [&](std::size_t i, std::size_t j) {
        if (!header.columnMajor)
            return decodeItem(&data[(i * columns + j) * header.itemSize], header);
        return decodeItem(&data[(i + places[j]) * header.itemSize], header);
    };
    Table table =
        tableOfNumbers(rows, columns, value, progress.part(0.5, 1),
                       header.kind == 'f' && header.itemSize <= sizeof(float) ? Precision::Single : Precision::Double);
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

ArrayHeader readNpyHeader(InputFile& file) {
    const std::string_view start = file.peek(12);
    if (start.size() < 12 || !start.starts_with("\x93NUMPY") || start[6] < 1 || start[6] > 3)
        throw InputError(fmt::format("{} does not start as a .npy file of version 1 to 3 does.", file.path()));
    const ArrayHeader lengthField{.kind = 'u', .itemSize = start[6] == 1 ? 2U : 4U, .shape = {}};
    const auto length = static_cast<std::size_t>(decodeItem(&start[8], lengthField));
    std::string text(std::min(length, maxFieldBytes) + 8 + lengthField.itemSize, '\0');
    if (length > maxFieldBytes || file.read(text) < text.size())
        throw InputError(fmt::format("{}: the .npy header is damaged or cut short.", file.path()));

    const std::string_view dictionary = std::string_view(text).substr(8 + lengthField.itemSize);
    const std::string_view type = valueOf(dictionary, "descr"); // such as '<f4'
    const std::string_view shape = valueOf(dictionary, "shape");
    if (type.size() < 5 || !shape.starts_with('(') || shape.find(')') == std::string_view::npos)
        throw InputError(fmt::format("{}: the .npy header is damaged.", file.path()));
    ArrayHeader header{.kind = type[0] == '['   ? 'V'
                               : type[2] == 'b' ? 'u'
                                                : type[2],
                       .itemSize = 0,
                       .bigEndian = type[1] == '>',
                       .columnMajor = valueOf(dictionary, "fortran_order").starts_with("True"),
                       .shape = parseShape(shape.substr(1, shape.find(')') - 1), file.path()),
                       .type = std::string(type.substr(0, type.find(',')))};
    std::from_chars(&type[3], type.data() + type.size(), header.itemSize);
    // One past the limit stands for any longer text, which is refused if it is read.
    header.itemSize = std::clamp<std::size_t>(header.itemSize, 1, maxFieldBytes + 1) * (header.kind == 'U' ? 4 : 1);
    return header;
}

std::vector<std::string> readNpyCells(InputFile& file) {
    const ArrayHeader header = readNpyHeader(file);
    if (!header.holdsNumbers() && !header.holdsText())
        throw InputError(fmt::format("{}: the array holds {}, not numbers or text. Save it with .astype(str).",
                                     file.path(), excerpt(header.type)));
    if (header.itemSize / (header.kind == 'U' ? 4 : 1) > maxFieldBytes)
        throw InputError(Place{file.path()},
                         fmt::format("its texts are longer than the limit for one cell, which is {}.",
                                     counted(maxFieldBytes, "byte")));
    const std::string data = readList(file, header);
    std::vector<std::string> cells;
    for (std::size_t at = 0; at < data.size(); at += header.itemSize)
        cells.push_back(textOfItem(std::string_view(data).substr(at, header.itemSize), header));
    return cells;
}

std::vector<double> readNpyNumbers(InputFile& file) {
    const ArrayHeader header = readNpyHeader(file);
    requireNumbers(header, file.path());
    const std::string data = readList(file, header);
    std::vector<double> numbers(data.size() / header.itemSize);
    for (std::size_t i = 0; i < numbers.size(); ++i)
        numbers[i] = decodeItem(&data[i * header.itemSize], header);
    return numbers;
}

} // namespace driftmap
