#include "engine/formats/genes.h"

#include "engine/base/core/error.h"
#include "engine/formats/read.h"

namespace driftmap {

Table readGenes(const Dataset& data, const Progress& progress) {
    ReadOptions options;
    options.matrix = data.table->genesMatrix;
    options.input = Input::Table;
    options.transpose = Answer::No;
    Table genes = readTable(data.path, options, progress);
    requireUnchangedFile(data, progress.quiet());
    // Data without a checksum must at least have its cells in the same order.
    if (genes.columns[0].cells != data.table->columns[0].cells || genes.codings.size() != data.table->otherGenes.size())
        throw InputError(data.path + " has changed since it was opened.");
    return genes;
}

} // namespace driftmap
