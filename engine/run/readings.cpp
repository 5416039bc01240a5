#include "engine/run/readings.h"

#include "engine/core/parallel.h"
#include "engine/core/statistics.h"
#include "engine/forces/forces.h"
#include "engine/quality/loss.h"

namespace driftmap {

namespace {

double summedLengths(const Layout& vectors) {
    double sum = 0;
    for (std::size_t i = 0; i < vectors.size(); ++i)
        sum += std::sqrt(squaredLength(vectors.at(i)));
    return sum;
}

double estimateAngle(const Moment& moment, const Progress& progress) {
    const ForceModel& model = *moment.model;
    const Layout& layout = *moment.layout;
    if (model.settings.repulsion == Repulsion::Exact)
        return 0;
    const Epoch epoch = Epoch::of(model.settings, moment.epoch);
    const Layout estimate = sumForces(model, layout, epoch, moment.samples, progress).repulsion.push;
    const auto chosen = std::span(model.shuffled).first(std::min<std::size_t>(layout.size(), 4 * Group::capacity));
    const Layout points = layout.select(chosen);
    const auto sumAngles = [&](std::size_t begin, std::size_t end) {
        Group group(points, begin, end - begin);
        addPairs(model.repulsion, Sources(layout, model.masses, 0, layout.size()),
                 group); // a point does not push itself
        double sum = 0;
        for (std::size_t lane = 0; lane < group.size; ++lane) {
            const Vector3 a = estimate.at(chosen[begin + lane]);
            const Vector3 b{group.push[0][lane], group.push[1][lane], group.push[2][lane]};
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

PointForces::PointForces(const Moment& moment, const Progress& progress) {
    Forces forces = preciseForces(*moment.model, *moment.layout, progress);
    attraction = std::move(forces.attraction.push);
    attraction.scale(-moment.model->pull * moment.exaggeration);
    repulsion = std::move(forces.repulsion.push);
    repulsion.scale(weight = forces.weight);
    std::vector<float> squares;
    for (const std::size_t i : std::span(moment.model->shuffled).first(std::min<std::size_t>(attraction.size(), 2000)))
        squares.insert(squares.end(), {squaredLength(attraction.at(i)), squaredLength(repulsion.at(i))});
    strongest = std::sqrt(quantile(squares, 0.95)) + 1e-20F;
}

Reading takeReading(const Moment& moment, const Progress& progress) {
    const ForceModel& model = *moment.model;
    const PointForces forces(moment, progress);
    return {lossOf(model, *moment.layout, progress),
            summedLengths(forces.attraction) / summedLengths(forces.repulsion),
            model.publishedWeight(forces.weight),
            estimateAngle(moment, progress),
            {model.settings.normalize ? 0 : model.fixedWeight, model.edgeTotal, model.repulsion.a, model.repulsion.b,
             model.attraction.exponent, model.pull, model.repulsion.exponent, double(model.repulsion.kernel),
             double(model.masses.size()), model.settings.smoothing}};
}

} // namespace driftmap
