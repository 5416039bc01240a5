#include "engine/optimize/optimizer.h"

#include "engine/core/parallel.h"
#include "engine/optimize/scale.h"
#include "engine/optimize/sweep.h"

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
        after[i] = std::clamp(forces[i] * velocities[i] > 0 ? gain + 0.2F : gain * 0.8F, 0.01F, 1000.0F);
        forces[i] *= after[i];
    }
}

Motion applyForces(const Motion& motion, const ForceModel& model, const StepRule& rule, const Seating* seating,
                   const ForceSource& source) {
    const Layout& layout = *motion.positions;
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
                applyGains(std::span(step[d]).first(count), motion.velocities->axis(d) + begin,
                           motion.gains ? motion.gains->axis(d) + begin : nullptr, gains->axis(d) + begin);
        }
        if (std::isfinite(rule.longestForce))
            limitLengths(step, count, dimensions, rule.longestForce);
        for (int d = 0; d < dimensions; ++d) {
            const float* before = motion.velocities->axis(d) + begin;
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
    if (seating)
        seating->apply(*positions);
    return {positions, velocities, gains};
}

/// While normalized, noise scatters points, which lowers Σ q, which makes each sample push harder. Slowing down in
/// proportion to the noise breaks that loop. GDR's and UMAP's rules are left as published.
float calmed(const ForceModel& model, const StepRule& rule, const Forces& forces) {
    const Settings& settings = model.settings;
    const bool fragile = model.attraction.exponent > 0; // a pull that fades so fast cannot win a stray point back
    const bool published = settings.amplify == Amplify::Gdr || settings.amplify == Amplify::Off;
    if (!settings.normalize || model.estimator != Repulsion::Sampled || (published && !fragile))
        return rule.rate;
    const auto n = static_cast<double>(model.edges->size());
    const double samples = settings.samples ? *settings.samples * model.visits / n : double(rule.samples);
    const double push = forces.weight * n / model.edgeTotal / std::pow(rule.exaggeration * model.pull, 2);
    const double stride =
        (rule.unit > 0 ? rule.unit * model.edgeTotal / n * (rule.gains ? 1 : rule.rate) : 4) / (1 - rule.momentum);
    const double heat = (n / samples - 1) * push * stride / 20;
    return static_cast<float>(rule.rate / std::max(1.0, fragile ? 12 * heat : heat));
}

} // namespace

Motion Motion::atRest(Layout positions) {
    auto velocities = std::make_shared<Layout>(positions.size(), positions.dimensions());
    return {std::make_shared<Layout>(std::move(positions)), velocities};
}

Motion advance(const Motion& motion, const ForceModel& model, StepRule rule, const Epoch& epoch, const Seating* seating,
               const Progress& progress) {
    const Layout& layout = *motion.positions;
    const bool immediate = model.settings.update == Update::Immediate;
    const bool sweepSamples = immediate && samplesByEdge(model);
    const Forces forces = sweepSamples ? Forces{{}, {}, estimateWeight(model, layout, epoch, progress)}
                                       : sumForces(model, layout, epoch, rule.samples, progress);
    const auto weight = static_cast<float>(forces.weight) / rule.exaggeration;
    rule.rate = calmed(model, rule, forces);
    // A normalized power kernel has no scale of its own, and would drift until floats gave out. This holds it where
    // its c is the unnormalized one, which changes no shape.
    if (model.settings.normalize && model.settings.kernel == Kernel::Power)
        rule.stretch = float(std::clamp(std::pow(balancingFactor(model, forces.weight), 0.5), 0.7, 1.5));
    if (!immediate) {
        return applyForces(motion, model, rule, seating,
                           [&, weight, pull = model.pull](int d, std::size_t begin, std::size_t count, float* out) {
                               for (std::size_t i = 0; i < count; ++i)
                                   out[i] = weight * forces.repulsion.push.axis(d)[begin + i] -
                                            pull * forces.attraction.push.axis(d)[begin + i];
                           });
    }
    // A sweep's outcome is read as the force that would have had it, so that gains and momentum can follow.
    std::vector<float> steps(layout.size());
    for (std::size_t i = 0; i < steps.size(); ++i)
        steps[i] = std::max(rule.rate, 1e-6F) * unitOf(model, rule, i);
    const Layout moved =
        sweep(model, layout, epoch, {steps, weight, sweepSamples ? nullptr : &forces.repulsion.push}, progress);
    return applyForces(motion, model, rule, seating, [&](int d, std::size_t begin, std::size_t count, float* out) {
        for (std::size_t i = begin; i < begin + count; ++i)
            out[i - begin] = (moved.axis(d)[i] - layout.axis(d)[i]) / steps[i];
    });
}

} // namespace driftmap
