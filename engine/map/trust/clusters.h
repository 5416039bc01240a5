// A data set's clusters, and how well they bear resampling. They never come from the map.
#pragma once

#include "engine/embedding/run/stages.h"

namespace driftmap {

/// A network's edges, or else links from each row to its 14 nearest, whatever the map uses. A mutual pair weighs twice
/// as much. Repeated rows count once: a copy hangs on the row that it repeats, by one faint link. The stages must have
/// their neighbors, unless the data is a network.
std::shared_ptr<const Graph> linksOf(const Stages& stages, const Progress& progress = {});

bool isCopy(const Graph& links, std::size_t point);
/// Whether `linksOf` can tell copies in such data.
bool tellsCopies(const Stages& stages);

struct Clusters {
    std::vector<Index> of;   ///< each point's, numbered by falling size
    bool lastIsLone = false; ///< the last holds the points without a link, and is no cluster

    std::size_t count() const { return std::ranges::max(of) + 1; }
};

/// Puts the points without a link, each of which is a cluster, into one last cluster. Returns whether there are any.
bool gatherLonePoints(const Graph& graph, std::vector<Index>& clusterOf);

Clusters clustersOf(const Graph& links, double resolution, std::uint64_t seed, const Progress& progress = {});

/// Hennig's (2007): for each cluster, its best Jaccard index among the clusters of four fifths of the points, as a mean
/// over a few such samples.
std::vector<double> stabilityOf(const Clusters& clusters, const Graph& links, double resolution, std::uint64_t seed,
                                const Progress& progress = {});

} // namespace driftmap
