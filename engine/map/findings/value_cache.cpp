#include "engine/map/findings/value_cache.h"

#include "engine/map/dataset/row_keys.h"
#include "engine/map/findings/network_measures.h"

namespace driftmap {

std::shared_ptr<const Table> ValueCache::genes(const Dataset& data, const Progress& progress) {
    const std::scoped_lock lock(mutex_);
    if (!genes_ && !data.table->otherGenes.empty())
        genes_ = std::make_shared<Table>(data.readGenes(progress));
    return genes_;
}

std::shared_ptr<const Variables> ValueCache::variables(const Dataset& data,
                                                       const std::shared_ptr<const PreparedData>& prepared,
                                                       const Progress& progress) {
    const std::scoped_lock lock(mutex_);
    if (prepared_.lock() != prepared) {
        variables_ = std::make_shared<Variables>(data, *prepared, genes(data, progress), progress);
        prepared_ = prepared;
    }
    return variables_;
}

const std::vector<double>& ValueCache::measure(const Dataset& data, const std::string& name, const Progress& progress) {
    const std::scoped_lock lock(mutex_);
    if (!measures_.contains(name))
        measures_[name] = measureNodes(*data.graph(), name, progress);
    return measures_[name];
}

const std::vector<std::uint64_t>& ValueCache::hashes(const Dataset& data) {
    const std::scoped_lock lock(mutex_);
    if (hashes_.empty())
        hashes_ = rowHashes(data);
    return hashes_;
}

} // namespace driftmap
