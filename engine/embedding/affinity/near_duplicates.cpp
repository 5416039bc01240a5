#include "engine/embedding/affinity/near_duplicates.h"

#include "engine/base/core/parallel.h"
#include "engine/base/core/text.h"
#include "engine/embedding/affinity/affinities.h"
#include "engine/embedding/neighbors/search.h"
#include "engine/embedding/plan/tuning.h"

#include <cmath>
#include <fmt/format.h>

namespace driftmap {

namespace {

/// Each near-duplicate group's points, then the others by their cells or alone. Nothing, if such groups are rare.
std::optional<Graph> groupsOf(const Graph& graph, const std::optional<CellTree>& cells, Notes& notes) {
    constexpr Index none = ~Index{0};
    const std::vector<Index> roots =
        graph.roots(tuning::strongEdgeShare * float(graph.totalWeight()) / float(graph.weights.size()));
    std::vector<Index> sizes(roots.size());
    for (const Index root : roots)
        ++sizes[root];
    std::vector<Index> groups(roots.size(), none);
    Index count = 0;
    for (Index i = 0; i < roots.size(); ++i)
        if (sizes[roots[i]] > 2 && sizes[roots[i]] * tuning::fewestNearDuplicateGroups <= roots.size())
            groups[i] = roots[i] < i ? groups[roots[i]] : count++;
    const std::size_t nearDuplicates = groups.size() - std::size_t(std::ranges::count(groups, none));
    if (double(nearDuplicates) < tuning::leastShareOfNearDuplicates * double(groups.size()))
        return std::nullopt;
    notes.push_back({fmt::format("{} lie in {} of near-copies. So that these do not drift off, groups of rows were "
                                 "linked to the groups nearest to them.",
                                 counted(nearDuplicates, "row"), counted(count, "small group")),
                     {{"neighbor-search", "approximate", "leaves them unlinked"}}});

    for (Index cell = 0; cells && cell < cells->cells(); ++cell) {
        const Index group = count;
        for (const Index i : cells->members(cell)) {
            if (groups[i] == none) {
                groups[i] = group;
                count = group + 1;
            }
        }
    }
    for (Index& group : groups)
        group = group == none ? count++ : group;
    return collectListsFrom(groups.size(), count, [&](std::size_t i, const auto& add) { add(groups[i], i, 0); });
}

Graph affinitiesOfCenters(const Graph& groups, const Space& space, const Plan& plan, const Progress& progress) {
    const Matrix& rows = space.rows();
    const auto centers = std::make_shared<PreparedData>();
    centers->features = Matrix(groups.size(), rows.columns());
    parallelFor(groups.size(), grainFor(groups.size(), 1024), [&](std::size_t begin, std::size_t end) {
        for (std::size_t g = begin; g < end; ++g)
            for (std::size_t e = groups.offsets[g]; e < groups.offsets[g + 1]; ++e)
                for (std::size_t j = 0; j < rows.columns(); ++j)
                    centers->features(g, j) += rows(groups.targets[e], j) / float(groups.edgeCount(g));
    });
    const Space coarse(centers, plan.metric == Metric::Manhattan ? plan.metric : Metric::Euclidean, progress.quiet());
    const NeighborPlan neighbors{std::min(plan.neighbors.count, groups.size() - 1), plan.neighbors.exactWork};
    return buildAffinities(findNeighbors(coarse, neighbors, plan.seed, progress.quiet()).lists, plan.objective.affinity,
                           progress.quiet());
}

/// The edges between two groups weigh, on average, in proportion to their sizes, and start from random points of
/// theirs.
Graph linksBetween(const Graph& groups, const Graph& coarse, const Graph& affinities, std::uint64_t seed) {
    const float heaviest = coarse.heaviestWeight();
    return collectListsFrom(coarse.size(), groups.targets.size(), [&](std::size_t a, const auto& add) {
        Random random(hashed(seed, 6), a);
        const auto anyOf = [&](std::size_t group) {
            return groups.targets[groups.offsets[group] + random.below(groups.edgeCount(group))];
        };
        for (std::size_t e = coarse.offsets[a]; e < coarse.offsets[a + 1] && coarse.targets[e] < a; ++e) {
            const std::size_t b = coarse.targets[e];
            const float total =
                tuning::linkWeight * coarse.weights[e] * std::sqrt(float(groups.edgeCount(a) * groups.edgeCount(b)));
            const int parts =
                groups.edgeCount(a) + groups.edgeCount(b) > 2 ? int(total / heaviest + random.uniform()) : 0;
            for (int part = 0; part < parts; ++part) {
                const std::array ends{anyOf(a), anyOf(b)};
                if (affinities.edgeCount(ends[0]) == 0 || affinities.edgeCount(ends[1]) == 0)
                    continue; // a row that shares nothing stays alone
                add(ends[0], ends[1], heaviest);
                add(ends[1], ends[0], heaviest);
            }
        }
    });
}

} // namespace

Graph linkNearDuplicates(Graph affinities, const Space& space, const NeighborIndex& index, const Plan& plan,
                         Notes& notes, const Progress& progress) {
    const std::optional<Graph> groups = groupsOf(affinities, index.cells, notes);
    if (!groups)
        return affinities;
    const Graph links =
        linksBetween(*groups, affinitiesOfCenters(*groups, space, plan, progress), affinities, plan.seed);
    const std::size_t edges = affinities.targets.size() + links.targets.size();
    Graph linked{affinities.offsets, Buffer<Index>(edges), Buffer<float>(edges)};
    parallelEach(linked.size(), [&](std::size_t i) {
        std::size_t at = affinities.offsets[i] + links.offsets[i];
        for (const Graph* part : {&std::as_const(affinities), &links}) {
            std::copy_n(part->targets.data() + part->offsets[i], part->edgeCount(i), linked.targets.data() + at);
            std::copy_n(part->weights.data() + part->offsets[i], part->edgeCount(i), linked.weights.data() + at);
            at += part->edgeCount(i);
        }
        linked.offsets[i + 1] = at;
    });
    return linked;
}

} // namespace driftmap
