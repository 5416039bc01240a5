#include "engine/optimize/scale.h"

#include "engine/forces/forces.h"
#include "engine/init/eigenmap.h"
#include "engine/optimize/schedule.h"

namespace driftmap {

namespace {

/// The RMS radius of an unnormalized map, whatever its number of points. A wider one shatters into specks, since its
/// groups condense before they can draw together.
constexpr double unnormalizedRadius = 6;

/// Under a power kernel both sums are powers of the scale, so the one at which they balance has a closed form.
double balancingScale(const ForceModel& model, const Layout& layout) {
    const Forces forces = preciseForces(model, layout);
    const double factor = balancingFactor(model, model.pull * forces.attraction.total() / forces.repulsion.total());
    return std::clamp(factor * layout.radius(), 1.0, 300.0) / layout.radius();
}

} // namespace

double balancingFactor(const ForceModel& model, double weight) {
    const double factor =
        std::pow(model.fixedWeight / weight,
                 1 / (2 * model.repulsion.b * (model.repulsion.exponent - model.attraction.exponent)));
    return std::isfinite(factor) ? factor : 1;
}

double startingScale(const ForceModel& model, const Layout& start) {
    if (model.settings.kernel == Kernel::Power)
        return balancingScale(model, start);
    // A long, thin graph such as a road map would be blown into a disc on its way to full size, so it starts there.
    const double rough =
        model.settings.normalize && model.settings.amplify == Amplify::Annealed ? roughness(*model.edges, start) : 1;
    return rough < resolvableRoughness ? std::min(0.35 / std::sqrt(rough), std::sqrt(start.size()))
                                       : startRadius(model.settings);
}

double changingScale(const ForceModel& model, const Layout& layout, const Settings& before) {
    const Settings& after = model.settings;
    const Laws old(before);
    const bool newLaw = before.kernel != after.kernel || old.attraction.exponent != model.attraction.exponent ||
                        old.repulsion.exponent != model.repulsion.exponent;
    if (after.kernel == Kernel::Power) // whose balance any change may shift
        return balancingScale(model, layout);
    return newLaw || (before.normalize && !after.normalize) ? std::min(1.0, unnormalizedRadius / layout.radius()) : 1;
}

} // namespace driftmap
