#include "engine/findings/clustering.h"

#include "engine/findings/cluster_names.h"
#include "engine/groups/clusters.h"

namespace driftmap {

std::shared_ptr<const Labeling> findClusters(const Dataset& data, const Stages& stages, double resolution,
                                             std::uint64_t seed, const Progress& progress) {
    progress.stage("Clustering");
    const std::shared_ptr<const Graph> links = linksOf(stages, progress);
    const Clusters found = clustersOf(*links, resolution, seed, progress);
    auto clusters = std::make_shared<Labeling>(data.table->rows);
    for (std::string& name : nameClusters(data, *links, found.of, progress))
        clusters->classes.push_back({std::move(name)});
    if (found.lastIsLone)
        clusters->classes.back() = {"No neighbors"};
    for (std::size_t i = 0; i < found.of.size(); ++i)
        clusters->of[data.rows[i]] = found.of[i];
    return clusters;
}

} // namespace driftmap
