#include "engine/embedding/optimize/scale.h"

#include "engine/embedding/forces/forces.h"
#include "engine/embedding/init/eigenmap.h"
#include "engine/embedding/plan/tuning.h"

namespace driftmap {

namespace {

/// Under a power kernel both sums are powers of the scale, so the one at which they balance has a closed form.
double balancingScale(const ForceModel& model, const Layout& layout) {
    const Forces forces = preciseForces(model, layout);
    const double factor =
        balancingFactor(model, model.objective.attractionFactor * forces.attraction.total() / forces.repulsion.total());
    return std::clamp(factor * layout.radius(), tuning::leastPowerRadius, tuning::greatestPowerRadius) /
           layout.radius();
}

bool growthIsKnown(const Objective& objective, const UpdateRule& update) {
    return objective.kernel() == Kernel::Cauchy && objective.loss == Loss::Kl && !objective.byRow &&
           update.method == UpdateRule::Method::Annealed;
}

/// Brings a growth above 1 down to 1 or, with an overshoot, below it.
Resizing withoutExcess(double growth, double overshoot) {
    const double excess = std::max(growth, 1.0);
    return {std::pow(excess, -(1 + overshoot) / tuning::growthRoot), growth / std::pow(excess, 1 + overshoot)};
}

} // namespace

double balancingFactor(const ForceModel& model, double weight) {
    const double factor = std::pow(model.fixedWeight / weight,
                                   1 / (2 * model.objective.repulsion.b *
                                        (model.objective.repulsion.exponent - model.objective.attraction.exponent)));
    return std::isfinite(factor) ? factor : 1;
}

double startingScale(const ForceModel& model, const Layout& start) {
    if (model.objective.kernel() == Kernel::Power)
        return balancingScale(model, start);
    const bool grows = model.objective.normalization > 0.5 && model.update.method >= UpdateRule::Method::Annealed;
    if (const double rough = grows ? roughness(*model.edges, start) : 1; rough < tuning::resolvableRoughness)
        return std::min(tuning::thinGraphEdge / std::sqrt(rough), std::sqrt(start.size()));
    return model.update.startRadius;
}

Resizing resizingForChange(const ForceModel& model, const Layout& layout, const Plan& before, double growth) {
    const Objective& former = before.objective;
    const Objective& after = model.objective;
    if (after.kernel() == Kernel::Power) // whose balance any change may shift
        return {balancingScale(model, layout), growth};
    const bool newLaw = former.kernel() != after.kernel() || former.attraction.exponent != after.attraction.exponent ||
                        former.repulsion.exponent != after.repulsion.exponent;
    if (newLaw)
        return {std::min(1.0, tuning::unnormalizedRadius / layout.radius()), 0};
    if (after.normalization == former.normalization)
        return {1, growth};
    if (growthIsKnown(former, before.update) && growthIsKnown(after, model.update))
        return withoutExcess(growth * std::pow(before.update.width / model.update.width, tuning::growthRoot),
                             tuning::shrinkingOvershoot);
    const double widest = tuning::unnormalizedRadius * model.update.width;
    return {after.normalization < former.normalization ? std::min(1.0, widest / layout.radius()) : 1, 0};
}

Resizing resizingInEpoch(const ForceModel& model, const Phase& phase, const StepRule& rule, double growth) {
    if (!growthIsKnown(model.objective, model.update))
        return {1, growth};
    const Annealing& annealing = model.update.annealing;
    const double meanRate = annealing.rate * (1 - annealing.coolingShare * annealing.power / (annealing.power + 1));
    growth += rule.rate / (meanRate * model.update.schedule.epochs * safeLearningRate(model));
    return phase.followsDial ? withoutExcess(growth, 0) : Resizing{1, growth};
}

} // namespace driftmap
