#include "engine/embedding/forces/forces.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/forces/attraction.h"
#include "engine/embedding/forces/barnes_hut.h"
#include "engine/embedding/forces/repulsion.h"
#include "engine/embedding/forces/retrieval.h"
#include "engine/embedding/plan/tuning.h"

namespace driftmap {

namespace {

/// Sums the edges that act in this epoch, and the samples that go with them if there is room for those.
void sumActiveEdges(const ForceModel& model, const Layout& layout, const Epoch& epoch, PairSums& attraction,
                    PairSums& repulsion, const Progress& progress) {
    const PackedPoints points(layout);
    const auto sum = [&](std::size_t begin, std::size_t end) {
        thread_local Graph active;
        thread_local Graph samples;
        listActiveEdges(model, epoch, begin, end, active);
        sumListedPairs(model.objective.attraction, points, active, 0, end - begin, begin, attraction);
        if (repulsion.value.empty())
            return;
        listSamples(model, epoch, begin, active, samples);
        sumListedPairs(model.objective.repulsion, points, samples, 0, end - begin, begin, repulsion);
    };
    parallelFor(layout.size(), 256, sum, progress);
}

} // namespace

Forces weighed(const ForceModel& model, const Penalties& penalties, const Layout& layout, PairSums attraction,
               PairSums repulsion) {
    const Objective& objective = model.objective;
    const double total = objective.isNormalized() ? attraction.total() : model.edgeTotal;
    const double weight =
        objective.isNormalized() ? model.repulsionWeight(total, repulsion.total()) : model.fixedWeight;
    penalties.pull(layout, std::pow(total / model.edgeTotal, objective.normalization) / objective.attractionFactor,
                   attraction.force);
    return {std::move(attraction), std::move(repulsion), weight};
}

Forces preciseForces(const ForceModel& model, const Layout& layout, const Progress& progress) {
    const double theta = layout.size() <= tuning::largestMeasuredExactly ? 0 : tuning::measuringTheta;
    const AllPairs pairs = isDrawable(layout.dimensions())
                               ? AllPairs(model, layout, theta, progress)
                               : AllPairs(model, layout, tuning::largestMeasuredExactly, 0, progress);
    if (model.retrieval)
        return model.retrieval->forces(model, layout, pairs, progress);
    return weighed(model, model.penalties, layout, sumAttraction(model, layout, progress), pairs.repulsion());
}

double estimateWeight(const ForceModel& model, const Layout& layout, const Epoch& epoch, const Progress& progress) {
    if (!model.objective.isNormalized())
        return model.fixedWeight;
    return weighed(model, {}, layout, sumAttraction(model, layout, progress),
                   AllPairs(model, layout, tuning::samplesForWeight, epoch.seed, progress).repulsion())
        .weight;
}

Forces sumForces(const ForceModel& model, const Layout& layout, const Epoch& epoch, std::size_t blockSamples,
                 const Progress& progress) {
    using enum RepulsionEstimator::Method;
    const RepulsionEstimator::Method method = model.estimator.method;
    const auto allPairs = [&] {
        return method == BarnesHut ? AllPairs(model, layout, model.estimator.theta, progress)
               : method == Exact   ? AllPairs(model, layout, layout.size(), 0, progress)
                                   : AllPairs(model, layout, blockSamples, epoch.seed, progress);
    };
    if (model.retrieval)
        return model.retrieval->forces(model, layout, allPairs(), progress);
    PairSums repulsion;
    PairSums attraction;
    if (method == SamplesPerEdge)
        repulsion = PairSums(layout.size(), layout.dimensions());
    if (method == SamplesPerEdge || model.update.edgeSampling != ScalarSampling::Off) {
        attraction = PairSums(layout.size(), layout.dimensions());
        sumActiveEdges(model, layout, epoch, attraction, repulsion, progress);
    }
    if (attraction.value.empty() || model.smoothing)
        attraction = sumAttraction(model, layout, progress);
    if (method != SamplesPerEdge)
        repulsion = allPairs().repulsion();
    return weighed(model, model.penalties, layout, std::move(attraction), std::move(repulsion));
}

} // namespace driftmap
