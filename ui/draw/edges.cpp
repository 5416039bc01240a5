#include "ui/draw/edges.h"

#include "engine/base/core/statistics.h"

namespace driftmap {

void forEachEdge(const Scene& scene, QSizeF size, const Theme& theme,
                 const std::function<void(QPointF, QPointF, QRgb)>& draw) {
    constexpr std::size_t mostDrawn = 200'000;
    const Graph& edges = *scene.edges;
    const std::size_t count = edges.targets.size() / 2;
    const std::size_t stride = divideUp(count, mostDrawn);
    std::vector<float> sample;
    for (const std::size_t e : spreadRows(edges.weights.size(), 1000))
        sample.push_back(edges.weights[e]);
    const double mean = std::reduce(sample.begin(), sample.end(), 0.0) / double(sample.size());
    const float lightest = scene.look.edgeThreshold > 0 ? quantile(sample, scene.look.edgeThreshold) : 0;
    const double density = double(count) / double(edges.size());
    const double opacity =
        scene.look.edgeOpacity *
        std::clamp(0.42 / std::sqrt(density * std::max(1.0, std::log10(double(count)) - 2)), 0.05, 0.4);
    const Projection project(scene.camera, size);
    const QRectF view({}, size);
    for (std::size_t i = 0; i < edges.size(); i += stride) {
        const QPointF from = project.point(scene.layout->at(i));
        for (std::size_t e = edges.offsets[i]; e < edges.offsets[i + 1]; ++e) {
            if (edges.targets[e] < i || edges.weights[e] < lightest || !scene.shows(Index(i)) ||
                !scene.shows(edges.targets[e]))
                continue;
            const QPointF to = project.point(scene.layout->at(edges.targets[e]));
            const auto alpha = QRgb(255 * std::min(0.8, opacity * (0.3 + 0.7 * std::sqrt(edges.weights[e] / mean))));
            if (view.intersects(QRectF(from, to).normalized().adjusted(-1, -1, 1, 1)))
                draw(from, to, (theme.ink.rgb() & RGB_MASK) | alpha << 24);
        }
    }
}

} // namespace driftmap
