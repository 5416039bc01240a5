#include "engine/dataset/dataset.h"

#include "engine/core/error.h"
#include "engine/core/ranges.h"
#include "engine/core/stopwatch.h"
#include "engine/dataset/columns.h"
#include "engine/dataset/subset.h"
#include "engine/io/guess/cytometry.h"
#include "engine/io/read.h"
#include "engine/io/stream/output_file.h"
#include "engine/prepare/missing.h"
#include "engine/prepare/prepare.h"
#include "engine/prepare/sparse.h"

#include <array>
#include <cstring>
#include <fmt/format.h>
#include <fmt/ranges.h>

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

/// Filling a row that has no value at all would invent a point.
void dropEmptyRows(Dataset& data) {
    const Matrix& features = data.table.features;
    std::vector<Index> kept;
    std::vector<std::string> dropped;
    for (Index i = 0; i < features.rows(); ++i) {
        if (std::any_of(features.row(i), features.row(i + 1), [](float value) { return std::isfinite(value); }))
            kept.push_back(i);
        else
            dropped.push_back(std::to_string(data.rows[i] + 1));
    }
    if (dropped.empty())
        return;
    keepPoints(data, kept);
    data.table.notes.emplace_back(
        fmt::format("Left out {} with no value at all: {}.", counted(dropped.size(), "row"), listed(dropped)));
    requireSomething(data);
}

Preprocessing choosePreprocessing(Dataset& data, bool counts) {
    const ImportOptions& options = data.options;
    const double suited = data.table.cofactor;
    Preprocessing chosen{options.scale, counts, options.pca};
    if (options.cofactor > 0 && options.scale != Scale::Auto && options.scale != Scale::Arcsinh)
        throw UsageError("A cofactor has an effect only with arcsinh.", {{"scale", "arcsinh", "uses it"}});
    if (options.cofactor > 0 || suited > 0)
        chosen.cofactor = options.cofactor > 0 ? options.cofactor : suited;
    if (options.scale == Scale::Auto && (options.cofactor > 0 || (suited > 0 && !counts))) {
        chosen.scale = Scale::Arcsinh;
        if (options.cofactor == 0)
            data.table.notes.push_back(
                {fmt::format("Took arcsinh with the cofactor {}, since these are channels of {} cytometry.", suited,
                             suited == massCofactor ? "mass" : "flow"),
                 {{"cofactor", "", "sets another"}, {"scale", "none", "keeps the values as they are"}}});
    }
    return chosen;
}

void requireNoTableOptions(const ImportOptions& options) {
    std::vector<Remedy> remedies;
    for (const auto& [name, given] : {std::pair{"scale", options.scale > Scale::None},
                                      {"pca", options.pca > 0},
                                      {"cofactor", options.cofactor > 0},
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

const Column* Dataset::textColumn() const {
    const std::vector<std::size_t> sample = spreadRows(table.rows, 200);
    const Column* wordiest = nullptr;
    std::size_t most = 3 * sample.size() / 2; // spaces
    for (const Column& column : table.columns) {
        if (column.role == Role::Feature)
            continue;
        std::set<std::string_view> distinct;
        std::size_t spaces = 0;
        for (const std::size_t row : sample) {
            distinct.insert(column.cells[row]);
            spaces += std::size_t(std::ranges::count(column.cells[row], ' '));
        }
        if (2 * distinct.size() > sample.size() && spaces > most) {
            most = spaces;
            wordiest = &column;
        }
    }
    return wordiest;
}

Classes Dataset::classes() const {
    return labelColumn ? Classes(cellsOf(*labelColumn)) : Classes();
}

std::string Dataset::describeSize() const {
    if (table.graph)
        return counted(points(), "node") + ", " + counted(table.graph->targets.size() / 2, "edge");
    return fmt::format("{} × {}", grouped(points()), grouped(table.codings.size()));
}

std::string Dataset::describeReading() const {
    std::vector<std::string> parts;
    const std::string noun = table.cofactor > 0 ? "event" : table.pointNoun;
    if (table.graph)
        parts = {"A network of " + counted(points(), "node") + " and " +
                 counted(table.graph->targets.size() / 2, "edge")};
    else
        parts = {counted(points(), noun) + (table.turned ? " as points, from the file's columns" : " as points"),
                 table.distances ? "given distances" : counted(table.codings.size(), table.bits ? "bit" : "feature")};
    if (labelColumn)
        parts.push_back("labeled by " + table.columns[*labelColumn].name);
    std::vector<std::string> left;
    for (std::size_t j = 0; j < table.columns.size() && !table.graph; ++j)
        if (table.columns[j].role != Role::Feature && labelColumn != j && idColumn != j)
            left.push_back(table.columns[j].name);
    if (!left.empty())
        parts.push_back("left out: " + listed(left, 3));
    return fmt::format("{}", fmt::join(parts, " · "));
}

ImportOptions Dataset::decidedOptions() const {
    ImportOptions decided = options;
    ReadOptions& read = decided.read;
    read.input = table.graph ? Input::Graph : table.distances ? Input::Distances : Input::Table;
    read.transpose = table.turned ? Answer::Yes : Answer::No;
    read.matrix = read.matrix.empty() ? table.detectedAs("matrix") : read.matrix;
    read.sheet = table.detectedAs("sheet");
    read.weight = table.detectedAs("weight");
    read.rolesSettled = true;
    read.roles.insert(table.fileRoles.begin(), table.fileRoles.end());
    for (const Column& column : table.columns)
        if (table.fileRoles.contains(column.name) && !table.replaced.contains(column.name))
            read.roles[column.name] = column.role;
    if (labelColumn)
        read.label = table.columns[*labelColumn].name;
    if (kind() == DataKind::Table) {
        const Preparation& preparation = table.preparation;
        decided.counts = preparation.countTotal > 0 ? Answer::Yes : Answer::No;
        decided.cofactor = preparation.cofactor;
        if (options.scale == Scale::Auto)
            decided.scale = preparation.cofactor > 0 ? Scale::Arcsinh
                            : table.standardized     ? Scale::Standard
                                                     : Scale::None;
    }
    return decided;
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
    if (!options.read.firstRules && options.missing == Missing::Impute && !table.distances)
        dropEmptyRows(data);
    const Naming naming{table.featureNames(), data.rows};
    const Preprocessing preprocessing = choosePreprocessing(data, counts);
    table.oneUnit |= namesSayOneUnit(naming.columns);
    inFile(data.path, [&] { prepare(table, preprocessing, naming, progress.part(0.1, 1)); });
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
