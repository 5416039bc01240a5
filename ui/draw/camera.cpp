#include "ui/draw/camera.h"

#include "engine/base/core/statistics.h"

namespace driftmap {

namespace {

/// Strays are far from the others, for the size of those, and so few that they must not take the frame from them.
QRectF boundsWithoutStrays(const Projection& project, const Layout& layout) {
    constexpr std::size_t fewestPoints = 200;
    const QRectF all = project.bounds(layout);
    if (layout.size() < fewestPoints)
        return all;
    std::vector<double> xs;
    std::vector<double> ys;
    for (const std::size_t i : spreadRows(layout.size(), 4000)) {
        const QPointF at = project.point(layout.at(i));
        xs.push_back(at.x());
        ys.push_back(at.y());
    }
    const std::size_t smallIsland = std::min<std::size_t>(layout.size() / 80, 100);
    const double tail = std::max(0.005, double(smallIsland + 1) / double(layout.size()));
    const QRectF core(QPointF(quantile(xs, tail), quantile(ys, tail)),
                      QPointF(quantile(xs, 1 - tail), quantile(ys, 1 - tail)));
    const double reach = 0.3 * std::max(core.width(), core.height());
    const QRectF limit = core.adjusted(-reach, -reach, reach, reach);
    if (reach == 0 || limit.contains(all))
        return all;
    QRectF kept = core;
    std::size_t strays = 0;
    for (std::size_t i = 0; i < layout.size(); ++i) {
        const QPointF at = project.point(layout.at(i));
        if (kept.contains(at))
            continue;
        if (limit.contains(at))
            kept.setCoords(std::min(kept.left(), at.x()), std::min(kept.top(), at.y()), std::max(kept.right(), at.x()),
                           std::max(kept.bottom(), at.y()));
        else if (++strays > std::max(smallIsland, 10 + layout.size() / 2000))
            return all;
    }
    return kept;
}

} // namespace

Camera Camera::framing(const Layout& layout) const {
    const Projection project({{}, {1, 1}, yaw, pitch, rotation}, {1, 1});
    const QRectF box = boundsWithoutStrays(project, layout);
    const double margin = 0.09 * std::max({box.width(), box.height(), 1e-4});
    return {project.onPlane(box.center()), box.size() + QSizeF(margin, margin), yaw, pitch, rotation};
}

Camera Camera::toward(const Camera& target, double share) const {
    return {center + (target.center - center) * share, extent + (target.extent - extent) * share, yaw, pitch,
            target.rotation};
}

Camera Camera::holding(const Camera& framing) const {
    const auto box = [](QPointF middle, QSizeF size) {
        return QRectF(middle - QPointF(size.width(), size.height()) / 2, size);
    };
    const double spare = 0.06 * std::max(framing.extent.width(), framing.extent.height());
    const QRectF both = box(center, extent) | box(framing.center, framing.extent - QSizeF(spare, spare));
    return {both.center(), both.size(), yaw, pitch, rotation};
}

Camera Camera::transferred(const Camera& own, const Camera& other) const {
    const auto size = [](const Camera& camera) { return std::max(camera.extent.width(), camera.extent.height()); };
    const double factor = size(other) / size(own);
    return {other.center + (center - own.center) * factor, extent * factor, yaw, pitch, other.rotation};
}

Camera Camera::scaled(double factor) const {
    return {center * factor, extent * factor, yaw, pitch, rotation};
}

Projection::Projection(const Camera& camera, QSizeF size)
    : scale_(std::min(size.width() / camera.extent.width(), size.height() / camera.extent.height())) {
    rows_ = Viewpoint{.yaw = camera.yaw, .pitch = camera.pitch}.axes(scale_);
    const Rotation& t = camera.rotation;
    for (Vector3& each : rows_)
        each = rotated({{{t[0][0], t[1][0], t[2][0]}, {t[0][1], t[1][1], t[2][1]}, {t[0][2], t[1][2], t[2][2]}}}, each);
    offset_ = {float(size.width() / 2 - scale_ * camera.center.x()),
               float(size.height() / 2 + scale_ * camera.center.y()), 0};
}

Vector3 Projection::position(QPointF point, float depth) const {
    const Vector3 seen{float(point.x()) - offset_[0], float(point.y()) - offset_[1], depth};
    Vector3 at{};
    for (int d = 0; d < 3; ++d)
        at[d] = (rows_[0][d] * seen[0] + rows_[1][d] * seen[1] + rows_[2][d] * seen[2]) / float(scale_ * scale_);
    return at;
}

QRectF Projection::bounds(const Layout& layout) const {
    const auto [left, right] = layout.rangeAlong(rows_[0]);
    const auto [top, bottom] = layout.rangeAlong(rows_[1]);
    return QRectF(QPointF(left, top), QPointF(right, bottom)).translated(offset_[0], offset_[1]);
}

} // namespace driftmap
