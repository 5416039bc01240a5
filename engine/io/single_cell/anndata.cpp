#include "engine/io/single_cell/anndata.h"

#include "engine/core/error.h"
#include "engine/core/limits.h"
#include "engine/io/single_cell/h5_tables.h"
#include "engine/io/single_cell/ten_x.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {

namespace {

/// Each matrix's name and its place, X first.
using Matrices = std::vector<std::pair<std::string, std::vector<std::string>>>;

Matrices matricesOf(const Hdf5& file) {
    Matrices all;
    if (file.has("X"))
        all.push_back({"X", {"X"}});
    for (const char* group : {"obsm", "layers"})
        for (const std::string& name : file.has(group) ? file[group].members() : std::vector<std::string>())
            all.push_back({name, {group, name}});
    if (file.has("raw") && file["raw"].has("X"))
        all.push_back({"raw", {"raw", "X"}});
    else if (file.has("raw.X"))
        all.push_back({"raw", {"raw.X"}});
    return all;
}

Hdf5 nodeAt(const Hdf5& file, const std::vector<std::string>& place) {
    return place.size() == 1 ? file[place[0]] : file[place[0]][place[1]];
}

/// scanpy's choice, or else X, or else any that is more than a map.
Matrices::const_iterator usualMatrix(const Hdf5& file, const Matrices& all) {
    const auto isMap = [&](const Matrices::value_type& matrix) {
        const Hdf5 node = nodeAt(file, matrix.second);
        return matrix.second[0] == "obsm" && !node.isGroup() &&
               (node.claimedShape().size() != 2 || node.claimedShape()[1] <= 3);
    };
    const auto components = std::ranges::find(all, "X_pca", &Matrices::value_type::first);

    if (components != all.end() && !isMap(*components))
        return components;
    const auto other = std::ranges::find_if_not(all, isMap);
    return other != all.end() ? other : all.begin();
}

Message noteOnMatrix(const std::string& taken, const std::vector<std::string>& names) {
    if (names[0] == "X")
        return {"Took X_pca, as scanpy does.", {{"matrix", "X", "takes the genes instead"}}};
    return {fmt::format("The file has no X. Took {}, of {}.", taken, listed(names)), {{"matrix", "", "takes another"}}};
}

void addObservations(Table& table, const Hdf5& file) {
    const Hdf5 categories = file.has("uns") ? file["uns"] : file;
    std::vector<Column> columns;
    for (const std::string& name : frameColumns(file["obs"]))
        columns.push_back({columns.empty() ? "cell" : name, columns.empty() ? Role::Id : Role::Label,
                           readFrameColumn(file["obs"], name, table.rows, &categories)});
    table.columns.insert(table.columns.begin(), columns.begin(), columns.end());
    makeNamesUnique(table.columns);
}

void addLayouts(Table& table, const Hdf5& obsm) {
    for (const std::string& name : obsm.members()) {
        const Hdf5 node = obsm[name];
        if (node.isGroup() || node.holdsText() || node.holdsRecords())
            continue;
        const std::vector<std::size_t> shape = node.claimedShape();
        if (shape.size() != 2 || shape[0] != table.rows || shape[1] < 2 || shape[1] > 3)
            continue;
        const std::vector<float> values = node.numbers<float>();
        Layout layout(shape[0], int(shape[1]));
        for (std::size_t at = 0; at < values.size(); ++at)
            layout.axis(int(at % shape[1]))[at / shape[1]] = values[at];
        if (std::ranges::all_of(values, [](float value) { return std::isfinite(value); }))
            table.layouts.emplace_back(name, std::move(layout));
    }
}

Table readAnnData(const Hdf5& file, const ReadOptions& options, const Progress& progress) {
    const Matrices all = matricesOf(file);
    std::vector<std::string> names;
    for (const auto& matrix : all)
        names.push_back(matrix.first);
    const auto isWanted = [&](const auto& matrix) {
        return options.matrix == matrix.first || options.matrix == matrix.second[0] + '/' + matrix.first;
    };
    const auto found = options.matrix.empty() ? usualMatrix(file, all) : std::ranges::find_if(all, isWanted);
    if (all.empty())
        file.fail("has no matrix: neither X, nor any in obsm or layers.");
    if (found == all.end())
        file.fail(fmt::format("has no matrix {}. It has: {}.", excerpt(options.matrix), listed(names, 20)));
    const auto& [name, place] = *found;

    const Hdf5 node = nodeAt(file, place);
    Table table = readH5Matrix(node, progress);
    const Hdf5 owner = place[0] == "raw" ? file["raw"] : file;
    if (const char* genes = place[0] == "raw.X" ? "raw.var" : "var"; place[0] != "obsm" && owner.has(genes)) {
        nameGenes(table, readFrameColumn(owner[genes], frameColumns(owner[genes])[0], table.columns.size()), {});
    } else if (!isFrame(node)) {
        for (Column& column : table.columns)
            column.name = name + '_' + column.name.substr(1);
    }
    if (place[0] == "obsm" && file.has("X") && file.has("var"))
        if (const Hdf5 index = file["var"][frameColumns(file["var"])[0]]; !index.isGroup() || index.has("values"))
            table.genesInX = (index.isGroup() ? index["values"] : index).texts();
    table.oneUnit = !isFrame(node);
    addObservations(table, file);
    if (file.has("obsm"))
        addLayouts(table, file["obsm"]);
    if (options.matrix.empty() && name != "X")
        table.notes.push_back(noteOnMatrix(name, names));
    table.detected = {{"format", "AnnData"}, {"matrix", name}, {"matrices", fmt::format("{}", fmt::join(names, ", "))}};
    return table;
}

/// From version 3 on, the group is called "matrix". Before, each genome had one.
Table readCellRanger(const Hdf5& matrix, const Progress& progress) {
    const bool older = !matrix.has("features");
    const std::vector<std::string> names = (older ? matrix["gene_names"] : matrix["features"]["name"]).texts();
    Column barcodes{"barcode", Role::Id, matrix["barcodes"].texts()};
    requireShape(barcodes.cells.size(), names.size(), {});
    Table table = tableOfNumbers(readCompressed(matrix, barcodes.cells.size(), names.size(), progress), names.size());
    nameGenes(table, names,
              older ? std::vector<std::string>() : readFrameColumn(matrix["features"], "feature_type", names.size()));
    table.columns.insert(table.columns.begin(), std::move(barcodes));
    table.detected = {{"format", "10x Genomics"}};
    return table;
}

Table readCells(const Hdf5& file, const ReadOptions& options, const Progress& progress) {
    if (file.has("obs"))
        return readAnnData(file, options, progress);
    std::vector<std::string> genomes = file.members();
    std::erase_if(genomes, [&](const std::string& name) {
        return !file.has(name) || !file[name].has("barcodes") || !file[name].has("indptr");
    });
    if (genomes.empty())
        file.fail("is HDF5, but neither AnnData nor 10x Genomics data. Save its table as .h5ad, .npy or CSV.");
    const bool chosen = !options.matrix.empty() && genomes != std::vector<std::string>{"matrix"};
    if (chosen && !file.has(options.matrix))
        file.fail(fmt::format("has no genome {}. It has: {}.", excerpt(options.matrix), listed(genomes)));
    Table table = readCellRanger(file[chosen ? options.matrix : genomes[0]], progress);
    if (genomes.size() > 1 && !chosen)
        table.notes.push_back(
            {fmt::format("Took the first of the genomes {}.", listed(genomes)), {{"matrix", "", "takes another"}}});
    return table;
}

} // namespace

Table readSingleCellHdf5(const std::string& path, const ReadOptions& options, const Progress& progress) {
    Table table = inFile(path, [&] { return readCells(Hdf5(path), options, progress); });
    table.pointNoun = "cell";
    return table;
}

} // namespace driftmap
