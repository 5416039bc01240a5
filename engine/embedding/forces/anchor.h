// Ties a map to the data's broad shape, after DREAMS (Kury, Kobak and Damrich, 2025).
#pragma once

#include "engine/base/kernels/pairs.h"

namespace driftmap {

/// Pulls each point to its position in a target, which is turned to match the map and scaled to its size.
///
/// With R the map's RMS radius and M its mean product with the target of radius 1, both weighted by degree, the term of
/// the loss is 4 × strength × R (R − M) / (R² + softening).
class Anchor {
public:
    Anchor(Layout target, std::vector<float> degrees, double strength, double softening);
    /// The places are neither turned nor scaled. The term is then 2 × stiffness × the mean squared distance from them.
    static Anchor toPlaces(Layout places, std::vector<float> degrees, double stiffness);

    /// For the points in another order.
    Anchor select(std::span<const Index> order) const;

    double loss(const Layout& layout) const;
    /// Adds the pull, times `factor`, to sums of attraction.
    void pull(const Layout& layout, double factor, Layout& attraction) const;

    /// Centered, and of radius 1, unless it has a stiffness.
    const Layout& target() const { return target_; }
    const std::vector<float>& degrees() const { return degrees_; }
    /// 0 unless it is to places.
    double stiffness() const { return stiffness_; }
    double strength() const { return strength_; }
    double softening() const { return softening_; }
    double degreeTotal() const { return total_; }

    std::size_t bytes() const { return target_.values().size_bytes() + degrees_.size() * sizeof(float); }

private:
    struct Match {
        Vector3 center;
        Rotation turn; ///< of the target
        double radius;
        double product;
    };
    Match match(const Layout& layout) const;

    Layout target_;
    std::vector<float> degrees_;
    double total_;
    double strength_;
    double softening_;
    double stiffness_ = 0;
};

} // namespace driftmap
