#include "engine/dataset/genes.h"

#include "engine/core/error.h"
#include "engine/io/read.h"

namespace driftmap {

Table readGenes(const Dataset& data, const Progress& progress) {
    ReadOptions options;
    options.matrix = data.table->genesMatrix;
    options.input = Input::Table;
    options.transpose = Answer::No;
    Table genes = readTable(data.path, options, progress);
    if (genes.rows != data.table->rows || genes.codings.size() != data.table->otherGenes.size())
        throw InputError(data.path + " has changed since it was opened.");
    return genes;
}

} // namespace driftmap
