// The data's separate groups: its clusters, joined wherever they touch without a dip in density.
#pragma once

#include "engine/map/trust/clusters.h"
#include "engine/map/trust/islands.h"

namespace driftmap {

struct Grouping {
    static constexpr Index none = ~Index{0};

    struct Cluster {
        Index group = none; ///< of most of its points
        double stability = 0;
    };

    /// A network and given distances have no density, so their groups are only the parts that nothing links.
    DataKind kind = DataKind::Table;
    std::vector<Index> groupOf; ///< each point's, by falling size; `none` for a point without a link
    std::shared_ptr<const Clusters> leiden;
    std::vector<Cluster> clusters; ///< one for each of those
    bool bridgesSteps = false;     ///< some clusters were joined across one step of a count or a category

    bool manyDuplicates = false; ///< among sparse rows or sets, where they count singly and make any gap look surer
    std::vector<Island> islands{};

    std::vector<std::size_t> sizes() const;
    /// "5 separate groups", without a full stop.
    std::string summary() const;
};

/// `leiden` are the clusters at `resolution`, if they have been found already. The groups themselves are made of those
/// at the usual resolution.
Grouping findGroups(const Stages& stages, double resolution, std::uint64_t seed, const Progress& progress = {},
                    std::shared_ptr<const Clusters> leiden = {});

/// For each part, the group of most of its points.
std::vector<Index> groupsOfParts(std::span<const Index> groupOf, std::span<const Index> partOf);

} // namespace driftmap
