#include "engine/dataset/dataset.h"

#include "engine/core/error.h"
#include "engine/core/ranges.h"
#include "engine/core/stopwatch.h"
#include "engine/dataset/columns.h"
#include "engine/dataset/subset.h"
#include "engine/io/read.h"
#include "engine/io/stream/output_file.h"
#include "engine/prepare/missing.h"
#include "engine/prepare/prepare.h"
#include "engine/prepare/sparse.h"

#include <array>
#include <cstring>
#include <fmt/format.h>

namespace driftmap {

namespace {

void requireSomething(const Dataset& data) {
    if (data.table.codings.empty() && data.table.rows > 0) {
        const Message last = data.table.notes.empty() ? Message() : data.table.notes.back();
        throw InputError(fmt::format("{} has no numeric column to measure distances with.{}{}", data.path,
                                     last.text.empty() ? "" : " ", last.text),
                         last.remedies);
    }
    if (data.points() < 3)
        throw InputError(fmt::format("{} has {} of data{}, and a map needs at least 3.", data.path,
                                     counted(data.points(), "row"), data.points() < data.table.rows ? " left" : ""));
}

bool namesSayOneUnit(const std::vector<std::string>& names) {
    const auto isAxis = [](const std::string& name) { return name.size() == 1 && std::strchr("xyzXYZ", name[0]); };
    const auto isSeries = [](const std::string& name) {
        std::string stem = lowered(name);
        stem.erase(stem.find_last_not_of("0123456789_ .-") + 1);
        constexpr std::array stems{"pc", "pca", "x_pca", "comp", "component", "dim", "pixel", "px", "pix"};
        return stem.size() < name.size() && std::ranges::find(stems, stem) != stems.end();
    };
    return std::ranges::all_of(names, isAxis) || std::ranges::all_of(names, isSeries);
}

void dropGaps(Dataset& data, const Progress& progress) {
    const Gaps gaps(data.table.features, progress);
    if (gaps.total() == 0)
        return;
    const std::string found = gaps.describe({data.table.featureNames(), data.rows});
    if (data.options.missing == Missing::DropRows) {
        keepPoints(data, gaps.complete);
        data.table.notes.emplace_back(found + " Those rows are not embedded.");
    } else {
        demoteFeatures(data.table, [&](const Column&, std::size_t j) {
            return gaps.byColumn[j] > 0 ? Role::Ignored : Role::Feature;
        });
        data.table.notes.emplace_back(found + " Those columns are left out.");
    }
}

void requireNoTableOptions(const ImportOptions& options) {
    std::vector<Remedy> remedies;
    for (const auto& [name, given] : {std::pair{"scale", options.scale > Scale::None},
                                      {"pca", options.pca > 0},
                                      {"counts", options.counts == Answer::Yes},
                                      {"missing", options.missing != Missing::Impute}})
        if (given)
            remedies.push_back({name, "", "is for tables of features"});
    if (!remedies.empty())
        throw UsageError("This is a graph or a matrix of distances.", remedies);
}

} // namespace

std::string Dataset::id(std::size_t row) const {
    return idColumn ? table.columns[*idColumn].cells[row] : std::to_string(row + 1);
}

std::vector<std::string> Dataset::cellsOf(std::size_t column) const {
    std::vector<std::string> cells(points());
    std::ranges::transform(rows, cells.begin(), [&](Index row) { return table.columns[column].cells[row]; });
    return cells;
}

Classes Dataset::classes() const {
    return labelColumn ? Classes(cellsOf(*labelColumn)) : Classes();
}

std::string Dataset::describeSize() const {
    if (table.graph)
        return counted(points(), "node") + ", " + counted(table.graph->targets.size() / 2, "edge");
    return fmt::format("{} × {}", grouped(points()), grouped(table.codings.size()));
}

Dataset describeTable(Table table, const std::string& path, const ImportOptions& options) {
    Dataset data;
    data.path = path;
    data.options = options;
    data.table = std::move(table);
    data.rows = allIndices(data.table.rows);
    settleRoles(data);
    return data;
}

void prepareFeatures(Dataset& data, const Progress& progress) {
    const ImportOptions& options = data.options;
    Table& table = data.table;
    if (data.kind() != DataKind::Table)
        requireNoTableOptions(options);
    if (!options.rows.empty())
        keepPoints(data, parseRanges(options.rows, table.rows));
    if (!table.graph)
        requireSomething(data);
    if (table.distances && table.codings.size() != data.points())
        throw InputError(Place{data.path}, "a matrix of distances needs all of its columns.");

    const bool counts = options.counts == Answer::Auto ? holdsCounts(table) : options.counts == Answer::Yes;
    if (options.missing != Missing::Impute) {
        if (table.sparse && !counts)
            densifyIfSmall(table);
        dropGaps(data, progress.part(0, 0.1));
        requireSomething(data);
    }
    const Naming naming{table.featureNames(), data.rows};
    table.oneUnit |= namesSayOneUnit(naming.columns);
    inFile(data.path, [&] { prepare(table, {options.scale, counts, options.pca}, naming, progress.part(0.1, 1)); });
}

Dataset makeDataset(Table table, const std::string& path, const ImportOptions& options, const Progress& progress) {
    Dataset data = describeTable(std::move(table), path, options);
    prepareFeatures(data, progress);
    return data;
}

Dataset loadDataset(const std::string& path, const ImportOptions& options, const Progress& progress) {
    const Stopwatch clock;
    progress.stage("Reading");
    Dataset data =
        makeDataset(readTable(path, options.read, progress.part(0, 0.7)), path, options, progress.part(0.7, 1));
    data.secondsToLoad = clock.seconds();
    return data;
}

Dataset loadCheckedDataset(const std::string& path, const ImportOptions& options, const Progress& progress,
                           const std::string& expected) {
    const std::string checksum = checksumOf(inputFiles(path, options.read), progress.stage("Reading").quiet());
    if (!expected.empty() && checksum != expected)
        throw InputError(fmt::format("{} is not the data that this map was made from, or has changed since.", path));
    Dataset data = loadDataset(path, options, progress);
    data.checksum = checksum;
    return data;
}

void requireNotInput(const std::string& output, const std::string& path, const ImportOptions& options) {
    for (const std::string& input : inputFiles(path, options.read))
        if (sameFile(output, input))
            throw InputError(fmt::format("{} is an input, and would be lost. Write to another file.", output));
}

} // namespace driftmap
