#include "engine/embedding/backends/cpu/cpu_backend.h"

#include "engine/embedding/backends/cpu/spectral_epoch.h"
#include "engine/embedding/backends/cpu/sweep.h"
#include "engine/embedding/backends/cpu/tree_epoch.h"
#include "engine/embedding/backends/cpu/update.h"

namespace driftmap {

namespace {

class CpuBackend : public Backend {
public:
    OptimizerState advance(const OptimizerState& state, const EpochTask& task,
                           const Progress& progress) const override {
        if (task.model.update.method == UpdateRule::Method::Spectral)
            return spectralEpoch(state, task, progress);
        if (task.model.keepsTree())
            return treeEpoch(state, task, progress);
        return OptimizerState(
            (task.model.update.immediate ? immediateEpoch : batchEpoch)(state.motion(), task, progress));
    }

private:
    static Motion batchEpoch(const Motion& state, const EpochTask& task, const Progress& progress) {
        const Forces forces = sumForces(task.model, *state.positions, task.epoch, task.rule.samples, progress);
        const float weight = static_cast<float>(forces.weight) / task.rule.exaggeration;
        const float factor = task.model.objective.attractionFactor;
        const auto netForce = [&forces, weight, factor](int d, std::size_t begin, std::size_t count, float* out) {
            const float* repulsion = forces.repulsion.force.axis(d) + begin;
            const float* attraction = forces.attraction.force.axis(d) + begin;
            for (std::size_t i = 0; i < count; ++i)
                out[i] = weight * repulsion[i] - factor * attraction[i];
        };
        return applyForces(state, task.model.degrees, atWeight(task.rule, task.model, forces.weight), task.packing,
                           netForce);
    }

    /// A sweep's outcome is read as the force that would have had it, so that gains and momentum can follow.
    static Motion immediateEpoch(const Motion& state, const EpochTask& task, const Progress& progress) {
        const ForceModel& model = task.model;
        const Layout& layout = *state.positions;
        const bool sweepSamples = model.estimator.method == RepulsionEstimator::Method::SamplesPerEdge;
        const Forces forces = sweepSamples ? Forces{{}, {}, estimateWeight(model, layout, task.epoch, progress)}
                                           : sumForces(model, layout, task.epoch, task.rule.samples, progress);
        const StepRule rule = atWeight(task.rule, model, forces.weight);
        std::vector<float> steps(layout.size());
        for (std::size_t i = 0; i < steps.size(); ++i)
            steps[i] = std::max(rule.rate, 1e-6F) * rule.unitFor(model.degrees[i]);
        const SweepRule sweepRule{steps, static_cast<float>(forces.weight) / rule.exaggeration,
                                  sweepSamples ? nullptr : &forces.repulsion.force};
        const Layout moved = sweep(model, layout, task.epoch, sweepRule, progress);
        Layout penalized(layout.size(), layout.dimensions());
        model.penalties.pull(layout, 1, penalized);
        const auto impliedForce = [&](int d, std::size_t begin, std::size_t count, float* out) {
            for (std::size_t i = begin; i < begin + count; ++i)
                out[i - begin] = (moved.axis(d)[i] - layout.axis(d)[i]) / steps[i] - penalized.axis(d)[i];
        };
        return applyForces(state, model.degrees, rule, task.packing, impliedForce);
    }
};

} // namespace

std::shared_ptr<const Backend> cpuBackend() {
    static const auto backend = std::make_shared<CpuBackend>();
    return backend;
}

} // namespace driftmap
