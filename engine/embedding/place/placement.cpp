#include "engine/embedding/place/placement.h"

#include "engine/base/core/error.h"
#include "engine/base/core/parallel.h"
#include "engine/base/core/text.h"
#include "engine/embedding/affinity/affinities.h"
#include "engine/embedding/forces/forces.h"
#include "engine/embedding/neighbors/sparse_search.h"
#include "engine/embedding/plan/tuning.h"
#include "engine/embedding/prepare/distances.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>

namespace driftmap {

namespace {

/// The sums of one position's pairs with some others.
class PlaceSums {
public:
    std::vector<float> force;
    float value = 0;
    float stiffness = 0; ///< the force for each unit of distance

    void sum(const PairLaw& law, std::span<const float> position, const WeightedPoints& others) {
        const std::size_t count = others.weights.size();
        squares_.assign(count, 0);
        values_.resize(count);
        strengths_.resize(count);
        force.resize(position.size());
        for (std::size_t d = 0; d < position.size(); ++d) {
            const float* const axis = others.positions.axis(int(d));
            const float own = position[d];
            for (std::size_t j = 0; j < count; ++j)
                squares_[j] += (own - axis[j]) * (own - axis[j]);
        }
        evaluatePairs(law, squares_, values_.data(), strengths_.data());
        std::ranges::transform(strengths_, others.weights, strengths_.begin(), std::multiplies());
        value = std::transform_reduce(values_.begin(), values_.end(), others.weights.begin(), 0.0F);
        stiffness = std::reduce(strengths_.begin(), strengths_.end());
        for (std::size_t d = 0; d < position.size(); ++d)
            force[d] = std::transform_reduce(
                strengths_.begin(), strengths_.end(), others.positions.axis(int(d)), 0.0F, std::plus(),
                [own = position[d]](float strength, float other) { return strength * (own - other); });
    }

private:
    std::vector<float> squares_, values_, strengths_;
};

/// The neighbor at whose position the attraction has the least loss. A mean would fall between groups.
std::size_t bestHost(PairLaw attraction, const WeightedPoints& neighbors) {
    attraction.potential = true;
    PlaceSums sums;
    std::vector<float> potentials;
    for (Index rank = 0; rank < std::min(neighbors.weights.size(), tuning::hostsTried); ++rank) {
        sums.sum(attraction, neighbors.positions.select({&rank, 1}).values(), neighbors);
        potentials.push_back(sums.value);
    }
    return std::size_t(std::ranges::max_element(potentials) - potentials.begin());
}

/// Each step is the force over the attraction's stiffness, which needs no rate whatever the map's scale.
void settle(std::span<float> position, const WeightedPoints& neighbors, const Surroundings& map,
            const ForceModel& model, double weight) {
    const Objective& objective = model.objective;
    PlaceSums attraction;
    PlaceSums repulsion;
    for (int step = 0; step < tuning::approachingSteps; ++step) {
        attraction.sum(objective.attraction, position, neighbors);
        for (std::size_t d = 0; d < position.size(); ++d)
            position[d] -= attraction.force[d] / (attraction.stiffness + 1e-20F);
    }
    const WeightedPoints others = map.around(position, tuning::placingNodes);
    for (int step = 0; step < tuning::placingSteps; ++step) {
        attraction.sum(objective.attraction, position, neighbors);
        repulsion.sum(objective.repulsion, position, others);
        const float rate = 1 - float(step) / tuning::placingSteps;
        const float stiffness =
            std::max(objective.attractionFactor * attraction.stiffness, float(weight) * repulsion.stiffness) + 1e-20F;
        for (std::size_t d = 0; d < position.size(); ++d)
            position[d] += rate *
                           (float(weight) * repulsion.force[d] - objective.attractionFactor * attraction.force[d]) /
                           stiffness;
    }
}

/// The point that lies farthest from the middle of the map.
Index outermostPoint(Layout layout) {
    layout.center();
    std::vector<float> squares(layout.size());
    for (int d = 0; d < layout.dimensions(); ++d)
        for (std::size_t i = 0; i < layout.size(); ++i)
            squares[i] += layout.axis(d)[i] * layout.axis(d)[i];
    return Index(std::ranges::max_element(squares) - squares.begin());
}

Matrix preparedLike(const PreparedData& data, NumericData rows, const Naming& naming, const Progress& progress,
                    const Source& cells) {
    if (data.graph || data.neighbors)
        throw UsageError(fmt::format("This is a map of {}, so there is nothing to measure new rows against.",
                                     data.graph ? "a network" : "given neighbors"));
    if (!data.distances)
        return data.preparation.apply(std::move(rows), naming, progress, cells);
    if (rows.codings.size() != data.points())
        throw InputError(fmt::format("The new rows have {}, and the map has {}.",
                                     counted(rows.codings.size(), "distance"), counted(data.points(), "point")));
    Matrix distances(rows.points(), data.points());
    for (std::size_t i = 0; i < distances.rows(); ++i)
        for (std::size_t j = 0; j < distances.columns(); ++j)
            distances(i, j) = data.codings[j].encode(requireSize(rows, i, j, naming, "distance"));
    return distances;
}

} // namespace

Placer::Placer(const Run& run, const Progress& progress) : run_(run) {
    run.stages().requireOneMap("Placing new rows");
    const ThreadScope scope(run.threads());
    const ForceModel& model = run.model();
    if (const auto& neighbors = run.stages().neighbors(); neighbors && neighbors->index.inBytes)
        rounded_ = run.stages().space()->rounded(progress.quiet());
    if (const std::shared_ptr<const NeighborLists> own = run.stages().connectedLists())
        novelty_ = NoveltyScale(*own);
    map_.emplace(run.layout(), model.masses, progress.quiet());
    weight_ = model.objective.isNormalized() ? preciseForces(model, run.layout(), progress.quiet()).weight
                                             : model.fixedWeight;
}

Placement Placer::place(NumericData rows, const Naming& naming, const Progress& progress, const Source& cells) const {
    const ThreadScope scope(run_.threads());

    if (const SparseSpace* sparse = run_.stages().space()->sparse()) {
        const Neighbors& own = *run_.stages().neighbors();
        const SparseRows others =
            run_.data().preparation.applySparse(std::move(rows), naming, progress.part(0, 0.1), cells);
        return placeByNeighbors(
            searchSparseForOthers(*sparse, own.lists, others, !own.index.cutsPostings, progress.part(0.1, 0.6)),
            progress.part(0.6, 1));
    }
    const Matrix prepared = preparedLike(run_.data(), std::move(rows), naming, progress.part(0, 0.1), cells);
    const Neighbors& known = *run_.stages().neighbors();
    return placeByNeighbors(known.index.query(*run_.stages().space(), rounded_.get(), known.lists, prepared,
                                              known.lists.k, progress.part(0.1, 0.6)),
                            progress.part(0.6, 1));
}

Placement Placer::placeByNeighbors(NeighborLists lists, const Progress& progress) const {
    const ThreadScope scope(run_.threads());
    const ForceModel& model = run_.model();
    const Layout& layout = run_.layout();
    lists.disconnectFrom(run_.stages().disconnectionDistance());
    const std::size_t k = lists.k;
    const std::size_t count = lists.size();
    Placement result{Layout(count, layout.dimensions()), std::move(lists), std::vector<Index>(count)};
    result.novelties = novelty_.noveltiesOf(result.neighbors);
    const Buffer<float> affinities =
        conditionalAffinities(result.neighbors, model.objective.affinity, progress.quiet());

    const Index outermost = result.neighbors.loneCount() > 0 ? outermostPoint(layout) : 0;

    const auto placeOne = [&](std::size_t i) {
        const std::span<const Index> related = result.neighbors.related(i);
        if (related.empty()) {
            result.hosts[i] = outermost;
            for (int d = 0; d < layout.dimensions(); ++d)
                result.layout.axis(d)[i] = layout.axis(d)[outermost];
            return;
        }
        WeightedPoints neighbors{layout.select(related),
                                 {affinities.data() + i * k, affinities.data() + i * k + related.size()}};
        // It is held as firmly as the map's own points are, on average.
        const double factor =
            model.edgeTotal / double(layout.size()) / std::reduce(neighbors.weights.begin(), neighbors.weights.end());
        for (float& affinity : neighbors.weights)
            affinity *= float(factor);
        const bool isCopy = result.neighbors.distances[i * k] == 0;
        result.hosts[i] = result.neighbors.of(i)[isCopy ? 0 : bestHost(model.objective.attraction, neighbors)];
        Layout position = layout.select({&result.hosts[i], 1});
        if (!isCopy)
            settle(position.values(), neighbors, map_.value(), model, weight_);
        for (int d = 0; d < layout.dimensions(); ++d)
            result.layout.axis(d)[i] = position.values()[std::size_t(d)];
    };
    parallelFor(
        count, 64,
        [&](std::size_t begin, std::size_t end) {
            for (std::size_t i = begin; i < end; ++i)
                placeOne(i);
        },
        progress);
    return result;
}

} // namespace driftmap
