#include "engine/embedding/init/component_packing.h"

#include "engine/embedding/init/packing.h"
#include "engine/embedding/plan/tuning.h"

#include <algorithm>
#include <cmath>
#include <complex>

namespace driftmap {

namespace {

/// The middle of some points' box, and the farthest one's distance from it.
struct Ball {
    std::array<float, mostDimensions> middle;
    std::array<float, mostDimensions> half{}; ///< of the box's sides

    float radius;

    Ball(const Layout& layout, std::span<const Index> members) {
        for (int d = 0; d < layout.dimensions(); ++d) {
            const auto along = [&](Index i) { return layout.axis(d)[i]; };
            const auto [low, high] = std::ranges::minmax(members, {}, along);
            middle[d] = (along(low) + along(high)) / 2;
            half[d] = (along(high) - along(low)) / 2;
        }
        float farthest = 1e-12F;
        for (const Index i : members) {
            float squared = 0;
            for (int d = 0; d < layout.dimensions(); ++d)
                squared += (layout.axis(d)[i] - middle[d]) * (layout.axis(d)[i] - middle[d]);
            farthest = std::max(farthest, squared);
        }
        radius = std::sqrt(farthest);
    }
};

/// Turns a long component a little toward lying along the first axis, over the strip. Upright, the strip would dwarf
/// it.
void tiltToLevel(Layout& layout, std::span<const Index> members) {
    constexpr double rate = 0.1;
    constexpr double leastElongation = 0.4;
    for (int d = 1; d < std::min(3, layout.dimensions()); ++d) {
        float* const x = layout.axis(0);
        float* const y = layout.axis(d);
        std::complex<double> sum;
        std::complex<double> squares; // whose angle is twice that of the longest axis
        double size = 1e-30;
        for (const Index i : members) {
            const std::complex<double> at(x[i] - x[members[0]], y[i] - y[members[0]]);
            sum += at;
            squares += at * at;
            size += std::norm(at);
        }
        squares -= sum * sum / double(members.size());
        const double elongation = std::abs(squares) / (size - std::norm(sum) / double(members.size()));
        if (!(elongation > leastElongation))
            continue;
        const auto turn = std::polar(1.0F, float(-rate * (elongation - leastElongation) * std::arg(squares)));
        for (const Index i : members) {
            const std::complex<float> turned = turn * std::complex(x[i], y[i]);
            x[i] = turned.real();
            y[i] = turned.imag();
        }
    }
}

} // namespace

ComponentPacking::ComponentPacking(const Graph& graph, int dimensions)
    : components_(graph.components()), centers_(components_.size(), 2) {
    for (const std::vector<Index>& members : components_)
        radii_.push_back(std::pow(float(members.size()) / float(components_[0].size()), dimensions == 1 ? 1.0F : 0.5F));
    if (dimensions == 1) {
        for (std::size_t c = 1; c < radii_.size(); ++c)
            centers_.axis(0)[c] = centers_.axis(0)[c - 1] + 1.15F * (radii_[c - 1] + radii_[c]);
        return;
    }
    // Those that rival the largest keep their size, and widen the strip. The others shrink until they fit.
    const auto rivals = std::size_t(std::ranges::count_if(radii_, [](float radius) { return radius >= 0.5F; }));
    const float width = 2 * std::sqrt(std::inner_product(radii_.data(), radii_.data() + rivals, radii_.data(), 0.0F)) *
                        (rivals > 2 ? 1.2F : 1);
    const float tallest = tuning::tallestStrip + packInRows(std::span(radii_).first(rivals), width, centers_);
    while (packInRows(radii_, width, centers_) > tallest)
        for (float& radius : std::span(radii_).subspan(rivals))
            radius *= 0.95F;
    centers_.scale(std::max(1.0, 0.5 + std::sqrt(tuning::tinyComponent / double(components_[0].size())) / 2));
}

void ComponentPacking::apply(Layout& layout, float leastRadius) const {
    if (isIdle())
        return;
    tiltToLevel(layout, components_[0]);
    const Ball main(layout, components_[0]);
    for (int d = 0; d < layout.dimensions(); ++d) // or the others' repulsion would carry the whole map along
        for (const Index i : components_[0])
            layout.axis(d)[i] -= main.middle[d];
    const float unit = std::max({main.half[0], 0.6F * main.radius, leastRadius});
    const std::array<float, 2> origin{0, layout.dimensions() > 1 ? -main.half[1] - 0.15F * unit : 0};
    constexpr float filled = 0.7F; // of a disc's radius, so that there is a gap between any two
    for (std::size_t c = 1; c < components_.size(); ++c) {
        const Ball own(layout, components_[c]);
        const float shrink = std::min(1.0F, std::clamp(radii_[c], filled, 0.9F) * radii_[c] * unit / own.radius);
        for (int d = 0; d < layout.dimensions(); ++d)
            for (const Index i : components_[c])
                layout.axis(d)[i] =
                    (d < 2 ? origin[d] + unit * centers_.axis(d)[c] : 0) + shrink * (layout.axis(d)[i] - own.middle[d]);
    }
}

ComponentPacking ComponentPacking::renumbered(std::span<const Index> slotOf) const {
    ComponentPacking result = *this;
    for (std::vector<Index>& members : result.components_)
        for (Index& i : members)
            i = slotOf[i];
    return result;
}

} // namespace driftmap
