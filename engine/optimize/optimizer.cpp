#include "engine/optimize/optimizer.h"

#include "engine/core/parallel.h"
#include "engine/forces/attraction.h"
#include "engine/forces/repulsion.h"

namespace driftmap {

Motion Motion::atRest(Layout positions) {
    auto velocities = std::make_shared<Layout>(positions.size(), positions.dimensions());
    return {std::make_shared<Layout>(std::move(positions)), velocities};
}

Motion advance(const Motion& motion, const ForceModel& model, const StepRule& rule, std::uint64_t seed,
               const Progress& progress) {
    const Layout& layout = *motion.positions;
    const std::size_t n = layout.size();
    const PairSums attraction = sumAttraction(model, layout, progress);
    const PairSums repulsion = sampleRepulsion(model, layout, rule.samples, seed, progress);
    const double total = model.normalized ? repulsion.total() : 0;
    const auto weight = static_cast<float>(model.repulsionWeight(total)) / rule.exaggeration;
    // Noise scatters points, which lowers Σ q, which makes each sample push harder. Slowing down breaks that loop.
    const double heat = (double(n) / double(rule.samples) - 1) * double(n) / total / std::pow(rule.exaggeration, 2);
    const auto rate = static_cast<float>(rule.rate / (model.normalized ? std::max(1.0, heat) : 1));

    auto positions = std::make_shared<Layout>(Layout::unfilled(n, layout.dimensions()));
    auto velocities = std::make_shared<Layout>(Layout::unfilled(n, layout.dimensions()));
    constexpr std::size_t grain = 2048;
    parallelFor(n, grain, [&](std::size_t begin, std::size_t end) {
        // An axis at a time, so that each loop is vectorized.
        const std::size_t count = end - begin;
        std::array<std::array<float, grain>, 3> force;
        std::array<float, grain> scale{};
        for (int d = 0; d < layout.dimensions(); ++d) {
            for (std::size_t i = 0; i < count; ++i) {
                force[d][i] = weight * repulsion.push.axis(d)[begin + i] - attraction.push.axis(d)[begin + i];
                scale[i] += force[d][i] * force[d][i];
            }
        }
        for (std::size_t i = 0; i < count; ++i)
            scale[i] = rate / std::max(model.degrees[begin + i], std::sqrt(scale[i]) / rule.longestForce);
        for (int d = 0; d < layout.dimensions(); ++d) {
            float* velocity = velocities->axis(d) + begin;
            for (std::size_t i = 0; i < count; ++i)
                velocity[i] = rule.momentum * motion.velocities->axis(d)[begin + i] + scale[i] * force[d][i];
            std::transform(velocity, velocity + count, layout.axis(d) + begin, positions->axis(d) + begin, std::plus());
        }
    });
    return {positions, velocities};
}

} // namespace driftmap
