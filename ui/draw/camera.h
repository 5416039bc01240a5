// Which part of a layout is in view, whatever the size of the view.
#pragma once

#include "engine/base/core/layout.h"

#include "engine/map/view/view.h"
#include <QRectF>

namespace driftmap {

/// Looks at the layout after turning it about its origin. The plane that results has y upward.
struct Camera {
    QPointF center;
    QSizeF extent{1, 1}; ///< all of this is in view, and more along one side if the view's shape differs
    double yaw = 0;
    double pitch = 0;
    Rotation rotation = noRotation; ///< comes before the angles, to align one map with another

    /// With the whole layout in view: head-on if it is flat, and else a little from above and aside.
    static Camera facing(const Layout& layout) { return atFirst(layout.dimensions()).framing(layout); }
    static Camera atFirst(int dimensions) { return at(Viewpoint::atFirst(dimensions)); }
    static Camera at(const Viewpoint& place) {
        return {{place.center[0], place.center[1]}, {place.extent[0], place.extent[1]}, place.yaw, place.pitch};
    }
    Viewpoint viewpoint(bool following) const {
        return {{center.x(), center.y()}, {extent.width(), extent.height()}, yaw, pitch, following};
    }

    /// With the same angles, and the whole layout in view but for a few far strays.
    Camera framing(const Layout& layout) const;
    /// Part of the way to `target`.
    Camera toward(const Camera& target, double share) const;
    /// Widened, if need be, to hold all but the margin of what `framing` shows.
    Camera holding(const Camera& framing) const;
    /// Stands to `other` as this camera stands to `own`, where those two frame different maps.
    Camera transferred(const Camera& own, const Camera& other) const;
    /// Shows a layout that was scaled by `factor` as this camera showed the original.
    Camera scaled(double factor) const;

    bool operator==(const Camera&) const = default;
};

/// A camera applied to a view of some size.
class Projection {
public:
    Projection(const Camera& camera, QSizeF size);

    /// In the view's units: x to the right, y downward, and the distance toward the viewer.
    Vector3 operator()(const Vector3& at) const {
        const Vector3 seen = rotated(rows_, at);
        return {offset_[0] + seen[0], offset_[1] + seen[1], seen[2]};
    }
    QPointF point(const Vector3& at) const {
        const Vector3 seen = (*this)(at);
        return {seen[0], seen[1]};
    }
    /// A force or other difference of two positions.
    QPointF direction(const Vector3& vector) const {
        const Vector3 seen = rotated(rows_, vector);
        return QPointF(seen[0], seen[1]) / scale_;
    }
    /// The smallest rectangle of the view that holds every point.
    QRectF bounds(const Layout& layout) const;
    /// The place on the camera's plane under a point of the view.
    QPointF onPlane(QPointF point) const {
        return {(point.x() - offset_[0]) / scale_, (offset_[1] - point.y()) / scale_};
    }
    /// The position at a point of the view and a distance toward the viewer.
    Vector3 position(QPointF point, float depth) const;
    /// The view's units for one of the layout's.
    double scale() const { return scale_; }

private:
    double scale_;
    std::array<Vector3, 3> rows_{};
    Vector3 offset_{};
};

} // namespace driftmap
