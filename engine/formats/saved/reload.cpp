#include "engine/formats/saved/reload.h"

#include "engine/base/core/error.h"
#include "engine/base/core/ranges.h"
#include "engine/base/platform/paths.h"
#include "engine/embedding/prepare/prepare.h"
#include "engine/formats/read.h"
#include "engine/formats/saved/migration.h"
#include "engine/formats/stream/input_file.h"
#include "engine/map/dataset/source_choice.h"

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
        return std::ranges::any_of(table.columns, [&](const Column& column) {
            return !column.cells.empty() &&
                   std::ranges::all_of(saved.rows, [&](Index row) { return column.cells[row] == wanted.cells[row]; });
        });
    });
}

/// Release 0.3 and earlier took no checksum of a pipe, so only the cells can tell the data of such a map.
bool hasChecksum(const Dataset& saved) {
    return saved.checksum != Checksum().text();
}

/// A pipe's bytes are unpacked before their checksum is taken, so a gzipped file is tried in that way too.
bool hasSavedBytes(const Dataset& saved, const std::string& path, const ReadOptions& options,
                   const Progress& progress) {
    if (!hasChecksum(saved) || checksumOf(inputFiles(path, options), progress) == saved.checksum)
        return true;
    if (saved.path != "-" || !isFile(path))
        return false;
    InputFile file(path);
    file.keepChecksum();
    Checksum unpacked = file.finishChecksum(progress);
    unpacked.addFiles({options.labelsFile}, progress);
    return unpacked.text() == saved.checksum;
}

/// The first reading that gives the cells which the map has kept, or else the first of the right shape.
Dataset readAsSaved(const Dataset& saved, const std::vector<FileReading>& readings, const Progress& progress) {
    std::map<std::string, bool> isSame; // by path
    std::optional<Dataset> found;
    std::optional<Message> firstError;
    for (const auto& [path, options] : readings) {
        const std::string otherData =
            fmt::format("{} is not the data that this map was made from, or has changed since.",
                        path == "-" ? "Standard input" : path);
        try {
            if (!isSame.contains(path))
                isSame[path] = isPipe(path) || hasSavedBytes(saved, path, options.read, progress.quiet());
            if (!isSame[path])
                throw InputError(otherData);
            Dataset data = describeTable(readTable(path, options.read, progress), path, options);
            if (isPipe(path) && hasChecksum(saved) && data.table->pipedChecksum != saved.checksum)
                throw InputError(otherData);
            if (!hasSavedShape(*data.table, saved))
                throw InputError(
                    fmt::format("{} now reads as other rows or features than this map was made from.", path));
            if (hasSavedCells(*data.table, saved))
                return data;
            if (!hasChecksum(saved))
                throw InputError(otherData);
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
    if (saved.path == "-" && movedTo.empty())
        throw InputError("This map's data came from a pipe, so it cannot be found again.");
    const std::string path = movedTo.empty() ? saved.path : movedTo;
    ImportOptions asked = saved.options;
    std::string& labels = asked.read.labelsFile;
    if (!labels.empty() && !pathExists(labels)) // they may have moved together
        labels = pathOf(path).replace_filename(pathOf(labels).filename()).string();
    for (const std::string& file : {path, labels})
        if (!file.empty() && file != "-" && !pathExists(file))
            throw InputError(fmt::format("This map was made from {}, which is no longer there.", file));

    FileReading recorded{path, decided.value_or(asked)};
    recorded.options.read.labelsFile = labels;
    Dataset data = readAsSaved(saved, migratedReadings(saved, recorded), progress.stage("Reading").part(0, 0.7));
    prepareAsSaved(data, saved, progress.part(0.7, 1));
    asked.read.skip = data.options.read.skip; // which a migration may have had to find
    asked.pca = data.options.pca;
    data.options = asked;
    // What came from a pipe is from now on known by the file that stands for it.
    data.checksum = isPipe(path) ? data.table->pipedChecksum
                    : saved.path == "-" || !hasChecksum(saved)
                        ? checksumOf(inputFiles(path, asked.read), progress.quiet())
                        : saved.checksum;
    return data;
}

} // namespace driftmap
