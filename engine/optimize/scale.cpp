#include "engine/optimize/scale.h"

#include "engine/forces/forces.h"
#include "engine/init/eigenmap.h"
#include "engine/plan/tuning.h"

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
    const bool grows = model.objective.normalized && model.update.method >= UpdateRule::Method::Annealed;
    if (const double rough = grows ? roughness(*model.edges, start) : 1; rough < tuning::resolvableRoughness)
        return std::min(tuning::thinGraphEdge / std::sqrt(rough), std::sqrt(start.size()));
    return model.update.startRadius;
}

double changingScale(const ForceModel& model, const Layout& layout, const Objective& before) {
    const Objective& after = model.objective;
    if (after.kernel() == Kernel::Power) // whose balance any change may shift
        return balancingScale(model, layout);
    const bool newLaw = before.kernel() != after.kernel() || before.attraction.exponent != after.attraction.exponent ||
                        before.repulsion.exponent != after.repulsion.exponent;
    const bool shrinks = newLaw || (before.normalized && !after.normalized);
    return shrinks ? std::min(1.0, tuning::unnormalizedRadius / layout.radius()) : 1;
}

} // namespace driftmap
