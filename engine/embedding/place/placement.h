// Puts new rows on a map, which stays as it is.
#pragma once

#include "engine/embedding/neighbors/lists.h"
#include "engine/embedding/place/novelty.h"
#include "engine/embedding/place/surroundings.h"
#include "engine/embedding/run/run.h"

namespace driftmap {

struct Placement {
    Layout layout;
    NeighborLists neighbors;        ///< among the map's points
    std::vector<Index> hosts;       ///< for each row, the neighbor at which it started
    std::vector<float> novelties{}; ///< as NoveltyScale gives them
};

/// Holds what all new rows need of a map, for as many calls as there are. The run must outlive it.
class Placer {
public:
    explicit Placer(const Run& run, const Progress& progress = {});

    /// `rows` have the features of the map's data, as they were before it was prepared, or else their distances to all
    /// its points. Each settles alone under the attraction of its neighbors and the repulsion of the whole map, so its
    /// position depends on no other. A copy of one of the map's rows goes where that is, and a row without a neighbor
    /// to the map's outermost point.
    ///
    /// `cells` is as for Preparation::apply. Throws UsageError for a map of a graph or of given neighbors, and
    /// InputError for rows that do not fit.
    Placement place(NumericData rows, const Naming& naming = {}, const Progress& progress = {},
                    const Source& cells = {}) const;
    /// The same for rows whose neighbors among the map's points are known.
    Placement placeByNeighbors(NeighborLists lists, const Progress& progress = {}) const;

private:
    const Run& run_;
    std::shared_ptr<const RoundedRows> rounded_;
    std::optional<Surroundings> map_;
    NoveltyScale novelty_;
    double weight_ = 0; // c
};

} // namespace driftmap
