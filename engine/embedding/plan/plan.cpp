#include "engine/embedding/plan/plan.h"

#include "engine/base/core/layout.h"
#include "engine/base/core/statistics.h"
#include "engine/embedding/plan/scalars.h"
#include "engine/embedding/plan/tuning.h"
#include "engine/embedding/settings/rules.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace driftmap {

namespace {

std::size_t neighborsAsked(const Settings& settings) {
    const bool gaussian = settings.affinity == Affinity::Gaussian;
    return static_cast<std::size_t>(gaussian ? settings.perplexityReach * settings.perplexity : settings.neighbors - 1);
}

/// With those of the wide scale, if there is one.
std::size_t widenedNeighbors(const Settings& settings, const DataShape& shape) {
    using namespace tuning;
    const std::size_t asked = neighborsAsked(settings);
    if (settings.affinity != Affinity::Multiscale || shape.kind == DataKind::Graph)
        return asked;
    const double factor = std::min(largestWidened / double(shape.points), greatestWidening);
    return std::max(asked, std::min({std::size_t(double(asked) * factor), mostWidenedNeighbors,
                                     shape.points / leastRowsPerWidenedNeighbor}));
}

/// As AffinityPlan::widening, for lists of this length.
double wideningOf(const Settings& settings, std::size_t neighbors) {
    const double factor = double(neighbors) / double(neighborsAsked(settings));
    return std::clamp((factor - 1) / (tuning::greatestWidening - 1), 0.0, 1.0);
}

NeighborPlan resolveNeighbors(const Settings& settings, const DataShape& shape) {
    // Uniform edges to all other rows would say nothing at all.
    const std::size_t most =
        settings.affinity == Affinity::Uniform ? std::max<std::size_t>(1, shape.points / 3) : shape.points - 1;
    NeighborPlan plan{std::min(widenedNeighbors(settings, shape), most), tuning::quickExactWork};
    if (shape.kind == DataKind::Neighbors)
        plan.count = std::min(plan.count, shape.givenNeighbors);
    if (settings.neighborSearch != NeighborSearch::Auto)
        plan.exactWork = settings.neighborSearch == NeighborSearch::Exact ? INFINITY : 0;
    return plan;
}

AffinityPlan resolveAffinity(const Settings& settings, std::size_t neighbors) {
    const bool lowered = neighbors < neighborsAsked(settings);
    const double perplexity =
        lowered ? std::max(1.0, double(neighbors) / settings.perplexityReach) : settings.perplexity;
    const double widening = wideningOf(settings, neighbors);
    return {settings.affinity == Affinity::Multiscale ? Affinity::Exponential : settings.affinity,
            perplexity,
            settings.pseudoDistance,
            settings.symmetrize,
            settings.neighborSearch == NeighborSearch::Auto,
            widening > 0 ? neighborsAsked(settings) : 0,
            widening,
            lowered,
            settings.unionShare,
            settings.localConnectivity,
            settings.disconnectionDistance.value_or(INFINITY)};
}

/// The update rules that are meant for repulsion without sampling noise.
bool isNoiseless(const Settings& settings) {
    return settings.amplify == Amplify::Annealed || settings.amplify == Amplify::Spectral;
}

std::optional<double> resolveRepulsionWeight(const Settings& settings, const DataShape& shape) {
    using namespace tuning;
    if (settings.repulsionWeight || settings.amplify == Amplify::Gdr)
        return settings.repulsionWeight;
    if (settings.kernel != Kernel::Cauchy)
        return settings.kernel == Kernel::Gaussian ? gaussianRepulsion : powerRepulsion;
    if (settings.loss != Loss::Kl || !isNoiseless(settings))
        return cauchyRepulsion;
    const double share = std::pow(double(shape.points) / smallestFullyRepelled, smallRepulsionPower);
    return softCauchyRepulsion * std::clamp(share, leastRepulsionShare, 1.0);
}

/// UMAP's repulsion, whose core widens along the dial until it is t-SNE's.
void giveOdds(PairLaw& law, const Settings& settings) {
    using namespace tuning;
    constexpr float widestCore = 0.9999F; // its potential divides by 1 − core
    law.odds = true;
    law.summed = settings.normalize > 0;
    if (settings.repulsionCore)
        law.core = float(*settings.repulsionCore);
    else if (isNoiseless(settings))
        law.core = settings.dimensions > 3
                       ? repulsionCoreInManyAxes
                       : repulsionCore * std::exp(-coreHardening * std::clamp(1 - law.b, 0.0F, 0.25F));
    law.core = std::min(std::lerp(law.core, 1.0F, float(settings.normalize)), widestCore);
}

Objective resolveObjective(const Settings& settings, const DataShape& shape, std::size_t neighbors) {
    PairLaw law{settings.kernel};
    if (settings.kernel == Kernel::Power)
        law.b = float(settings.power / 2);
    if (settings.kernel == Kernel::Cauchy && settings.scalars == Scalars::Fitted) {
        const auto [a, b] = fitScalars(settings.minDist, settings.spread);
        law.a = float(settings.scalarA.value_or(a));
        law.b = float(settings.scalarB.value_or(b));
    }
    const double dial = settings.normalize;
    const tuning::AnchorTie& off = tuning::unnormalizedAnchor;
    const tuning::AnchorTie& on = tuning::normalizedAnchor;
    const tuning::AnchorTie tie{std::lerp(off.strength, on.strength, dial),
                                geometricLerp(off.softening, on.softening, dial),
                                std::lerp(off.ofFlatShape, on.ofFlatShape, dial)};
    const bool retrieval = hasRetrievalLoss(settings);
    const bool alpha = settings.loss == Loss::Alpha && !retrieval;
    Objective objective{.affinity = resolveAffinity(settings, neighbors),
                        .loss = settings.loss,
                        .normalization = tuning::dialOdds * dial / (tuning::dialOdds * dial + (1 - dial)),
                        .attraction = law,
                        .repulsion = law,
                        .attractionFactor = settings.symmetricAttraction ? 2.0F : 1.0F,
                        .affinityPower = alpha ? settings.order : 1,
                        // Sampling an edge in proportion to p and also multiplying by p squares it.
                        .squaresAffinities = settings.scalarSampling == ScalarSampling::Both,
                        .edgeRepulsion = settings.edgeRepulsion,
                        .centrality = settings.centrality,
                        .byRow = isByRow(settings),
                        .tradeoff = retrieval ? std::optional(isByRow(settings) ? settings.tradeoff : 0) : std::nullopt,
                        .smoothing = settings.smoothing,
                        .anchor = settings.anchor * tie.strength,
                        .anchorSoftening = tie.softening,
                        .flatShapeAnchor = tie.strength * tie.ofFlatShape,
                        .tie = settings.tie * tie.strength * tuning::anchorOfTie,
                        .density = settings.density,
                        .repulsionWeight = resolveRepulsionWeight(settings, shape)};
    const auto order = static_cast<float>(retrieval ? 1 : orderOf(settings));
    objective.attraction.exponent = alpha ? 1 - order : order - 1;
    objective.repulsion.exponent = alpha ? 1 : order;
    if (settings.loss == Loss::Kl && settings.kernel == Kernel::Cauchy && objective.normalization < 1)
        giveOdds(objective.repulsion, settings);
    return objective;
}

double automaticTheta(const DataShape& shape) {
    using namespace tuning;
    const double share = std::pow(double(shape.points) / smallestAtAutoTheta, smallThetaPower);
    return autoTheta * (shape.kind == DataKind::Graph ? 1 : std::clamp(share, leastThetaShare, 1.0));
}

RepulsionEstimator resolveEstimator(const Settings& settings, const DataShape& shape) {
    using enum RepulsionEstimator::Method;
    const bool hasTree = isDrawable(settings.dimensions);
    if (settings.repulsion == Repulsion::BarnesHut && hasTree)
        return {.method = BarnesHut, .theta = settings.theta};
    if (settings.repulsion == Repulsion::Exact)
        return {.method = Exact};
    if (settings.samples)
        return {.method = SamplesPerEdge, .samplesPerEdge = std::size_t(*settings.samples)};
    if (settings.repulsion == Repulsion::Auto && hasTree)
        return {.method = BarnesHut, .theta = automaticTheta(shape)};
    using namespace tuning;
    return {.method = SampledBlocks,
            .blockSamples =
                settings.dimensions > 3
                    ? between(unnormalizedSamplesInManyAxes, normalizedSamplesInManyAxes, settings.normalize)
                    : between(unnormalizedSamples, normalizedSamples, settings.normalize)};
}

void chooseAnnealing(UpdateRule& rule, const Settings& settings, const DataShape& shape, double widening) {
    using namespace tuning;
    const double dial = settings.normalize;
    const auto points = double(shape.points);
    const bool sampled = resolveEstimator(settings, shape).isSampled();
    double stretch = std::clamp(std::pow(usualSize / points, smallDataPower), 1.0, mostStretchedSchedule) *
                     (sampled && settings.dimensions <= 3 ? sampledScheduleFactor : 1);
    if (settings.kernel == Kernel::Cauchy) {
        const double smallness = sampled || settings.density > 0 || shape.kind == DataKind::Graph
                                     ? 0
                                     : std::clamp((largestWidened / points - 1) / (greatestWidening - 1), 0.0, 1.0);
        rule.annealing = between(between(unnormalizedAnnealing, smallUnnormalizedAnnealing, smallness),
                                 sampled ? sampledAnnealing : normalizedAnnealing, dial);
        rule.schedule = between(unnormalizedSchedule, normalizedSchedule, dial);
        stretch *= geometricLerp(std::lerp(1.0, widenedScheduleFactor, widening), 1, dial);
    } else {
        rule.annealing = springAnnealing;
        rule.schedule = springSchedule;
    }
    rule.schedule.epochs = int(stretch * rule.schedule.epochs / 10) * 10;
    rule.schedule.exaggeratedEpochs = int(stretch * rule.schedule.exaggeratedEpochs);
    rule.startRadius = geometricLerp(unnormalizedStartRadius, normalizedStartRadius, dial);
}

bool isCloseKnit(const DataShape& shape) {
    const double edgesPerNode = double(shape.edgeEnds) / double(shape.points);
    return shape.points <= tuning::largestCloseKnit &&
           edgesPerNode * edgesPerNode >= tuning::closeKnitCommonNeighbors * double(shape.points);
}

UpdateRule resolveUpdate(const Settings& settings, const DataShape& shape, double widening) {
    using namespace tuning;
    const std::size_t points = shape.points;
    const bool normalized = leansToTsne(settings);
    const double lambda = resolveRepulsionWeight(settings, shape).value_or(1);
    const double fullWidth = std::pow(std::max(1.0, double(points) / (pointsOfEqualWidth * lambda)), widthPower);
    UpdateRule rule{.lastEpoch = settings.epochs,
                    .edgeSampling = settings.scalarSampling,
                    .immediate = settings.update == Update::Immediate,
                    .clip = settings.clip,
                    .learningRate = static_cast<float>(settings.learningRate),
                    .startRadius = umapStartRadius,
                    .width = std::pow(fullWidth, settings.normalize)};
    switch (settings.amplify) {
    case Amplify::On:
        rule.method = UpdateRule::Method::Tsne;
        rule.schedule = normalized ? tsneSchedule : unnormalizedTsneSchedule;
        rule.startRadius = normalized ? tsneStartRadius : umapStartRadius;
        break;
    case Amplify::Gdr:
        rule.method = normalized ? UpdateRule::Method::NormalizedGdr : UpdateRule::Method::Gdr;
        rule.schedule = normalized ? normalizedGdrSchedule : gdrSchedule;
        break;
    case Amplify::Off:
        rule.method = UpdateRule::Method::Umap;
        rule.schedule = points <= largestSmallUmap ? smallUmapSchedule : umapSchedule;
        break;
    case Amplify::Annealed:
        chooseAnnealing(rule, settings, shape, widening);
        rule.suitsDensity = shape.kind == DataKind::Graph && settings.kernel == Kernel::Cauchy && normalized;
        if (rule.suitsDensity && isCloseKnit(shape) && !settings.exaggeration) {
            rule.suitsDensity = false;
            rule.annealing = closeKnitAnnealing;
            rule.schedule.exaggeration = 1;
        }
        break;
    case Amplify::Spectral:
        chooseAnnealing(rule, settings, shape, widening);
        rule.method = UpdateRule::Method::Spectral;
        rule.annealing = spectralAnnealing;
        rule.schedule.epochs /= spectralSpeedup;
        rule.schedule.exaggeratedEpochs /= spectralSpeedup;
        break;
    }
    rule.schedule.exaggeration = settings.exaggeration.value_or(rule.schedule.exaggeration);
    if (shape.times > 0) { // an epoch is then one time's whole map
        rule.schedule = {int(shape.times), 0, 1};
        rule.lastEpoch.reset();
    }
    return rule;
}

} // namespace

Objective objectiveOf(const Settings& settings) {
    return resolveObjective(settings, {.points = std::size_t(tuning::usualSize)}, neighborsAsked(settings));
}

Plan resolve(const Settings& settings, const DataShape& shape) {
    requireConsistent(settings);
    const Settings stable = stabilized(settings);
    const NeighborPlan neighbors = resolveNeighbors(stable, shape);
    PreparationPlan preparation;
    if (shape.kind == DataKind::Table)
        preparation = {stable.scale,         stable.columnWeights,
                       stable.batch,         stable.columnScales,
                       stable.missingValues, stable.metric != Metric::Euclidean && stable.metric != Metric::Manhattan,
                       stable.model};
    if (!stable.integrate)
        preparation.batch.clear();
    const UpdateRule update = resolveUpdate(stable, shape, wideningOf(stable, neighbors.count));
    return {.preparation = std::move(preparation),
            .metric = shape.kind == DataKind::Table ? stable.metric : Metric::Euclidean,
            .neighbors = neighbors,
            .init = shape.times > 0 ? Init::Pca : stable.init,
            .findsBroadShape = stable.autoAnchor && shape.kind == DataKind::Table && shape.times == 0 &&
                               shape.points <= tuning::largestWithBroadShape && isDrawable(stable.dimensions),
            .objective = resolveObjective(stable, shape, neighbors.count),
            .estimator = resolveEstimator(stable, shape),
            .update = update,
            .packsComponents = shape.kind == DataKind::Graph || stable.kernel == Kernel::Power,
            .nodeSpacing = shape.kind == DataKind::Graph && isDrawable(stable.dimensions) ? stable.nodeSpacing : 0,
            .dimensions = stable.dimensions,
            .seed = stable.seed,
            .device = stable.device};
}

} // namespace driftmap
