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
    PairSums attraction(n, layout.dimensions());
    PairSums repulsion(n, layout.dimensions());
    sumAttraction(model, layout, attraction, progress);
    sampleRepulsion(model, layout, rule.samples, seed, repulsion, progress);
    const double total = model.normalized ? std::reduce(repulsion.value.begin(), repulsion.value.end(), 0.0) : 0;
    const auto weight = static_cast<float>(model.repulsionWeight(total)) / rule.exaggeration;
    float rate = rule.rate;
    const double heat = std::max(0.0, double(n) / double(rule.samples) - 1) * double(n) / total / rule.exaggeration / rule.exaggeration;
    if (model.normalized && getenv("HEAT"))
        rate /= float(std::max(1.0, heat / atof(getenv("HEAT"))));
    if (getenv("TRACE") && seed % 25 == 0)
        fprintf(stderr, "rate %g heat %g radius %g\n", rate, heat, layout.radius());

    auto positions = std::make_shared<Layout>(n, layout.dimensions());
    auto velocities = std::make_shared<Layout>(n, layout.dimensions());
    parallelFor(n, 4096, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            Vector3 force{};
            for (int d = 0; d < layout.dimensions(); ++d)
                force[d] = weight * repulsion.push.axis(d)[i] - attraction.push.axis(d)[i];
            const float scale = rate / std::max(model.degrees[i], std::sqrt(squaredLength(force)) / rule.longestForce);
            for (int d = 0; d < layout.dimensions(); ++d) {
                velocities->axis(d)[i] = rule.momentum * motion.velocities->axis(d)[i] + scale * force[d];
                positions->axis(d)[i] = layout.axis(d)[i] + velocities->axis(d)[i];
            }
        }
    });
    return {positions, velocities};
}

} // namespace driftmap
