#include "engine/formats/reload.h"

#include "engine/base/platform/paths.h"
#include "engine/formats/load.h"
#include "engine/formats/read.h"
#include "engine/formats/stream/input_file.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

bool hasSavedCells(const Table& table, const Dataset& saved) {
    return table.rows == saved.table->rows && std::ranges::all_of(saved.table->columns, [&](const Column& wanted) {
               return std::ranges::any_of(table.columns, [&](const Column& column) {
                   return !column.cells.empty() && std::ranges::all_of(saved.rows, [&](Index row) {
                       return column.cells[row] == wanted.cells[row];
                   });
               });
           });
}

/// Release 0.3 and earlier took no checksum of a pipe, so only the cells can tell the data of such a map.
bool hasChecksum(const Dataset& saved) {
    return saved.checksum != Checksum().text();
}

/// A pipe's bytes are unpacked before their checksum is taken, so a gzipped file is tried in that way too.
bool unpacksToSavedBytes(const Dataset& saved, const std::string& path, const ReadOptions& options,
                         const Progress& progress) {
    if (saved.path != "-" || !isFile(path))
        return false;
    InputFile file(path);
    file.keepChecksum();
    Checksum unpacked = file.finishChecksum(progress);
    unpacked.addFiles({options.labelsFile}, progress);
    return unpacked.text() == saved.checksum;
}

} // namespace

Reloaded reloadData(const Dataset& saved, const std::string& movedTo, bool mayHaveChanged, const Progress& progress) {
    if (saved.path == "-" && movedTo.empty())
        throw InputError("This map's data came from a pipe, so it cannot be found again.");
    const std::string path = movedTo.empty() ? saved.path : movedTo;
    ImportOptions options = saved.decided;
    options.rows.clear();
    std::string& labels = options.read.labelsFile = saved.options.read.labelsFile;
    if (!labels.empty() && !pathExists(labels)) // they may have moved together
        labels = pathOf(path).replace_filename(pathOf(labels).filename()).string();
    for (const std::string& file : {path, labels})
        if (!file.empty() && file != "-" && !pathExists(file))
            throw InputError(fmt::format("This map was made from {}, which is no longer there.", file));

    const auto requireAllowed = [&](bool sameBytes) {
        if (!sameBytes && !mayHaveChanged)
            throw DataChanged(fmt::format("{} is not the data that this map was made from, or has changed since.",
                                          path == "-" ? "Standard input" : path));
    };
    progress.stage("Reading");
    const std::vector<std::string> files = isPipe(path) ? std::vector<std::string>() : inputFiles(path, options.read);
    const std::string checksum = checksumOf(files, progress.quiet());
    // A pipe's bytes are known only once they have been read.
    bool sameBytes = isPipe(path) ? !mayHaveChanged
                                  : checksum == saved.checksum || !hasChecksum(saved) ||
                                        unpacksToSavedBytes(saved, path, options.read, progress.quiet());
    requireAllowed(sameBytes || isPipe(path));
    if (!sameBytes) // where the header ends and the footer begins, for one, holds only for the former bytes
        options.read.plan = {};
    Dataset read = readDataset(path, options, checksum, progress);
    read.decided = options;
    if (!hasChecksum(saved))
        sameBytes = hasSavedCells(*read.table, saved);
    else if (isPipe(path))
        sameBytes = read.checksum == saved.checksum;
    requireAllowed(sameBytes);
    return {std::move(read), sameBytes,
            sameBytes || (files.size() == 1 && startsWithChecksum(files[0], saved.checksum, progress.quiet()))};
}

} // namespace driftmap
