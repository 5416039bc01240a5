#include "engine/embedding/backends/cpu/spectral_epoch.h"

#include "engine/embedding/backends/cpu/update.h"
#include "engine/embedding/forces/forces.h"
#include "engine/embedding/optimize/spectral_direction.h"
#include "engine/embedding/plan/tuning.h"

namespace driftmap {

namespace {

struct SpectralState : OptimizerState::BackendState {
    std::shared_ptr<const Graph> edges;
    std::optional<SpectralDirection> direction;
    Motion motion;

    Layout fetchPositions() const override { return *motion.positions; }
    Motion fetchMotion() const override { return motion; }
};

} // namespace

OptimizerState spectralEpoch(const OptimizerState& state, const EpochTask& task, const Progress& progress) {
    const ForceModel& model = task.model;
    Motion motion = state.motion();
    const auto* last = dynamic_cast<const SpectralState*>(state.backendState());
    const SpectralDirection* earlier = last && last->edges == model.edges ? &*last->direction : nullptr;
    const bool renews = !motion.basis || task.epoch.number % tuning::spectralLifetime == 0;
    const auto basis = renews ? motion.positions : motion.basis;
    const auto next = std::make_shared<SpectralState>();
    next->edges = model.edges;
    next->direction = earlier && !renews ? *earlier : SpectralDirection(model, *basis, earlier);

    const Forces forces = sumForces(model, *motion.positions, task.epoch, task.rule.samples, progress);
    Layout net = forces.repulsion.force;
    for (std::size_t v = 0; v < net.values().size(); ++v)
        net.values()[v] = float(forces.weight) / task.rule.exaggeration * net.values()[v] -
                          model.objective.attractionFactor * forces.attraction.force.values()[v];
    // Momentum that has come to run uphill is cut, in place of a line search.
    const std::span<const float> velocities = motion.velocities->values();
    StepRule rule = atWeight(task.rule, model, forces.weight);
    rule.unit = 1;
    if (std::inner_product(velocities.begin(), velocities.end(), net.values().begin(), 0.0) < 0)
        rule.momentum *= tuning::uphillMomentumShare;
    const Layout steps = next->direction->steps(net, progress);
    next->motion = applyForces(motion, model.degrees, rule, task.packing,
                               [&steps](int d, std::size_t begin, std::size_t count, float* out) {
                                   std::copy_n(steps.axis(d) + begin, count, out);
                               });
    next->motion.basis = basis;
    return OptimizerState(next);
}

} // namespace driftmap
