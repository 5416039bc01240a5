// What is computed from a map, and when that is stale.
#pragma once

#include "engine/map/dataset/dataset.h"
#include "engine/map/findings/labeling.h"
#include "engine/map/findings/movement.h"
#include "engine/map/findings/value_key.h"
#include "engine/map/trust/map_errors.h"
#include "engine/map/trust/other_seeds.h"

namespace driftmap {

struct NamedClusters {
    std::shared_ptr<const Clusters> found;
    std::vector<std::string> names;

    Index of(std::size_t point) const { return found->of[point]; }
    const std::string& nameOf(std::size_t point) const { return names[of(point)]; }
};

/// All that findings depend on. It keeps nothing alive.
struct Basis {
    std::weak_ptr<const void> links{}; ///< the run's neighbors, or its network
    std::uint64_t seed = 0;
    double resolution = 1;
    std::weak_ptr<const Layout> layout{};

    bool hasClustersOf(const Basis& other) const;
    bool hasLayoutOf(const Basis& other) const;
};

/// In an order in which each comes after those that it needs.
enum class Finding { Leiden, Clusters, Groups, Errors, FinerClusters, Seeds };

/// Any part is null until it has been found.
struct Findings {
    Basis basis{};
    std::shared_ptr<const Clusters> leiden{};
    std::shared_ptr<const NamedClusters> clusters{};      ///< the same. Once they have names, exports have them too
    std::shared_ptr<const NamedClusters> finerClusters{}; ///< within those, for a close view. They are not saved
    std::shared_ptr<const Grouping> grouping{};
    std::shared_ptr<const MapErrors> errors{}; ///< these two depend on where the points lie
    std::shared_ptr<const OtherSeeds> seeds{};

    bool has(Finding finding) const;
    static bool needsLayout(Finding finding) { return finding == Finding::Errors || finding == Finding::Seeds; }
    /// The first that is lacking among `wanted` and those that it needs.
    std::optional<Finding> firstLacking(Finding wanted) const;

    /// The one rule for what is stale: it keeps those that hold on the basis `now`.
    Findings holdingFor(const Basis& now) const;
    /// Those that hold wherever the points lie.
    Findings withoutLayout() const { return holdingFor({basis.links, basis.seed, basis.resolution}); }
    /// Takes over what it lacks, of that which holds on its own basis.
    void add(const Findings& more);
    /// Finds `wanted`, and whatever that needs, unless it has them. The run must be that of its basis.
    void find(Finding wanted, const Dataset& data, const Run& run, const Progress& progress = {});
};

class ValueCache;

/// All that a map's points have values of besides the input's own columns.
struct Annotations : Findings {
    static constexpr const char* clustersTitle = "cluster";
    static constexpr const char* labelsTitle = "my_label";

    std::shared_ptr<const Labeling> labels{};
    bool centralities = false;                      ///< whether a network's measures are exported
    std::shared_ptr<const PreparedData> prepared{}; ///< as the run has it, for scores and words
    std::shared_ptr<ValueCache> cache{}; ///< if there is one, values that take time are found once for all who share it
    std::shared_ptr<const Neighbors> neighbors{};      ///< the run's, for doubt
    std::optional<ValueKey> doubt{};                   ///< the doubt that is exported
    std::shared_ptr<const std::vector<float>> moved{}; ///< as RunState::moved
    std::shared_ptr<const Movement> movement{};

    /// For each cluster its number, the user's label if nearly all its rows have one, and its own name unless that
    /// label is its alone.
    std::vector<std::string> clusterTitles(const Dataset& data) const;
};

} // namespace driftmap
