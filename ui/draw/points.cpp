#include "ui/draw/points.h"

namespace driftmap {

namespace {

constexpr std::size_t depthLayers = 64;

/// Sorts by layer, and keeps the order within each.
Buffer<Dot> sortedByLayer(const Buffer<Dot>& dots, std::span<const Index> order, std::span<const std::uint8_t> layers) {
    std::array<std::size_t, 2 * depthLayers + 1> next{};
    for (const std::uint8_t layer : layers)
        ++next[layer + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    Buffer<Dot> sorted(dots.size());
    for (const Index i : order)
        sorted[next[layers[i]]++] = dots[i];
    return sorted;
}

} // namespace

double dotRadius(const Scene& scene, QSizeF size) {
    const double side = std::sqrt(size.width() * size.height());
    return scene.look.pointSize * std::pow(side / 800, 0.7) *
           std::clamp(30 * std::pow(double(scene.layout->size()), -0.3), 0.55, 5.5);
}

Buffer<Dot> placeDots(const Scene& scene, QSizeF size, double resolution) {
    const Layout& layout = *scene.layout;
    const Coloring& coloring = *scene.coloring;
    const Look& look = scene.look;
    const auto radius = float(resolution * dotRadius(scene, size / resolution));
    const auto opacity =
        float(255 * std::min(1.0, look.pointOpacity * std::clamp(1.25 - 0.145 * std::log10(layout.size()), 0.3, 0.9)));
    const Projection project(scene.camera, size);
    const bool solid = layout.dimensions() == 3;
    const bool emphasis = look.selection || (look.highlighted && !coloring.classes.of.empty());
    const float middle = solid ? project(layout.centroid())[2] : 0;
    const auto depth = float(solid ? 3 * layout.radius() * project.scale() : 1);

    Buffer<Dot> dots(layout.size());
    std::vector<std::uint8_t> layers(layout.size());
    for (Index i = 0; i < layout.size(); ++i) {
        const Vector3 at = project(layout.at(i));
        Dot& dot = dots[i] = {at[0], at[1], coloring.sizes.empty() ? radius : radius * coloring.sizes[i],
                              coloring.colors[i] & RGB_MASK};
        float alpha = opacity;
        if (solid) {
            const float nearness = std::clamp((at[2] - middle) / depth + 0.5F, 0.0F, 0.999F);
            layers[i] = std::uint8_t(nearness * depthLayers);
            dot.radius *= 0.65F + 0.7F * nearness;
            alpha = std::min(255.0F, alpha * (0.3F + 1.1F * nearness));
        }
        if (emphasis && scene.standsOut(i)) {
            layers[i] += depthLayers;
            dot.radius = std::max(dot.radius, float(1.4 * resolution));
            alpha = 235;
        } else if (emphasis) {
            dot.color = 0x9AA0A6;
            alpha *= 0.3F;
        }
        dot.color |= QRgb(scene.shows(i) ? alpha : 0) << 24;
    }
    return sortedByLayer(dots, coloring.order, layers);
}

} // namespace driftmap
