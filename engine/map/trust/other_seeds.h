// The same map under a few other seeds, and what holds together in all of them.
#pragma once

#include "engine/embedding/run/run.h"
#include "engine/map/trust/grouping.h"

namespace driftmap {

struct OtherSeeds {
    std::vector<std::shared_ptr<const Layout>> layouts; ///< turned, moved and scaled to lie on the run's own
    /// For each group, the share of its points that lie in one piece of the map, in the seed where that is least.
    std::vector<double> cohesions;
};

/// Each run has the present settings from its start.
OtherSeeds runOtherSeeds(const Run& run, const Grouping& grouping, const Progress& progress = {});

/// For each group, the share of its points in its largest piece. Two points are in one piece if a chain of the group's
/// points leads from one to the other, each among the nearest of the last in the map.
std::vector<double> cohesionsIn(const Layout& layout, const Grouping& grouping, const Progress& progress = {});

} // namespace driftmap
