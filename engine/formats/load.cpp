#include "engine/formats/load.h"

#include "engine/base/core/stopwatch.h"
#include "engine/base/platform/paths.h"
#include "engine/formats/read.h"
#include "engine/media/models.h"

namespace driftmap {

namespace {

/// From `raw` if the file has it, as in scanpy, and else from X.
Table readOtherGenes(const std::string& path, const Table& mapped, const Progress& progress) {
    ReadOptions options;
    options.matrix = mapped.genesMatrix;
    options.input = Input::Table;
    options.transpose = Answer::No;
    Table genes = readTable(path, options, progress);
    // Data without a checksum must at least have its cells in the same order.
    if (genes.columns[0].cells != mapped.columns[0].cells || genes.codings.size() != mapped.otherGenes.size())
        throw InputError(path + " has changed since it was opened.");
    return genes;
}

Dataset loadWithChecksum(const std::string& path, const ImportOptions& options, const std::string& checksum,
                         const Progress& progress) {
    const Stopwatch clock;
    Dataset data = readDataset(path, options, checksum, progress.stage("Reading").part(0, 0.9));
    choosePoints(data, progress.part(0.9, 1));
    data.secondsToLoad = clock.seconds();
    return data;
}

} // namespace

Dataset readDataset(const std::string& path, const ImportOptions& options, const std::string& checksum,
                    const Progress& progress) {
    Dataset data = describeTable(readTable(path, options.read, progress), path, options);
    data.checksum = isPipe(path) ? data.table->pipedChecksum : checksum;
    data.findModel = openModel;
    data.readGenes = [path, read = options.read, checksum, table = data.table](const Progress& reading) {
        Table genes = readOtherGenes(path, *table, reading);
        requireUnchangedFile(path, read, checksum, reading.quiet());
        return genes;
    };
    return data;
}

Dataset loadDataset(const std::string& path, const ImportOptions& options, const Progress& progress) {
    return loadWithChecksum(path, options, {}, progress);
}

Dataset loadCheckedDataset(const std::string& path, const ImportOptions& options, const Progress& progress) {
    const std::string checksum =
        isPipe(path) ? "" : checksumOf(inputFiles(path, options.read), progress.stage("Reading").quiet());
    return loadWithChecksum(path, options, checksum, progress);
}

void requireUnchangedFile(const std::string& path, const ReadOptions& options, const std::string& checksum,
                          const Progress& progress) {
    if (!isFile(path))
        throw InputError(path + " cannot be read a second time.");
    if (!checksum.empty() && checksumOf(inputFiles(path, options), progress) != checksum)
        throw InputError(path + " has changed since it was opened.");
}

} // namespace driftmap
