#include "engine/formats/array/npz.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/formats/array/array.h"
#include "engine/map/interpret/names.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {

namespace {

/// The arrays of an archive. One is unpacked only as far as its header declares.
class NpzArrays {
public:
    NpzArrays(const Zip& archive, std::string path) : archive_(archive), path_(std::move(path)) {}

    ArrayHeader header(const std::string& name) const {
        InputFile start = unpack(name, headerBytes);
        return readNpyHeader(start);
    }

    InputFile open(const std::string& name) const {
        const ArrayHeader declared = header(name);
        const double bytes = declared.values() * double(declared.itemSize);
        return unpack(name, headerBytes + std::size_t(std::min(bytes, double(maxUnpackedBytes))));
    }

    std::string placeOf(const std::string& name) const { return fmt::format("{}, array {}", path_, name); }

private:
    static constexpr std::size_t headerBytes = 1 << 16;

    InputFile unpack(const std::string& name, std::size_t most) const {
        return {placeOf(name), archive_.read(name + ".npy", most)};
    }

    const Zip& archive_;
    std::string path_;
};

Table readScipyMatrix(const NpzArrays& arrays) {
    const auto numbers = [&](const char* name) {
        InputFile file = arrays.open(name);
        return readNpyNumbers(file);
    };
    const auto require = [](bool sound) {
        if (!sound)
            throw InputError("its sparse matrix has indices that do not fit its shape.");
    };
    const auto below = [&](double value, std::size_t limit) {
        require(value >= 0 && value < double(limit));
        return std::size_t(value);
    };
    InputFile formatFile = arrays.open("format");
    const std::string format = fmt::format("{}", fmt::join(readNpyCells(formatFile), ""));
    if (format != "csr" && format != "csc" && format != "coo")
        throw InputError(fmt::format("its sparse matrix is in the form {}. Save it after .tocsr().", excerpt(format)));
    const std::vector<double> shape = numbers("shape");
    require(shape.size() == 2);
    const std::size_t rows = below(shape[0], 1ULL << 60);
    const std::size_t columns = below(shape[1], 1ULL << 60);
    requireShape(rows, columns, {});
    const std::vector<double> values = numbers("data");
    requireBacked(rows, values.size(), {});

    std::vector<double> outer = format == "coo" ? numbers("row") : std::vector<double>();
    std::vector<double> inner = numbers(format == "coo" ? "col" : "indices");
    if (format != "coo") {
        const std::vector<double> offsets = numbers("indptr");
        require(std::ranges::is_sorted(offsets));
        for (std::size_t list = 1; list < offsets.size(); ++list)
            outer.resize(below(offsets[list], values.size() + 1), double(list - 1));
    }
    if (format == "csc")
        outer.swap(inner);
    require(outer.size() == values.size() && inner.size() == values.size());
    const auto entries = [&](const auto& add) {
        for (std::size_t e = 0; e < values.size(); ++e)
            add(below(outer[e], rows), below(inner[e], columns), Coding().encode(values[e]));
    };
    Table table = tableOfNumbers(collectLists(rows, entries), columns);
    table.detected = {{"format", "SciPy sparse matrix"}};
    return table;
}

} // namespace

Table readNpz(const Zip& archive, const std::string& path, const ReadOptions& options, const Progress& progress) {
    const NpzArrays stored(archive, path);
    if (archive.has("format.npy") && archive.has("shape.npy") && archive.has("data.npy") && options.matrix.empty())
        return readScipyMatrix(stored);

    std::vector<std::pair<std::string, ArrayHeader>> arrays;
    std::vector<std::string> matrices;
    std::string chosen;
    double largest = -1;
    for (std::string name : archive.names()) {
        if (!name.ends_with(".npy"))
            continue;
        name.resize(name.size() - 4);
        const ArrayHeader& header = arrays.emplace_back(name, stored.header(name)).second;
        if (header.shape.size() < 2 || !header.holdsNumbers())
            continue;
        matrices.push_back(name);
        const double size = header.values();
        if (options.matrix.empty() ? size > largest : name == options.matrix) {
            largest = size;
            chosen = name;
        }
    }
    if (chosen.empty())
        throw InputError(matrices.empty() ? "it has no array of numbers with rows and columns."
                                          : fmt::format("it has no matrix {}. It has: {}.", excerpt(options.matrix),
                                                        listed(matrices, 20)));

    const auto [rows, columns] = stored.header(chosen).tableShape(stored.placeOf(chosen));
    requireDense(rows, columns, stored.placeOf(chosen));
    InputFile file = stored.open(chosen);
    Table table = readArray(file, readNpyHeader(file), progress);
    for (const auto& [name, header] : arrays) {
        if (name == chosen || !header.isList() || header.shape.empty() || header.shape[0] != table.rows)
            continue;
        if (!header.holdsNumbers() && !header.holdsText()) {
            table.notes.emplace_back(
                fmt::format("Skipped the array {}, since it holds Python objects or records.", name));
            continue;
        }
        InputFile list = stored.open(name);
        table.addColumn(
            {name, isIdName(name) || isOneOf(name, {"ids", "names"}) ? Role::Id : Role::Label, readNpyCells(list)});
    }
    if (options.matrix.empty() && matrices.size() > 1)
        table.notes.push_back({fmt::format("Took {}, the largest of the matrices {}.", chosen, listed(matrices)),
                               {{"matrix", "", "takes another"}}});
    table.detected = {
        {"format", "NumPy archive"}, {"matrix", chosen}, {"matrices", fmt::format("{}", fmt::join(matrices, ", "))}};
    table.choices["matrix"] = matrices;
    return table;
}

} // namespace driftmap
