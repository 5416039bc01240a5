// A quick look, without labels, at whether a map still shows its data.
#pragma once

#include "engine/base/core/graph.h"
#include "engine/base/core/layout.h"
#include "engine/embedding/neighbors/search.h"

namespace driftmap {

struct Soundness {
    /// The share of the true neighbors that are among a point's nearest twentieth of the map.
    double keptNeighbors = 0;
    /// The median distance to a point's nearest hundredth of the map, over the distance of the map's farthest point
    /// from its middle. It is tiny if groups have shrunk to dots, or a few points have flown far off.
    double spread = 0;
};

enum class Ruin { None, Collapsed, Scattered, LostNeighbors };

/// How `map` falls short of `control`, which shows what the data allows.
Ruin ruinOf(const Soundness& map, const Soundness& control);

/// Whether any control could show `map` to be ruined.
bool isSuspect(const Soundness& map);

/// A fixed sample of points with their true neighbors.
class SoundnessProbe {
public:
    /// For a network, whose edges are the neighbors.
    explicit SoundnessProbe(const Graph& network);
    /// Lists so short that a map in shreds would keep them are found anew in `space`, if there is one.
    SoundnessProbe(const NeighborLists& lists, const Space* space, const Progress& progress = {});

    Soundness measure(const Layout& layout) const;

private:
    std::vector<Index> sample_;
    Graph truth_; // a list for each of the sample
};

} // namespace driftmap
