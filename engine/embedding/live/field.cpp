#include "engine/embedding/live/field.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/forces/tree.h"

namespace driftmap {

namespace {

/// The nodes of the tree that act on the positions of a group.
void listAround(const Tree& tree, std::span<const Body> bodies, std::span<const float> spreads, const Group& group,
                std::array<std::vector<float>, 4>& listed) {
    constexpr float reach =
        0.015F; // a node's spread over its squared distance. The picture would show a coarser one's seams
    Vector3 middle{};
    Vector3 half{};
    for (int d = 0; d < 3; ++d) {
        const auto [low, high] = std::ranges::minmax(std::span(group.position[d]).first(group.size));
        middle[d] = (low + high) / 2;
        half[d] = (high - low) / 2;
    }
    for (std::vector<float>& values : listed)
        values.clear();
    thread_local std::vector<Index> open;
    open.assign(1, tree.root());
    for (std::size_t next = 0; next < open.size(); ++next) {
        const Index node = open[next];
        Vector3 gap{};
        for (int d = 0; d < 3; ++d)
            gap[d] = std::max(0.0F, std::abs(bodies[node].at[d] - middle[d]) - half[d]);
        // What is much smaller than the gap between two positions cannot be told from a point.
        if (spreads[node] <= reach * (squaredLength(gap) + 0.05F * squaredLength(half))) {
            for (int d = 0; d < 4; ++d)
                listed[d].push_back(d < 3 ? bodies[node].at[d] : bodies[node].mass);
        } else {
            tree.appendChildren(node, open);
        }
    }
}

/// `factor` times the sums over weighted sources.
FieldValues fieldOf(PairLaw law, const Layout& sources, std::span<const float> masses, float factor,
                    const Probes& probes) {
    law.potential = probes.withLoss;
    const Layout& positions = probes.positions;
    if (sources.size() == 0)
        return {Layout(positions.size(), positions.dimensions()),
                std::vector<float>(probes.withLoss ? positions.size() : 0)};
    const Tree tree(sources);
    const Buffer<Body> bodies = tree.bodies(sources, masses);
    const Buffer<float> spreads = tree.spreads(bodies);
    PairSums sums(positions.size(), positions.dimensions());
    parallelFor(positions.size(), 16 * Group::capacity, [&](std::size_t begin, std::size_t end) {
        std::array<std::vector<float>, 4> listed;
        for (std::size_t first = begin; first < end; first += Group::capacity) {
            Group group(positions, first, std::min(Group::capacity, end - first));
            listAround(tree, bodies, spreads, group, listed);
            Sources acting(sources, listed[3], 0, listed[3].size());
            acting.position = {listed[0].data(), listed[1].data(), listed[2].data()};
            acting.weight = factor;
            addPairs(law, acting, group);
            group.store(sums, first);
        }
    });
    FieldValues field{std::move(sums.force), {}};
    for (std::size_t i = 0; i < positions.size() && probes.withLoss; ++i)
        field.loss.push_back(sums.value[i] / 2); // a potential is one of the squared distance
    return field;
}

} // namespace

FieldValues repulsionField(const PointForces& forces, const Layout& layout, std::span<const Index> sources,
                           std::optional<Index> chosen, const Probes& probes) {
    const ForceModel& model = *forces.model;
    std::vector<Index> others(sources.begin(), sources.end());
    std::erase(others, chosen);
    const double own = chosen && !model.masses.empty() ? model.masses[*chosen] : 1;
    return fieldOf(model.objective.repulsion, layout.select(others), model.massesOf(others),
                   float(own * forces.weight * double(layout.size()) / double(sources.size())), probes);
}

FieldValues attractionField(const PointForces& forces, const Layout& layout, std::span<const Index> chosen,
                            const Probes& probes) {
    const Graph& edges = *forces.model->edges;
    std::vector<Index> ends;
    std::vector<float> weights;
    for (const Index i : chosen) {
        ends.insert(ends.end(), edges.targets.data() + edges.offsets[i], edges.targets.data() + edges.offsets[i + 1]);
        weights.insert(weights.end(), edges.weights.data() + edges.offsets[i],
                       edges.weights.data() + edges.offsets[i + 1]);
    }
    return fieldOf(forces.model->objective.attraction, layout.select(ends), weights,
                   -forces.pull / float(chosen.size()), probes);
}

} // namespace driftmap
