#include "engine/embedding/backends/cpu/update.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/plan/tuning.h"

namespace driftmap {

namespace {

constexpr std::size_t chunk = 2048;
/// Vectors for a chunk of points, an axis at a time, so that each loop over them is vectorized.
using Chunk = std::vector<std::array<float, chunk>>;
void limitLengths(Chunk& vectors, std::size_t count, int dimensions, float longest) {
    std::array<float, chunk> squares;
    std::fill_n(squares.begin(), count, 0.0F);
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

} // namespace

Motion applyForces(const Motion& state, std::span<const float> degrees, const StepRule& rule,
                   const ComponentPacking* packing, const ForceSource& source) {
    const Layout& layout = *state.positions;
    const int dimensions = layout.dimensions();
    // A loss with no balance to reach, such as Frobenius under a power kernel, would be stretched for ever.
    const float stretch =
        rule.stretch > 1 ? std::min(rule.stretch, float(tuning::greatestPowerRadius / layout.radius())) : rule.stretch;
    const auto blank = [&] { return std::make_shared<Layout>(Layout::unfilled(layout.size(), dimensions)); };
    const auto positions = blank();
    const auto velocities = blank();
    const auto gains = rule.gains ? blank() : nullptr;
    parallelFor(layout.size(), chunk, [&, rule](std::size_t begin, std::size_t end) {
        const std::size_t count = end - begin;
        thread_local Chunk scratch;
        Chunk& step = scratch;
        step.resize(std::size_t(dimensions));
        for (int d = 0; d < dimensions; ++d) {
            source(d, begin, count, step[d].data());
            for (std::size_t i = 0; i < count; ++i)
                step[d][i] *= rule.unitFor(degrees[begin + i]);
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
                           [&](float moved, float at) { return stretch * at + moved; });
        }
    });
    if (packing)
        packing->apply(*positions);
    return {positions, velocities, gains};
}

} // namespace driftmap
