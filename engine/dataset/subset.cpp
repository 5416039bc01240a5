#include "engine/dataset/subset.h"

#include "engine/core/error.h"

namespace driftmap {

namespace {

/// The lists of `points`, with each target renumbered by `place`, or dropped where that gives none.
Graph listsOf(const Graph& all, std::span<const Index> points,
              const std::function<std::optional<Index>(Index)>& place) {
    Graph kept;
    for (const Index i : points) {
        for (std::size_t e = all.offsets[i]; e < all.offsets[i + 1]; ++e)
            if (const std::optional<Index> target = place(all.targets[e]))
                kept.add(*target, all.weights[e]);
        kept.endPoint();
    }
    return kept;
}

} // namespace

void keepPoints(Dataset& data, std::span<const Index> points) {
    Table& table = data.table;
    if (table.graph) {
        table.graph = listsOf(*table.graph, points, [&](Index target) {
            const auto found = std::ranges::lower_bound(points, target);
            return found != points.end() && *found == target ? std::optional(Index(found - points.begin()))
                                                             : std::nullopt;
        });
        if (table.graph->targets.empty())
            throw InputError(data.path + " has no edge among the chosen nodes.");
    } else if (table.sparse) {
        table.sparse = listsOf(*table.sparse, points, [](Index column) { return column; });
    } else {
        table.features = table.features.selectRows(points);
        if (table.distances) {
            table.features = table.features.transposed().selectRows(points);
            table.codings.resize(points.size());
        }
    }
    for (std::size_t i = 0; i < points.size(); ++i)
        data.rows[i] = data.rows[points[i]];
    data.rows.resize(points.size());
}

} // namespace driftmap
