// Carries a run over to other data about the same things.
#pragma once

#include "engine/embedding/neighbors/changes.h"
#include "engine/embedding/run/run.h"

namespace driftmap {

/// For each later point, the earlier one that it starts at: its predecessor, or else that of its strongest neighbor
/// that has a place. It is noPoint if no link leads to one.
std::vector<Index> hostsOf(std::span<const Index> predecessors, const Graph& links);

/// Each point with a predecessor is where that was. Any other is beside its host, or else at the rim.
Layout carriedLayout(const Layout& earlier, std::span<const Index> predecessors, std::span<const Index> hosts);

/// At rest, at the start of a phase in which it settles without growing.
RunState carriedRun(RunState run, Layout positions, const DataShape& shape);

struct Carried {
    Run run;
    NeighborChanges changes;
    std::vector<Index> hosts;
};

/// Goes on from `state`, which is of a run on `earlier` and has settings that suit `later`. A point is tied to its
/// place as far as it keeps its neighbors. If all do, and none comes or goes, the run stays as it is. `predecessors`
/// has each later point's earlier one, or noPoint.
Carried carryOver(RunState state, const Stages& earlier, Stages later, std::span<const Index> predecessors,
                  const Progress& progress = {});

} // namespace driftmap
