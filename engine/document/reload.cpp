#include "engine/document/reload.h"

#include "engine/core/error.h"
#include "engine/core/ranges.h"
#include "engine/dataset/source_choice.h"
#include "engine/document/migration.h"
#include "engine/io/read.h"
#include "engine/io/stream/input_file.h"
#include "engine/platform/paths.h"
#include "engine/prepare/prepare.h"

#include <algorithm>
#include <filesystem>
#include <fmt/format.h>

namespace driftmap {
namespace {

bool hasSavedShape(const Table& table, const Dataset& saved) {
    // Of given distances, earlier releases counted only those among the points.
    return table.rows == saved.table->rows && (table.distances || table.codings.size() == saved.table->codings.size());
}

bool hasSavedCells(const Table& table, const Dataset& saved) {
    return std::ranges::all_of(saved.table->columns, [&](const Column& wanted) {
        return std::ranges::any_of(table.columns, [&](const Column& column) { return column.cells == wanted.cells; });
    });
}

/// The first reading that gives the cells which the map has kept, or else the first of the right shape.
Dataset readAsSaved(const Dataset& saved, const std::vector<FileReading>& readings, const Progress& progress) {
    std::map<std::string, std::string> checksums; // by path
    std::optional<Dataset> found;
    std::optional<Message> firstError;
    for (const auto& [path, options] : readings) {
        try {
            if (!checksums.contains(path))
                checksums[path] = checksumOf(inputFiles(path, options.read), progress.quiet());
            if (checksums[path] != saved.checksum)
                throw InputError(
                    fmt::format("{} is not the data that this map was made from, or has changed since.", path));
            Dataset data = describeTable(readTable(path, options.read, progress), path, options);
            if (!hasSavedShape(*data.table, saved))
                throw InputError(
                    fmt::format("{} now reads as other rows or features than this map was made from.", path));
            if (hasSavedCells(*data.table, saved))
                return data;
            if (!found)
                found = std::move(data);
        } catch (const Error& error) {
            firstError = firstError.value_or(error.message());
        }
    }
    if (!found)
        throw InputError(firstError.value());
    return *found;
}

} // namespace

void prepareAsSaved(Dataset& data, const Dataset& saved, const Progress& progress) {
    data.options.rows = formatRanges(saved.rows);
    data.options.read.plan = ReadPlan::settled(data.table->decisions);
    Source source = chooseSource(data, progress.quiet());
    if (data.rows != saved.rows)
        throw InputError(fmt::format("{} now reads as other rows than this map was made from.", data.path));
    keepSavedComponents(saved, data, source);
    source.notes = saved.table->notes; // since what is decided leaves no guess to be noted
    PreparedData prepared = inFile(data.path, [&] { return prepare(source, {}, progress); });
    data.notes = prepared.notes = saved.notes;
    data.prepared = std::make_shared<PreparedData>(std::move(prepared));
}

Dataset reloadData(const Dataset& saved, const std::optional<ImportOptions>& decided, const std::string& movedTo,
                   const Progress& progress) {
    const std::string path = movedTo.empty() ? saved.path : movedTo;
    ImportOptions asked = saved.options;
    std::string& labels = asked.read.labelsFile;
    if (!labels.empty() && !pathExists(labels)) // they may have moved together
        labels = pathOf(path).replace_filename(pathOf(labels).filename()).string();
    for (const std::string& file : {path, labels})
        if (!file.empty() && !pathExists(file))
            throw InputError(fmt::format("This map was made from {}, which is no longer there.", file));

    FileReading recorded{path, decided.value_or(asked)};
    recorded.options.read.labelsFile = labels;
    Dataset data = readAsSaved(saved, migratedReadings(saved, recorded), progress.stage("Reading").part(0, 0.7));
    prepareAsSaved(data, saved, progress.part(0.7, 1));
    asked.read.skip = data.options.read.skip; // which a migration may have had to find
    asked.pca = data.options.pca;
    data.options = asked;
    data.checksum = saved.checksum;
    return data;
}

} // namespace driftmap
