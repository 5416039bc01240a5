#include "engine/embedding/optimize/schedule.h"

#include "engine/embedding/optimize/scale.h"
#include "engine/embedding/plan/tuning.h"

namespace driftmap {

namespace {

/// `left` is the share of the phase that is still to come.
StepRule annealedRule(const Annealing& annealing, double left) {
    const double cooling = std::min(1.0, left / annealing.coolingShare);
    return {.rate = float(annealing.rate * std::pow(std::lerp(annealing.finalCooling, 1.0, cooling), annealing.power)),
            .momentum = float(std::lerp(annealing.finalMomentum, annealing.momentum, cooling)),
            .longestForce = annealing.longestForce};
}

StepRule ruleOfMethod(const ForceModel& model, double left, float exaggeration) {
    using namespace tuning;
    const auto n = static_cast<float>(model.edges->size());
    const auto total = static_cast<float>(model.edgeTotal);
    switch (model.update.method) {
    case UpdateRule::Method::Tsne:
        return {.momentum = tsneMomentum,
                .unit = n / total,
                .gains = true,
                .largestComponent = umapLargestComponent,
                .longestStep = tsneLongestStep};
    case UpdateRule::Method::NormalizedGdr:
        return {.rate = n / gdrPointsPerRate,
                .momentum = gdrMomentum,
                .unit = tsneGradientFactor * exaggeration / total,
                .gains = true,
                .largestComponent = gdrLargestComponent};
    case UpdateRule::Method::Gdr:
        return {.rate = float(left), .unit = gdrGradientFactor, .gains = true, .largestComponent = gdrLargestComponent};
    case UpdateRule::Method::Umap:
        return {.rate = float(left), .unit = umapGradientFactor, .largestComponent = umapLargestComponent};
    case UpdateRule::Method::Annealed:
    case UpdateRule::Method::Spectral:
        break;
    }
    return annealedRule(model.update.annealing, left);
}

std::size_t samplesInBlocks(const ForceModel& model, const Phase& phase, double left, float exaggeration) {
    const BlockSamples& planned = model.estimator.blockSamples;
    const bool constantRate = model.update.method == UpdateRule::Method::Tsne;
    const double share = phase.begin == 0 ? planned.firstShare : planned.firstShareAfterChange;
    const double samples = planned.last * std::pow(share, constantRate ? 0 : left);
    const double exaggerated = std::max(tuning::fewestExaggeratedSamples, samples / std::max(1.0F, exaggeration));
    return std::size_t(std::min(samples, exaggerated));
}

/// While normalized, noise scatters points, which lowers Σ q, which makes each sample repel harder. Slowing down in
/// proportion to the noise breaks that loop. GDR's and UMAP's rules are left as published.
float noiseLimitedRate(const ForceModel& model, const StepRule& rule, double weight) {
    const bool fading = model.objective.attraction.exponent > 0;
    if (!limitsRateByNoise(model.objective, model.estimator, model.update))
        return rule.rate;
    const auto n = static_cast<double>(model.edges->size());
    const auto perEdge = static_cast<double>(model.estimator.samplesPerEdge);
    const double samples = perEdge > 0 ? perEdge * model.activeEdges / n : double(rule.samples);
    const double repulsion =
        weight * n / model.edgeTotal / std::pow(rule.exaggeration * model.objective.attractionFactor, 2);
    const double fullStep =
        rule.unit > 0 ? rule.unit * model.edgeTotal / n * (rule.gains ? 1 : rule.rate) : tuning::sampledAnnealing.rate;
    const double noise = (n / samples - 1) * repulsion * (fullStep / (1 - rule.momentum)) / tuning::bearableNoise;
    return static_cast<float>(rule.rate / std::max(1.0, fading ? tuning::fadingAttractionCaution * noise : noise));
}

float greatestLearningRate(const ForceModel& model) {
    using enum UpdateRule::Method;
    const UpdateRule::Method method = model.update.method;
    if (method == Annealed && model.objective.kernel() != Kernel::Cauchy)
        return tuning::greatestSpringRate;
    const bool runsAway = model.objective.isNormalized() && (method == Annealed || method == Umap);
    return runsAway || method == Spectral ? tuning::greatestFragileRate : tuning::greatestRate;
}

} // namespace

float safeLearningRate(const ForceModel& model) {
    return std::clamp(model.update.learningRate, tuning::leastRate, greatestLearningRate(model));
}

bool limitsRateByNoise(const Objective& objective, const RepulsionEstimator& estimator, const UpdateRule& update) {
    const bool published =
        update.method == UpdateRule::Method::NormalizedGdr || update.method == UpdateRule::Method::Umap;
    return objective.isNormalized() && estimator.isSampled() && (!published || objective.attraction.exponent > 0);
}

Phase phaseFrom(int epoch, const UpdateRule& update) {
    const ScheduleDefaults& usual = update.schedule;
    const int end = std::max(epoch, update.lastEpoch.value_or(epoch + usual.epochs));
    const int exaggerated = std::min(usual.exaggeratedEpochs, (end - epoch) * usual.exaggeratedEpochs / usual.epochs);
    return {epoch, end, epoch + exaggerated};
}

StepRule stepRule(const ForceModel& model, const Phase& phase, int epoch) {
    const UpdateRule& update = model.update;
    const double left = std::clamp(double(phase.end - epoch) / std::max(1, phase.end - phase.begin), 0.0, 1.0);
    const auto exaggeration = static_cast<float>(epoch < phase.exaggeratedUntil ? update.schedule.exaggeration : 1);
    StepRule rule = ruleOfMethod(model, left, exaggeration);
    rule.exaggeration = exaggeration;
    if (update.method == UpdateRule::Method::Annealed) {
        const double bearable = 1 - tuning::memoriesInPhase / std::max(1, phase.end - phase.begin);
        rule.momentum = std::min(rule.momentum, float(std::max(bearable, tuning::briefMomentum)));
    }
    rule.rate *= safeLearningRate(model);
    if (update.suitsDensity)
        rule.rate *= float(std::clamp(
            std::sqrt(tuning::sparseNetworkEdges * double(model.edges->size()) / double(model.edges->targets.size())),
            tuning::leastNetworkRateShare, 1.0));
    if (!update.clip || update.immediate) // a sweep clips each pair instead
        rule.longestForce = rule.largestComponent = INFINITY;
    // Without clipping, as in t-SNE, one close pair would fling a point out of its neighbors' reach.
    rule.longestStep = std::min(rule.longestStep, update.clip ? tuning::longestStep : tuning::tsneLongestStep);
    rule.samples = samplesInBlocks(model, phase, left, exaggeration);
    return rule;
}

StepRule atWeight(StepRule rule, const ForceModel& model, double weight) {
    rule.rate = noiseLimitedRate(model, rule, weight);
    // A normalized power kernel has no scale of its own, and would drift until floats gave out. This holds it where
    // its c is the unnormalized one, which changes no shape.
    if (model.objective.isNormalized() && model.objective.kernel() == Kernel::Power)
        rule.stretch = float(
            std::clamp(std::pow(balancingFactor(model, weight), 0.5), tuning::leastStretch, tuning::greatestStretch));
    return rule;
}

} // namespace driftmap
