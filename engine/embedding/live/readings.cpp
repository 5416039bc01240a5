#include "engine/embedding/live/readings.h"

#include "engine/base/core/parallel.h"
#include "engine/base/core/statistics.h"
#include "engine/embedding/forces/forces.h"
#include "engine/embedding/quality/loss.h"

namespace driftmap {

namespace {

double summedLengths(const Layout& vectors) {
    double sum = 0;
    for (std::size_t i = 0; i < vectors.size(); ++i)
        sum += std::sqrt(squaredLength(vectors.at(i)));
    return sum;
}

double estimateAngle(const Snapshot& snapshot, const Progress& progress) {
    const ForceModel& model = *snapshot.model;
    const Layout& layout = *snapshot.layout;
    if (model.estimator.method == RepulsionEstimator::Method::Exact)
        return 0;
    const Epoch epoch = Epoch::of(model.seed, snapshot.epoch);
    const Layout estimate = sumForces(model, layout, epoch, snapshot.samples, progress).repulsion.force;
    const auto chosen = std::span(model.shuffled).first(std::min<std::size_t>(layout.size(), 4 * Group::capacity));
    const Layout points = layout.select(chosen);
    const auto sumAngles = [&](std::size_t begin, std::size_t end) {
        Group group(points, begin, end - begin);
        addPairs(model.objective.repulsion, Sources(layout, model.masses, 0, layout.size()),
                 group); // a point does not repel itself
        double sum = 0;
        for (std::size_t lane = 0; lane < group.size; ++lane) {
            const Vector3 a = estimate.at(chosen[begin + lane]);
            const Vector3 b{group.force[0][lane], group.force[1][lane], group.force[2][lane]};
            const double lengths = std::sqrt(double(squaredLength(a)) * squaredLength(b));
            const double product = std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
            sum += lengths > 0 ? std::acos(std::clamp(product / lengths, -1.0, 1.0)) : 0;
        }
        return sum;
    };
    return parallelSum(chosen.size(), Group::capacity, sumAngles, progress) / double(chosen.size()) * 180 /
           std::numbers::pi;
}

} // namespace

PointForces::PointForces(const Snapshot& snapshot, const Progress& progress)
    : model(snapshot.model), pull(model->objective.attractionFactor * snapshot.exaggeration) {
    Forces forces = preciseForces(*snapshot.model, *snapshot.layout, progress);
    attraction = std::move(forces.attraction.force);
    attraction.scale(-pull);
    repulsion = std::move(forces.repulsion.force);
    repulsion.scale(weight = forces.weight);
    std::vector<float> squares;
    for (const std::size_t i :
         std::span(snapshot.model->shuffled).first(std::min<std::size_t>(attraction.size(), 2000)))
        squares.insert(squares.end(), {squaredLength(attraction.at(i)), squaredLength(repulsion.at(i))});
    strongest = std::sqrt(quantile(squares, 0.95)) + 1e-20F;
}

Reading takeReading(const Snapshot& snapshot, const Progress& progress) {
    const ForceModel& model = *snapshot.model;
    const PointForces forces(snapshot, progress);
    return {lossOf(model, *snapshot.layout, progress),
            summedLengths(forces.attraction) / summedLengths(forces.repulsion),
            model.publishedWeight(forces.weight),
            estimateAngle(snapshot, progress),
            {(1 - model.objective.normalization) * model.fixedWeight, model.edgeTotal, model.objective.repulsion.a,
             model.objective.repulsion.b, model.objective.attraction.exponent, model.objective.attractionFactor,
             model.objective.repulsion.exponent, double(model.objective.repulsion.kernel), double(model.masses.size()),
             model.objective.smoothing, model.objective.anchor, model.objective.density,
             model.objective.repulsion.core}};
}

} // namespace driftmap
