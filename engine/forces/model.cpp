#include "engine/forces/model.h"

#include "engine/forces/scalars.h"
#include "engine/settings/rules.h"

namespace driftmap {

namespace {

template <typename Values>
double sumOf(const Values& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

/// The weighted degrees over their mean, or none without edge repulsion. None is zero, so that every point has a place.
std::vector<float> relativeDegrees(const Graph& affinities, const Settings& settings) {
    std::vector<float> degrees = settings.edgeRepulsion ? affinities.degrees() : std::vector<float>();
    const double mean = sumOf(degrees) / double(affinities.size());
    for (float& degree : degrees)
        degree = std::max(float(degree / mean), 1e-6F);
    return degrees;
}

std::shared_ptr<const Graph> attractingEdges(const std::shared_ptr<const Graph>& affinities, const Settings& settings,
                                             std::span<const float> degrees, float exponent) {
    // Visiting an edge in proportion to p and also multiplying by p squares it.
    const bool squared = settings.scalarSampling == ScalarSampling::Both;
    const auto power = static_cast<float>(settings.loss == Loss::Alpha ? settings.order : 1);
    if (!squared && power == 1 && (degrees.empty() || exponent == 0))
        return affinities;
    auto edges = std::make_shared<Graph>(*affinities);
    const float heaviest = std::ranges::max(edges->weights);
    for (std::size_t i = 0; i < edges->size(); ++i) {
        for (std::size_t e = edges->offsets[i]; e < edges->offsets[i + 1]; ++e) {
            float& weight = edges->weights[e];
            weight = std::pow(squared ? weight * weight / heaviest : weight, power);
            weight = std::max(
                weight * (degrees.empty() ? 1 : std::pow(degrees[i] * degrees[edges->targets[e]], exponent)), 1e-20F);
        }
    }
    return edges;
}

/// λ: how many random points' push a point gets for each unit of its edges' weight.
double pushesPerWeight(const ForceModel& model, const Graph& affinities) {
    if (model.settings.repulsionWeight)
        return *model.settings.repulsionWeight;
    if (model.settings.amplify != Amplify::Gdr)
        return model.settings.kernel == Kernel::Power ? 1 : model.settings.kernel == Kernel::Gaussian ? 100 : 4;
    // One push for each edge that acts, weighted by 1 − p̄.
    return std::max(1 - sumOf(affinities.weights) / double(affinities.weights.size()), 0.1) * model.visits /
           model.edgeTotal;
}

} // namespace

Laws::Laws(const Settings& settings) : pull(settings.symmetricAttraction ? 2 : 1) {
    repulsion.kernel = settings.kernel;
    if (settings.kernel == Kernel::Power)
        repulsion.b = float(settings.power / 2);
    else if (settings.kernel == Kernel::Cauchy && settings.scalars == Scalars::Fitted)
        std::tie(repulsion.a, repulsion.b) = fitScalars(settings.minDist, settings.spread);
    attraction = repulsion;
    const auto order = static_cast<float>(orderOf(settings));
    attraction.exponent = settings.loss == Loss::Alpha ? 1 - order : order - 1;
    repulsion.exponent = settings.loss == Loss::Alpha ? 1 : order;
    repulsion.odds = settings.loss == Loss::Kl && settings.kernel == Kernel::Cauchy && !settings.normalize;
}

ForceModel::ForceModel(const std::shared_ptr<const Graph>& affinities, const Settings& chosen, const Progress& progress)
    : Laws(remedied(chosen)), settings(remedied(chosen)), masses(relativeDegrees(*affinities, settings)),
      shuffled(Random(settings.seed, 4).permutation(affinities->size())), places(placesIn(shuffled)) {
    if (settings.repulsion == Repulsion::Auto) {
        // While normalized, the samples that a point needs grow with n. From here on the tree is the cheaper.
        const bool tree = settings.normalize && !settings.samples && affinities->size() > 80'000;
        estimator = tree ? Repulsion::BarnesHut : Repulsion::Sampled;
        theta = 0.9;
    }
    progress.check();
    edges = attractingEdges(affinities, settings, masses, attraction.exponent);
    for (float& mass : masses)
        mass = std::pow(mass, repulsion.exponent);
    if (settings.smoothing > 0)
        smoothing = std::make_shared<Smoothing>(*edges, settings.smoothing, progress);
    degrees = smoothing ? smoothing->degrees() : edges->degrees();
    edgeTotal = sumOf(degrees);
    heaviestEdge = std::ranges::max(edges->weights);
    const auto n = static_cast<double>(edges->size());
    for (float& degree : degrees) // steps are divided by it, and a point may have no edge
        degree = degree > 0 ? degree : float(edgeTotal / n);
    progress.check();
    for (const float weight : edges->weights)
        visits += frequency(weight);
    const double affinityTotal = settings.loss == Loss::Alpha ? sumOf(affinities->weights) : edgeTotal;
    fixedWeight = std::pow(pushesPerWeight(*this, *affinities) * affinityTotal / (n * (n - 1)),
                           settings.loss == Loss::Alpha ? settings.order : 1);
}

double ForceModel::repulsionWeight(double attractionTotal, double repulsionTotal) const {
    constexpr double heaviest = 1e12; // so that a map that has lost all its near pairs cannot overflow a float
    return settings.normalize ? std::min(attractionTotal / std::max(repulsionTotal, 1e-30), heaviest) : fixedWeight;
}

std::vector<float> ForceModel::massesOf(std::span<const Index> points) const {
    std::vector<float> result(masses.empty() ? 0 : points.size());
    for (std::size_t i = 0; i < result.size(); ++i)
        result[i] = masses[points[i]];
    return result;
}

void ForceModel::weighByOwnMass(PairSums& sums) const {
    std::ranges::transform(masses, sums.value, sums.value.begin(), std::multiplies());
    for (int d = 0; d < sums.push.dimensions(); ++d)
        std::transform(masses.begin(), masses.end(), sums.push.axis(d), sums.push.axis(d), std::multiplies());
}

} // namespace driftmap
