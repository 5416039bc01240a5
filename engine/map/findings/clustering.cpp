#include "engine/map/findings/clustering.h"

#include "engine/map/findings/cluster_names.h"
#include "engine/map/trust/clusters.h"

namespace driftmap {

std::shared_ptr<const Labeling> findClusters(const Dataset& data, const Stages& stages, double resolution,
                                             std::uint64_t seed, const Progress& progress) {
    progress.stage("Clustering");
    const std::shared_ptr<const Graph> links = linksOf(stages, progress);
    const Clusters found = clustersOf(*links, resolution, seed, progress);
    auto clusters = std::make_shared<Labeling>(data.table->rows);
    for (std::string& name : nameClusters(data, *stages.data(), *links, found.of, progress))
        clusters->classes.push_back({std::move(name)});
    if (found.lastIsLone)
        clusters->classes.back() = {"No neighbors"};
    for (std::size_t i = 0; i < found.of.size(); ++i)
        clusters->of[data.rows[i]] = found.of[i];
    return clusters;
}

std::shared_ptr<const Labeling> findFinerClusters(const Dataset& data, const Stages& stages, const Labeling& clusters,
                                                  double resolution, std::uint64_t seed, const Progress& progress) {
    constexpr double finerResolution = 8;
    constexpr double largestShareOfCluster = 0.7;
    const auto clusterOf = [&](std::size_t point) { return clusters.of[data.rows[point]]; };
    const std::shared_ptr<const Graph> links = linksOf(stages, progress);
    Graph within;
    std::map<Index, double> sizes;
    for (std::size_t i = 0; i < links->size(); ++i) {
        for (std::size_t e = links->offsets[i]; e < links->offsets[i + 1]; ++e)
            if (clusterOf(links->targets[e]) == clusterOf(i))
                within.add(links->targets[e], links->weights[e]);
        within.endPoint();
        ++sizes[clusterOf(i)];
    }
    const Clusters found = clustersOf(within, finerResolution * resolution, seed, progress);
    const std::vector<std::string> names = nameClusters(data, *stages.data(), within, found.of, progress);

    auto finer = std::make_shared<Labeling>(data.table->rows);
    std::vector<double> shares(names.size());
    for (std::size_t i = 0; i < found.of.size(); ++i) {
        finer->of[data.rows[i]] = found.of[i];
        shares[found.of[i]] += 1 / sizes[clusterOf(i)];
    }
    for (std::size_t c = 0; c < names.size(); ++c)
        finer->classes.push_back(
            {shares[c] > largestShareOfCluster || (found.lastIsLone && c + 1 == names.size()) ? "" : names[c]});
    return finer;
}

} // namespace driftmap
