#include "engine/forces/forces.h"

#include "engine/core/parallel.h"
#include "engine/forces/attraction.h"
#include "engine/forces/barnes_hut.h"
#include "engine/forces/repulsion.h"

namespace driftmap {

namespace {

/// Sums the edges that act in this epoch, and the samples that go with them if there is room for those.
void sumVisits(const ForceModel& model, const Layout& layout, const Epoch& epoch, PairSums& attraction,
               PairSums& repulsion, const Progress& progress) {
    const PackedPoints points(layout);
    const auto sum = [&](std::size_t begin, std::size_t end) {
        thread_local Graph visits;
        thread_local Graph samples;
        listVisits(model, epoch, begin, end, visits);
        sumListedPairs(model.attraction, points, visits, 0, end - begin, begin, attraction);
        if (repulsion.value.empty())
            return;
        listSamples(model, epoch, begin, visits, samples);
        sumListedPairs(model.repulsion, points, samples, 0, end - begin, begin, repulsion);
    };
    parallelFor(layout.size(), 256, sum, progress);
}

Forces weighed(const ForceModel& model, PairSums attraction, PairSums repulsion) {
    const double weight =
        model.settings.normalize ? model.repulsionWeight(attraction.total(), repulsion.total()) : model.fixedWeight;
    return {std::move(attraction), std::move(repulsion), weight};
}

} // namespace

Forces preciseForces(const ForceModel& model, const Layout& layout, const Progress& progress) {
    return weighed(model, sumAttraction(model, layout, progress),
                   barnesHutRepulsion(model, layout, layout.size() <= 2000 ? 0 : 0.6, progress));
}

double estimateWeight(const ForceModel& model, const Layout& layout, const Epoch& epoch, const Progress& progress) {
    if (!model.settings.normalize)
        return model.fixedWeight;
    return weighed(model, sumAttraction(model, layout, progress),
                   sampleRepulsion(model, layout, 64, epoch.seed, progress))
        .weight;
}

Forces sumForces(const ForceModel& model, const Layout& layout, const Epoch& epoch, std::size_t blockSamples,
                 const Progress& progress) {
    const Settings& settings = model.settings;
    PairSums repulsion;
    PairSums attraction;
    if (samplesByEdge(model))
        repulsion = PairSums(layout.size(), layout.dimensions());
    if (samplesByEdge(model) || settings.scalarSampling != ScalarSampling::Off) {
        attraction = PairSums(layout.size(), layout.dimensions());
        sumVisits(model, layout, epoch, attraction, repulsion, progress);
    }
    if (attraction.value.empty() || model.smoothing)
        attraction = sumAttraction(model, layout, progress);
    if (model.estimator == Repulsion::BarnesHut)
        repulsion = barnesHutRepulsion(model, layout, model.theta, progress);
    else if (model.estimator == Repulsion::Exact)
        repulsion = sampleRepulsion(model, layout, layout.size(), 0, progress);
    else if (!settings.samples)
        repulsion = sampleRepulsion(model, layout, blockSamples, epoch.seed, progress);
    return weighed(model, std::move(attraction), std::move(repulsion));
}

} // namespace driftmap
