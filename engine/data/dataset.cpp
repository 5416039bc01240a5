#include "engine/data/dataset.h"

#include "engine/core/error.h"
#include "engine/core/ranges.h"
#include "engine/core/stopwatch.h"
#include "engine/data/columns.h"
#include "engine/data/images.h"
#include "engine/data/missing.h"
#include "engine/data/pca.h"
#include "engine/data/pivots.h"
#include "engine/data/scaling.h"
#include "engine/data/sparse.h"
#include "engine/data/subset.h"
#include "engine/io/output_file.h"
#include "engine/io/read.h"

#include <fmt/core.h>

namespace driftmap {

namespace {

void requireSomething(const Dataset& data) {
    if (data.table.codings.empty() && data.table.rows > 0)
        throw InputError(fmt::format("{} has no numeric column to measure distances with.{}", data.path,
                                     data.table.notes.empty() ? "" : ' ' + data.table.notes.back()));
    if (data.points() < 3)
        throw InputError(fmt::format("{} has {} of data{}, and a map needs at least 3.", data.path,
                                     counted(data.points(), "row"), data.points() < data.table.rows ? " left" : ""));
}

void requireVariety(const Dataset& data) {
    const Matrix& matrix = data.matrix();
    for (std::size_t i = 1; i < matrix.rows(); ++i)
        if (!std::equal(matrix.row(0), matrix.row(1), matrix.row(i)))
            return;
    throw InputError(fmt::format("{}: all {} have the same numbers, so there is nothing to map.", data.path,
                                 counted(data.points(), "row")));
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
    if (const ImportOptions& options = data.options;
        data.kind() != DataKind::Table && (options.scale > Scale::None || options.pca > 0 ||
                                           options.counts == Answer::Yes || options.missing != Missing::Impute))
        throw UsageError(
            "--scale, --pca, --counts and --missing are for tables of features, not for graphs or distances.");
    if (!data.options.rows.empty())
        keepPoints(data, parseRanges(data.options.rows, data.table.rows));
    if (data.table.graph) {
        data.reduced = pivotDistances(*data.table.graph, progress);
        return;
    }
    requireSomething(data);
    if (data.table.distances) {
        if (data.table.codings.size() != data.points())
            throw InputError(fmt::format("{}: a matrix of distances needs all of its columns.", data.path));
        return requireVariety(data);
    }
    const bool counts = holdsCounts(data);
    if (data.table.sparse && !counts)
        densifyIfSmall(data);
    if (!data.table.sparse) {
        resolveMissing(data, progress.part(0, 0.3));
        requireSomething(data);
    }
    if (data.table.sparse || counts) {
        reduceSparse(data, counts, progress);
    } else {
        data.imageSide = imageSideOf(data.table);
        data.table.oneUnit |= data.imageSide > 0;
        scaleFeatures(data, progress.part(0.3, 0.6));
        if (const std::size_t width = data.options.pca; width > 0 && width < data.table.features.columns()) {
            data.reduced = principalComponents(data.table.features, width, 6, progress.part(0.6, 1));
            data.table.notes.push_back(
                fmt::format("Distances are measured in the first {}.", counted(width, "principal component")));
        }
    }
    requireVariety(data);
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

Dataset loadCheckedDataset(const std::string& path, const ImportOptions& options, const Progress& progress) {
    const std::string checksum = checksumOf(inputFiles(path, options.read), progress.stage("Reading").quiet());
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
