#include "engine/formats/single_cell/anndata.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/embedding/settings/table.h"
#include "engine/formats/single_cell/anndata_copy.h"
#include "engine/formats/single_cell/h5_tables.h"
#include "engine/formats/single_cell/ten_x.h"
#include "engine/map/cells/words.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <numbers>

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

/// By its name, or with its group, as in "layers/counts".
Matrices::const_iterator matrixNamed(const Matrices& all, std::string_view name) {
    return std::ranges::find_if(all, [name](const Matrices::value_type& matrix) {
        return name == matrix.first || name == matrix.second[0] + '/' + matrix.first;
    });
}

/// What scanpy's `neighbors` recorded under this name, or nothing.
std::string neighborsParameter(const Hdf5& file, const char* name) {
    Hdf5 node = file;
    for (const char* step : {"uns", "neighbors", "params", name}) {
        if (!node.has(step))
            return {};
        node = node[step];
    }
    const std::vector<std::string> values = node.isGroup() ? std::vector<std::string>() : node.texts();
    return values.size() == 1 ? values[0] : "";
}

/// So few that scanpy takes no principal components.
bool hasFewVariables(const Hdf5& file) {
    constexpr double mostUnreduced = 50;
    if (!file.has("X"))
        return false;
    const Hdf5 matrix = file["X"];
    if (!matrix.isGroup())
        return matrix.claimedShape().size() == 2 && double(matrix.claimedShape()[1]) <= mostUnreduced;
    const std::vector<double> shape =
        matrix.hasAttribute("shape") ? matrix.attribute("shape").numbers<double>() : std::vector<double>();
    return shape.size() == 2 && shape[1] <= mostUnreduced;
}

void takeDeclaredMetric(Table& table, const std::string& recorded) {
    const std::string name = recorded == "cityblock" || recorded == "l1" ? "manhattan" : recorded;
    if (name.empty() || name == "euclidean" || name == "l2")
        return;
    const std::vector<std::string_view>& known = findSetting("metric").choices;
    if (const auto found = std::ranges::find(known, name); found != known.end())
        table.declaredMetric = Metric(found - known.begin());
    table.notes.push_back(
        {fmt::format("The file's own neighbors were found under the metric {}, which {}.", excerpt(recorded),
                     table.declaredMetric ? "is the default here too" : "Driftmap lacks"),
         {{"metric", "", "chooses one"}}});
}

/// The matrix in which the file's author found the neighbors, by scanpy's rules, or nothing if the file does not say.
std::string declaredMatrix(const Hdf5& file, const Matrices& all, Notes& notes) {
    const std::string representation = neighborsParameter(file, "use_rep");
    const std::optional<std::size_t> components = parseCount(neighborsParameter(file, "n_pcs"));
    const bool takesX =
        components == 0U || ((components || !neighborsParameter(file, "n_neighbors").empty()) && hasFewVariables(file));
    if (representation.empty() && !components && !takesX)
        return {};
    std::string name = !representation.empty() ? representation : takesX ? "X" : "X_pca";
    const auto found = matrixNamed(all, name);
    if (found == all.end()) {
        if (!representation.empty())
            notes.push_back(
                {fmt::format("The file's neighbors were found in {}, which it no longer has.", excerpt(name)),
                 {{"matrix", "", "chooses among the others"}}});
        return {};
    }
    if (const Hdf5 node = nodeAt(file, found->second); found->second[0] == "obsm" && !node.isGroup())
        if (const std::vector<std::size_t> shape = node.claimedShape();
            shape.size() == 2 && components > 0U && components < shape[1])
            return fmt::format("{}:{}", name, components.value());
    return name;
}

struct MatrixChoice {
    Matrices::const_iterator matrix;
    std::size_t width = 0; ///< of its first columns; 0 for all
};

MatrixChoice chooseMatrix(const Hdf5& file, const Matrices& all, const std::string& wanted) {
    if (wanted.empty())
        return {usualMatrix(file, all)};
    const auto whole = matrixNamed(all, wanted);
    const std::size_t colon = wanted.rfind(':');
    if (whole != all.end() || colon == std::string::npos)
        return {whole};
    const auto part = matrixNamed(all, wanted.substr(0, colon));
    const std::size_t width = parseCount(wanted.substr(colon + 1)).value_or(0);
    return {width > 0 && part != all.end() && part->second[0] == "obsm" ? part : all.end(), width};
}

void keepFirstColumns(Table& table, const Hdf5& node, std::size_t width) {
    if (width > table.columns.size())
        node.fail(fmt::format("has only {}.", counted(table.columns.size(), "column")));
    std::vector<bool> kept(width, true);
    kept.resize(table.columns.size(), false);
    keepFeatures(table, kept);
    table.columns.resize(width);
}

Message noteOnDeclaredMatrix(const std::string& name, std::size_t width, const std::vector<std::string>& names) {
    constexpr const char* why = "in which the file's own neighbors were found";
    if (width > 0)
        return {fmt::format("Took the first {} of {}, {}.", counted(width, "column"), name, why),
                {{"matrix", name, "takes all of them"}}};
    if (name != "X_pca" && std::ranges::count(names, "X_pca") > 0)
        return {fmt::format("Took {}, {}.", name, why),
                {{"matrix", "X_pca", "takes the principal components instead"}}};
    if (name != "X" && names[0] == "X")
        return {fmt::format("Took {}, {}.", name, why), {{"matrix", "X", "takes the genes instead"}}};
    return {fmt::format("Took {}, {}.", name, why), {{"matrix", "", "takes another"}}};
}

Message noteOnMatrix(const std::string& taken, const std::vector<std::string>& names) {
    if (names[0] == "X")
        return {"Took X_pca, as scanpy does.", {{"matrix", "X", "takes the genes instead"}}};
    return {fmt::format("The file has no X. Took {}, of {}.", taken, listed(names)), {{"matrix", "", "takes another"}}};
}

void addObservations(Table& table, const Hdf5& file) {
    const Hdf5 categories = file.has("uns") ? file["uns"] : file;
    std::vector<Column> columns;
    table.indexName = frameColumns(file["obs"])[0];
    for (const std::string& name : frameColumns(file["obs"]))
        columns.push_back({columns.empty() ? "cell" : name, columns.empty() ? Role::Id : Role::Label,
                           readFrameColumn(file["obs"], name, table.rows, &categories)});
    table.columns.insert(table.columns.begin(), columns.begin(), columns.end());
    makeNamesUnique(table.columns);
    // It says more about a map than the batch or the donor, which often come first.
    const auto cellType = std::ranges::find_if(columns, [](const Column& column) {
        const bool varies = std::ranges::adjacent_find(column.cells, std::not_equal_to()) != column.cells.end();
        std::string name = lowered(column.name);
        std::erase_if(name, [](char c) { return c == '_' || c == '.' || c == ' '; });
        return name == "celltype" && varies;
    });
    if (cellType != columns.end())
        table.declaredLabel = cellType->name;
}

void listOtherGenes(Table& table, const Hdf5& file) {
    const bool raw = file.has("raw") && file["raw"].has("X") && file["raw"].has("var");
    const Hdf5 owner = raw ? file["raw"] : file;
    if (!owner.has("X") || !owner.has("var"))
        return;
    if (const Hdf5 index = owner["var"][frameColumns(owner["var"])[0]]; !index.isGroup() || index.has("values"))
        table.otherGenes = (index.isGroup() ? index["values"] : index).texts();
    table.genesMatrix = raw ? "raw" : "X";
}

void addLayouts(Table& table, const Hdf5& obsm) {
    for (const std::string& name : obsm.members()) {
        table.holdsOwnMap |= name == AnnDataEntry::mapName;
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

/// The base that scanpy's log1p recorded, which is e unless it names another. It is 0 if there is no record.
double declaredLogBase(const Hdf5& file) {
    if (!file.has("uns") || !file["uns"].isGroup() || !file["uns"].has("log1p") || !file["uns"]["log1p"].isGroup())
        return 0;
    const Hdf5 record = file["uns"]["log1p"];
    if (!record.has("base") || record["base"].isGroup() ||
        (record["base"].hasAttribute("encoding-type") &&
         record["base"].attribute("encoding-type").texts() == std::vector<std::string>{"null"}))
        return std::numbers::e;
    const std::vector<std::string> values = record["base"].texts();
    const double base = values.size() == 1 ? parseDouble(values[0]).value_or(0) : 0;
    return base > 1 ? base : 0;
}

Table readAnnData(const Hdf5& file, const ReadOptions& options, const Progress& progress) {
    const Matrices all = matricesOf(file);
    std::vector<std::string> names;
    for (const auto& [name, place] : all)
        names.push_back(std::ranges::count(names, name) > 0 ? place[0] + '/' + name : name);
    Notes notes;
    const std::string wanted = !options.matrix.empty() ? options.matrix : options.plan.decide("declared-matrix", [&] {
        return declaredMatrix(file, all, notes);
    });
    const auto [found, width] = chooseMatrix(file, all, wanted);
    if (all.empty())
        file.fail("has no matrix: neither X, nor any in obsm or layers.");
    if (found == all.end())
        file.fail(fmt::format("has no matrix {}. It has: {}.", excerpt(wanted), listed(names, 20)));
    const auto& [name, place] = *found;

    const Hdf5 node = nodeAt(file, place);
    Table table = readH5Matrix(node, progress);
    if (width > 0)
        keepFirstColumns(table, node, width);
    const Hdf5 owner = place[0] == "raw" ? file["raw"] : file;
    if (const char* genes = place[0] == "raw.X" ? "raw.var" : "var"; place[0] != "obsm" && owner.has(genes)) {
        nameGenes(table, readFrameColumn(owner[genes], frameColumns(owner[genes])[0], table.columns.size()), {});
    } else if (!isFrame(node)) {
        for (Column& column : table.columns)
            column.name = name + '_' + column.name.substr(1);
    }
    const auto isScaled = [&] {
        return std::ranges::any_of(table.features.values(), [](float value) { return value < 0; });
    };
    if (place[0] == "obsm" || (name == "X" && file.has("raw") && isScaled()))
        listOtherGenes(table, file);
    table.oneUnit = !isFrame(node);
    table.logBase = name == "X" || name == "raw" ? declaredLogBase(file) : 0;
    addObservations(table, file);
    if (file.has("obsm"))
        addLayouts(table, file["obsm"]);
    table.notes.insert(table.notes.end(), notes.begin(), notes.end());
    if (options.matrix.empty() && !wanted.empty() && (width > 0 || names.size() > 1))
        table.notes.push_back(noteOnDeclaredMatrix(name, width, names));
    else if (options.matrix.empty() && name != "X")
        table.notes.push_back(noteOnMatrix(name, names));
    const std::string& unique = names[std::size_t(found - all.begin())];
    takeDeclaredMetric(table, options.plan.decide("declared-metric", [&] {
        return options.matrix.empty() ? neighborsParameter(file, "metric") : "";
    }));
    table.isCopyable = true;
    table.detected = {{"format", "AnnData"},
                      {"matrix", width > 0 ? wanted : unique},
                      {"matrices", fmt::format("{}", fmt::join(names, ", "))}};
    table.choices["matrix"] = names;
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
        file.fail(
            "is HDF5, but is damaged, or neither AnnData nor 10x Genomics data. Save its table as .h5ad, .npy or CSV.");
    const bool chosen = !options.matrix.empty() && genomes != std::vector<std::string>{"matrix"};
    if (chosen && !file.has(options.matrix))
        file.fail(fmt::format("has no genome {}. It has: {}.", excerpt(options.matrix), listed(genomes)));
    Table table = readCellRanger(file[chosen ? options.matrix : genomes[0]], progress);
    table.choices["matrix"] = genomes.size() > 1 ? genomes : std::vector<std::string>();
    if (genomes.size() > 1 && !chosen)
        table.notes.push_back(
            {fmt::format("Took the first of the genomes {}.", listed(genomes)), {{"matrix", "", "takes another"}}});
    return table;
}

} // namespace

Table readSingleCellHdf5(const std::string& path, const ReadOptions& options, const Progress& progress) {
    Table table = inFile(path, [&] { return readCells(Hdf5(path, progress), options, progress); });
    table.pointNoun = "cell";
    return table;
}

} // namespace driftmap
