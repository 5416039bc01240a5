#include "ui/draw/points.h"

#include "ui/draw/draft.h"
#include "ui/draw/grid.h"
#include <numbers>

namespace driftmap {

namespace {

constexpr std::size_t depthLayers = 64;

/// Sorts by layer, and keeps the order within each.
Buffer<Dot> sortedByLayer(const Buffer<Dot>& dots, std::span<const std::uint8_t> layers) {
    std::array<std::size_t, 2 * depthLayers + 1> next{};
    for (const std::uint8_t layer : layers)
        ++next[layer + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    Buffer<Dot> sorted(dots.size());
    for (std::size_t i = 0; i < dots.size(); ++i)
        sorted[next[layers[i]]++] = dots[i];
    return sorted;
}

/// Opacity alone cannot tell five layers of points from fifty, so the deeper they lie, the nearer they come to the ink.
void shadeCrowds(std::span<Dot> dots, QSizeF size, float radius, double resolution, const Theme& theme) {
    Grid shades(size, std::max(3 * resolution, 2.0 * radius));
    const auto area = float(std::numbers::pi * std::pow(radius / shades.spacing(), 2));
    for (const Dot& dot : dots)
        shades.add({dot.x, dot.y}, qAlpha(dot.color) > 0 ? area : 0);
    shades.blur(2);
    for (float& layers : shades.values())
        layers = layers < 1 ? 0 : std::min(0.14F * std::log2(layers), 0.62F);
    const QRgb ink = theme.dark() ? 0xFFFFFF : 0x101018;
    for (Dot& dot : dots) {
        const auto share = unsigned(256 * shades.at({dot.x, dot.y}));
        const auto toward = [&](QRgb mask) {
            return ((dot.color & mask) * (256 - share) + (ink & mask) * share) >> 8 & mask;
        };
        dot.color = (dot.color & ~RGB_MASK) | toward(0xFF00FF) | toward(0x00FF00);
    }
}

} // namespace

double dotRadius(const Scene& scene, QSizeF size, double share) {
    const double side = std::sqrt(size.width() * size.height());
    const double growth = std::pow(std::max(1.0, scene.zoom), 0.45);
    return scene.look.pointSize * std::pow(side / 800, side < 800 ? 0.55 : 0.7) *
           std::min(growth * std::clamp(30 * std::pow(share * scene.crowd(), -0.3), 0.55, 5.5), 7.0);
}

Buffer<Dot> placeDots(const Scene& scene, QSizeF size, double resolution, const Theme& theme) {
    const Layout& layout = *scene.layout;
    const Coloring& coloring = *scene.coloring;
    const auto draft = scene.draft ? std::make_optional<Draft>(scene, size) : std::nullopt;
    const std::span<const Index> points = draft ? draft->points : coloring.order;
    const double share = draft ? draft->share : 1;
    const auto radius = float(resolution * dotRadius(scene, size / resolution, share));
    const double usualOpacity = std::clamp(1.25 - 0.145 * std::log10(share * scene.crowd()), 0.3, 0.9);
    const auto opacity = float(255 * std::min(1.0, scene.look.pointOpacity * usualOpacity));
    const Projection project(scene.camera, size);
    const bool solid = layout.dimensions() == 3;
    const bool emphasis = scene.hasEmphasis();
    const bool layered = !coloring.layers.empty();
    const bool expression = coloring.scale && coloring.scale->ramp == Ramp::Expression;
    const bool onDark = theme.dark();
    const bool fades = scene.fadesAny();
    const bool inked = scene.isInked();
    const Layout sample = layout.select(std::span(coloring.order).first(std::min<std::size_t>(layout.size(), 4096)));
    const float middle = project(sample.centroid())[2];
    const auto depth = float(3 * sample.radius() * project.scale());

    // Fetched in a loop of their own, where many of the cache misses overlap.
    Buffer<Dot> dots(points.size());
    Buffer<Vector3> positions(points.size());
    for (std::size_t place = 0; place < points.size(); ++place) {
        positions[place] = layout.at(points[place]);
        dots[place].color = coloring.colors[points[place]];
    }
    std::vector<std::uint8_t> layers(points.size());
    for (std::size_t place = 0; place < points.size(); ++place) {
        const Index i = points[place];
        const Vector3 at = project(positions[place]);
        Dot& dot = dots[place];
        dot = {at[0], at[1], coloring.sizes.empty() ? radius : radius * coloring.sizes[i], dot.color & RGB_MASK};
        dot.color = onDark ? Theme::lightened(dot.color) : dot.color;
        float alpha = opacity;
        if (inked) {
            dot.color = theme.ink.rgb() & RGB_MASK;
            dot.radius *= 0.6F;
            alpha *= coloring.isBackdrop(i) ? 0.3F : 0.6F;
        } else if (layered) {
            layers[place] = coloring.layers[i];
            if (expression && coloring.isBackdrop(i))
                dot.radius *= 0.45F; // or it would pass for a cell of this panel without the gene
            if (onDark && (expression || coloring.isBackdrop(i))) // where light gray would glare
                alpha *= std::min(1.0F, 0.15F + 0.04F * float(layers[place]));
            else if (layers[place] == Coloring::topLayer && coloring.scale)
                alpha = std::max(alpha, 230.0F);
        }
        if (solid) {
            const float nearness = std::clamp((at[2] - middle) / depth + 0.5F, 0.0F, 0.999F);
            layers[place] = std::uint8_t(nearness * depthLayers);
            dot.radius *= 0.65F + 0.7F * nearness;
            alpha = std::min(255.0F, alpha * (0.3F + 1.1F * nearness));
        }
        if (emphasis && scene.standsOut(i) && !coloring.isBackdrop(i)) {
            layers[place] += depthLayers;
            dot.radius = std::max(dot.radius, float(1.4 * resolution));
            alpha = 235;
        } else if (emphasis) {
            dot.color = coloring.scale || coloring.isBackdrop(i)
                            ? dot.color
                            : unselectedColor & RGB_MASK; // a number is there to be compared with the rest
            alpha *= 0.3F;
        }
        dot.color |= QRgb(!scene.shows(i) ? 0 : fades ? alpha * scene.presenceOf(i) : alpha) << 24;
    }
    if (coloring.sizes.empty() && !coloring.scale && !layered && !inked && scene.crowd() > 3000)
        shadeCrowds(dots, size, radius, resolution, theme);
    if (solid || emphasis || layered)
        return sortedByLayer(dots, layers);
    return dots;
}

} // namespace driftmap
