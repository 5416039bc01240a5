// The forces on the points as a heatmap and arrows over the map, and one point's forces in detail.
#pragma once

#include "ui/draw/scene.h"

namespace driftmap {

/// Averages of the forces on the points near each node of a grid that covers a view.
class ForceField {
public:
    struct Node {
        float weight = 0; ///< 1 on top of a point that lies alone
        float attraction = 0;
        float repulsion = 0;
        float towardX = 0; ///< of the part that the overlay shows, in the view's directions
        float towardY = 0;
    };

    /// The scene must have forces and an overlay.
    ForceField(const Scene& scene, QSizeF size);

    Node at(QPointF point) const;
    /// A length for attraction and repulsion. For their balance it is from −1, all attraction, to 1.
    double value(const Node& node) const;
    double spacing() const { return spacing_; }

private:
    static constexpr int reach = 5; // of the blur, in nodes

    void blur(int stride);

    ForcePart part_;
    double spacing_;
    int width_;
    std::vector<Node> nodes_;
};

void paintOverlay(const Canvas& canvas, const Scene& scene);
/// The focused point's edges, and its two forces if the scene has them.
void paintFocus(const Canvas& canvas, const Scene& scene);

} // namespace driftmap
