#include "engine/dataset/genes.h"

#include "engine/core/error.h"
#include "engine/io/read.h"

namespace driftmap {

Table readGenes(const Dataset& data, const Progress& progress) {
    ReadOptions options;
    options.matrix = "X";
    options.input = Input::Table;
    options.transpose = Answer::No;
    Table genes = readTable(data.path, options, progress);
    if (genes.rows != data.table->rows || genes.codings.size() != data.table->genesInX.size())
        throw InputError(data.path + " has changed since it was opened.");
    return genes;
}

const Table& GeneCache::of(const Dataset& data, const Progress& progress) {
    const std::scoped_lock lock(mutex_);
    if (!genes_)
        genes_ = readGenes(data, progress);
    return *genes_;
}

} // namespace driftmap
