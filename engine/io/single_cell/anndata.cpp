#include "engine/io/single_cell/anndata.h"

#include "engine/core/limits.h"
#include "engine/io/single_cell/hdf5.h"
#include "engine/io/single_cell/ten_x.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {

namespace {

std::string textOf(const Hdf5& node, const std::string& attribute) {
    const std::vector<std::string> texts =
        node.hasAttribute(attribute) ? node.attribute(attribute).texts() : std::vector<std::string>();
    return texts.empty() ? "" : texts[0];
}

SparseRows readCompressed(const Hdf5& group, std::size_t lists, std::size_t length, const Progress& progress) {
    SparseRows sparse{group["indptr"].numbers<std::size_t>(), group["indices"].numbers<Index>(progress.part(0, 0.5)),
                      group["data"].numbers<float>(progress.part(0.5, 1))};
    if (!sparse.isWellFormed(length) || sparse.size() != lists)
        group.fail("is a sparse matrix whose indices do not fit its shape.");
    return sparse;
}

Table readMatrix(const Hdf5& node, const std::string& path, const Progress& progress) {
    const char* shapeName = node.hasAttribute("shape") ? "shape" : "h5sparse_shape";
    const std::vector<std::size_t> shape =
        node.isGroup() ? node.attribute(shapeName).numbers<std::size_t>() : node.shape();
    if (shape.size() != 2)
        node.fail("is not a matrix.");
    const std::size_t rows = shape[0];
    const std::size_t columns = shape[1];
    requireShape(rows, columns, path);
    if (!node.isGroup()) {
        requireDense(rows, columns, path);
        Matrix features(rows, columns);
        node.read(features.values(), progress);
        return tableOfNumbers(std::move(features));
    }
    if (!(textOf(node, "encoding-type") + textOf(node, "h5sparse_format")).starts_with("csc"))
        return tableOfNumbers(readCompressed(node, rows, columns, progress), columns);
    const SparseRows byColumn = readCompressed(node, columns, rows, progress);
    const auto entries = [&](const auto& add) {
        for (std::size_t j = 0; j < columns; ++j) {
            progress.check();
            for (std::size_t e = byColumn.offsets[j]; e < byColumn.offsets[j + 1]; ++e)
                add(byColumn.targets[e], j, byColumn.weights[e]);
        }
    };
    return tableOfNumbers(collectLists(rows, entries), columns);
}

/// A column of a data frame: plain, categorical, or with a mask of what is missing.
std::vector<std::string> readColumn(const Hdf5& frame, const std::string& name, std::size_t rows) {
    const Hdf5 node = frame[name];
    const bool olderCategories = frame.has("__categories") && frame["__categories"].has(name);
    std::vector<std::string> cells;
    if (node.has("codes") || olderCategories) {
        const Hdf5 listed = olderCategories ? frame["__categories"][name] : node["categories"];
        const std::vector<std::string> categories = (listed.has("values") ? listed["values"] : listed).texts();
        for (const Index code : (olderCategories ? node : node["codes"]).numbers<Index>())
            cells.push_back(code < categories.size() ? categories[code] : "");
    } else if (node.has("mask")) {
        cells = node["values"].texts();
        const std::vector<double> mask = node["mask"].numbers<double>();
        for (std::size_t i = 0; i < std::min(cells.size(), mask.size()); ++i)
            cells[i] = mask[i] != 0 ? "" : cells[i];
    } else {
        cells = node.texts();
    }
    if (cells.size() != rows)
        node.fail(fmt::format("has {}, but the matrix has {}.", counted(cells.size(), "value"), grouped(rows)));
    return cells;
}

void addObservations(Table& table, const Hdf5& obs) {
    std::vector<Column> columns{{"cell", Role::Id, readColumn(obs, textOf(obs, "_index"), table.rows)}};
    for (const std::string& name :
         obs.hasAttribute("column-order") ? obs.attribute("column-order").texts() : std::vector<std::string>())
        columns.push_back({name, Role::Label, readColumn(obs, name, table.rows)});
    table.columns.insert(table.columns.begin(), columns.begin(), columns.end());
    makeNamesUnique(table.columns);
}

Table readCellRanger(const Hdf5& matrix, const std::string& path, const Progress& progress) {
    const std::vector<std::string> names = matrix["features"]["name"].texts();
    Column barcodes{"barcode", Role::Id, matrix["barcodes"].texts()};
    requireShape(barcodes.cells.size(), names.size(), path);
    Table table = tableOfNumbers(readCompressed(matrix, barcodes.cells.size(), names.size(), progress), names.size());
    nameGenes(table, names, readColumn(matrix["features"], "feature_type", names.size()));
    table.columns.insert(table.columns.begin(), std::move(barcodes));
    table.detected = {{"format", "10x Genomics"}};
    return table;
}

} // namespace

Table readAnnData(const std::string& path, const std::string& matrix, const Progress& progress) {
    const Hdf5 file(path);
    if (file.has("matrix") && file["matrix"].has("barcodes"))
        return readCellRanger(file["matrix"], path, progress);
    if (!file.has("obs"))
        file.fail("is HDF5, but neither AnnData nor 10x Genomics data. Save its table as .h5ad, .npy or CSV.");
    if (!file["obs"].isGroup())
        file.fail("is from anndata 0.6 or older. Read it and write it again with a newer anndata.");
    std::vector<std::pair<std::string, std::string>> places; // each matrix's name, and its group
    if (file.has("X"))
        places.emplace_back("X", "");
    for (const char* group : {"obsm", "layers"})
        for (const std::string& name : file.has(group) ? file[group].members() : std::vector<std::string>())
            places.emplace_back(name, group);
    if (file.has("raw") && file["raw"].has("X"))
        places.emplace_back("raw", "raw");
    std::vector<std::string> names;
    for (const auto& place : places)
        names.push_back(place.first);
    const auto found = std::ranges::find_if(places, [&](const auto& place) {
        return matrix.empty() || matrix == place.first || matrix == place.second + '/' + place.first;
    });
    if (found == places.end())
        file.fail(
            fmt::format("has no matrix {}. It has: {}.", excerpt(matrix.empty() ? "X" : matrix), listed(names, 20)));

    const auto& [name, group] = *found;
    Table table = readMatrix(group.empty() ? file["X"] : file[group][group == "raw" ? "X" : name], path, progress);
    if (const Hdf5 owner = group == "raw" ? file["raw"] : file; group != "obsm" && owner.has("var")) {
        nameGenes(table, readColumn(owner["var"], textOf(owner["var"], "_index"), table.columns.size()), {});
    } else {
        for (Column& column : table.columns)
            column.name = name + '_' + column.name.substr(1);
    }
    table.oneUnit = true;
    addObservations(table, file["obs"]);
    table.detected = {{"format", "AnnData"}, {"matrix", name}, {"matrices", fmt::format("{}", fmt::join(names, ", "))}};
    return table;
}

} // namespace driftmap
