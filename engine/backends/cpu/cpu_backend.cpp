#include "engine/backends/cpu/cpu_backend.h"

#include "engine/backends/cpu/sweep.h"
#include "engine/core/parallel.h"

namespace driftmap {

namespace {

constexpr std::size_t chunk = 2048;
/// Vectors for a chunk of points, an axis at a time, so that each loop over them is vectorized.
using Chunk = std::array<std::array<float, chunk>, 3>;
/// Writes one axis of the forces on `count` points from `begin` on.
using ForceSource = std::function<void(int axis, std::size_t begin, std::size_t count, float* forces)>;

float unitOf(const ForceModel& model, const StepRule& rule, std::size_t i) {
    return rule.unit > 0 ? rule.unit : 1 / model.degrees[i];
}

void limitLengths(Chunk& vectors, std::size_t count, int dimensions, float longest) {
    std::array<float, chunk> squares{};
    for (int d = 0; d < dimensions; ++d)
        for (std::size_t i = 0; i < count; ++i)
            squares[i] += vectors[d][i] * vectors[d][i];
    for (std::size_t i = 0; i < count; ++i)
        squares[i] = longest / std::sqrt(std::max(squares[i], longest * longest));
    for (int d = 0; d < dimensions; ++d)
        for (std::size_t i = 0; i < count; ++i)
            vectors[d][i] *= squares[i];
}

/// A gain grows while its coordinate keeps going the same way, and shrinks when it turns.
void applyGains(std::span<float> forces, const float* velocities, const float* before, float* after) {
    for (std::size_t i = 0; i < forces.size(); ++i) {
        const float gain = before ? before[i] : 1;
        const float changed = forces[i] * velocities[i] > 0 ? gain + tuning::gainStep : gain * tuning::gainDecay;
        after[i] = std::clamp(changed, tuning::leastGain, tuning::greatestGain);
        forces[i] *= after[i];
    }
}

OptimizerState applyForces(const OptimizerState& state, const ForceModel& model, const StepRule& rule,
                           const ComponentPlacement* placement, const ForceSource& source) {
    const Layout& layout = *state.positions;
    const int dimensions = layout.dimensions();
    const auto blank = [&] { return std::make_shared<Layout>(Layout::unfilled(layout.size(), dimensions)); };
    const auto positions = blank();
    const auto velocities = blank();
    const auto gains = rule.gains ? blank() : nullptr;
    parallelFor(layout.size(), chunk, [&, rule](std::size_t begin, std::size_t end) {
        const std::size_t count = end - begin;
        Chunk step;
        for (int d = 0; d < dimensions; ++d) {
            source(d, begin, count, step[d].data());
            for (std::size_t i = 0; i < count; ++i)
                step[d][i] *= unitOf(model, rule, begin + i);
            if (gains)
                applyGains(std::span(step[d]).first(count), state.velocities->axis(d) + begin,
                           state.gains ? state.gains->axis(d) + begin : nullptr, gains->axis(d) + begin);
        }
        if (std::isfinite(rule.longestForce))
            limitLengths(step, count, dimensions, rule.longestForce);
        for (int d = 0; d < dimensions; ++d) {
            const float* before = state.velocities->axis(d) + begin;
            for (std::size_t i = 0; i < count; ++i)
                step[d][i] = rule.momentum * before[i] +
                             rule.rate * std::min(std::max(step[d][i], -rule.largestComponent), rule.largestComponent);
        }
        limitLengths(step, count, dimensions, rule.longestStep);
        for (int d = 0; d < dimensions; ++d) {
            std::copy_n(step[d].begin(), count, velocities->axis(d) + begin);
            std::transform(step[d].begin(), step[d].begin() + count, layout.axis(d) + begin, positions->axis(d) + begin,
                           [&](float moved, float at) { return rule.stretch * at + moved; });
        }
    });
    if (placement)
        placement->apply(*positions);
    return {positions, velocities, gains};
}

class CpuBackend : public Backend {
public:
    OptimizerState advance(const OptimizerState& state, const EpochTask& task,
                           const Progress& progress) const override {
        return task.model.update.immediate ? immediateEpoch(state, task, progress) : batchEpoch(state, task, progress);
    }

private:
    static OptimizerState batchEpoch(const OptimizerState& state, const EpochTask& task, const Progress& progress) {
        const Forces forces = sumForces(task.model, *state.positions, task.epoch, task.rule.samples, progress);
        const float weight = static_cast<float>(forces.weight) / task.rule.exaggeration;
        const float factor = task.model.objective.attractionFactor;
        const auto netForce = [&forces, weight, factor](int d, std::size_t begin, std::size_t count, float* out) {
            const float* repulsion = forces.repulsion.force.axis(d) + begin;
            const float* attraction = forces.attraction.force.axis(d) + begin;
            for (std::size_t i = 0; i < count; ++i)
                out[i] = weight * repulsion[i] - factor * attraction[i];
        };
        return applyForces(state, task.model, atWeight(task.rule, task.model, forces.weight), task.placement, netForce);
    }

    /// A sweep's outcome is read as the force that would have had it, so that gains and momentum can follow.
    static OptimizerState immediateEpoch(const OptimizerState& state, const EpochTask& task, const Progress& progress) {
        const ForceModel& model = task.model;
        const Layout& layout = *state.positions;
        const bool sweepSamples = model.estimator.method == RepulsionEstimator::Method::SamplesPerEdge;
        const Forces forces = sweepSamples ? Forces{{}, {}, estimateWeight(model, layout, task.epoch, progress)}
                                           : sumForces(model, layout, task.epoch, task.rule.samples, progress);
        const StepRule rule = atWeight(task.rule, model, forces.weight);
        std::vector<float> steps(layout.size());
        for (std::size_t i = 0; i < steps.size(); ++i)
            steps[i] = std::max(rule.rate, 1e-6F) * unitOf(model, rule, i);
        const SweepRule sweepRule{steps, static_cast<float>(forces.weight) / rule.exaggeration,
                                  sweepSamples ? nullptr : &forces.repulsion.force};
        const Layout moved = sweep(model, layout, task.epoch, sweepRule, progress);
        const auto impliedForce = [&](int d, std::size_t begin, std::size_t count, float* out) {
            for (std::size_t i = begin; i < begin + count; ++i)
                out[i - begin] = (moved.axis(d)[i] - layout.axis(d)[i]) / steps[i];
        };
        return applyForces(state, model, rule, task.placement, impliedForce);
    }
};

} // namespace

std::shared_ptr<const Backend> cpuBackend() {
    static const auto backend = std::make_shared<CpuBackend>();
    return backend;
}

} // namespace driftmap
