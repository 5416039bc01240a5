#include "engine/embedding/backends/cpu/tree_epoch.h"

#include "engine/embedding/backends/cpu/update.h"
#include "engine/embedding/forces/barnes_hut.h"
#include "engine/embedding/forces/forces.h"
#include "engine/embedding/plan/tuning.h"

namespace driftmap {

namespace {

/// The parts of a model that have an entry for each point, in the local order.
struct LocalModel {
    std::shared_ptr<const LocalEdges> edges;
    std::vector<float> masses;
    std::vector<float> degrees;
    Penalties penalties;
    std::optional<ComponentPacking> packing;

    explicit LocalModel(const EpochTask& task)
        : edges(task.model.local), masses(task.model.massesOf(edges->order)),
          penalties(task.model.penalties.select(edges->order)) {
        for (const Index i : edges->order)
            degrees.push_back(task.model.degrees[i]);

        if (task.packing)
            packing = task.packing->renumbered(edges->slotOf);
    }
};

struct TreeState : OptimizerState::BackendState {
    std::shared_ptr<const LocalModel> local;
    std::shared_ptr<const BarnesHut> estimator;
    Motion motion;

    Layout fetchPositions() const override { return motion.positions->select(local->edges->slotOf); }
    Motion fetchMotion() const override { return motion.select(local->edges->slotOf); }
};

} // namespace

OptimizerState treeEpoch(const OptimizerState& state, const EpochTask& task, const Progress& progress) {
    const ForceModel& model = task.model;
    const auto next = std::make_shared<TreeState>();
    Motion motion;
    if (const auto* last = dynamic_cast<const TreeState*>(state.backendState());
        last && last->local->edges == model.local) {
        next->local = last->local;
        next->estimator = last->estimator;
        motion = last->motion;
    } else {
        next->local = std::make_shared<LocalModel>(task);
        motion = state.motion().select(model.local->order);
    }
    const LocalModel& local = *next->local;
    const Layout& layout = *motion.positions;

    const auto buildFrom = [&](const std::shared_ptr<const Layout>& basis) {
        next->estimator = std::make_shared<BarnesHut>(*basis, local.masses, model.objective.repulsion,
                                                      model.estimator.theta, progress);
        motion.basis = basis;
    };
    if (!motion.basis || task.epoch.number % tuning::treeLifetime == 0)
        buildFrom(motion.positions);
    else if (!next->estimator)
        buildFrom(motion.basis);
    const PackedPoints points(layout);
    Buffer<Body> bodies = next->estimator->tree().bodies(points, local.masses);
    if (task.epoch.number % tuning::epochsBetweenChecks == 0 && next->estimator->isOutgrown(bodies)) {
        buildFrom(motion.positions);
        bodies = next->estimator->tree().bodies(points, local.masses);
    }

    PairSums repulsion = next->estimator->sum(model.objective.repulsion, bodies, progress);
    const Forces forces = weighed(model, local.penalties, layout,
                                  local.edges->sum(model.objective.attraction, points, progress), std::move(repulsion));
    const float weight = static_cast<float>(forces.weight) / task.rule.exaggeration;
    const float factor = model.objective.attractionFactor;
    const Index* const slotOf = next->estimator->slotOf().data();
    const PackedPoints packed(forces.repulsion.force); // so that a point's push takes one cache miss
    const auto netForce = [&forces, &packed, slotOf, weight, factor](int d, std::size_t begin, std::size_t count,
                                                                     float* out) {
        const float* pushes = packed.values.data() + d;
        const float* pulls = forces.attraction.force.axis(d) + begin;
        for (std::size_t i = 0, stride = packed.stride; i < count; ++i)
            out[i] = weight * pushes[slotOf[begin + i] * stride] - factor * pulls[i];
    };
    next->motion = applyForces(motion, local.degrees, atWeight(task.rule, model, forces.weight),
                               local.packing ? &*local.packing : nullptr, netForce);
    next->motion.basis = motion.basis;
    return OptimizerState(next);
}

} // namespace driftmap
