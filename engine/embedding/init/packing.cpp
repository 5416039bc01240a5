#include "engine/embedding/init/packing.h"

namespace driftmap {

namespace {

constexpr float goldenAngle = 2.39996323F;

/// Arranges the discs from `first` on, which go from large to small, side by side in rings beyond the radius `reach`.
void packInRings(std::span<const float> radii, std::size_t first, float reach, Layout& centers) {
    constexpr double fullTurn = 2 * std::numbers::pi;
    for (std::size_t disc = first; disc < radii.size();) {
        const float outer = reach + 2 * radii[disc];
        const double start = -std::asin(radii[disc] / (reach + radii[disc])); // so that the largest lies due east
        for (double angle = 0; disc < radii.size(); ++disc) {
            const double ring = reach + radii[disc];
            const double half = std::asin(radii[disc] / ring);
            if (angle + 2 * half > fullTurn)
                break;
            centers.set(
                disc, {float(ring * std::cos(start + angle + half)), float(-ring * std::sin(start + angle + half)), 0});
            angle += 2 * half;
        }
        reach = outer;
    }
}

} // namespace

Vector3 onSpiral(const Vector3& center, float pitch, std::size_t step) {
    const float radius = 0.55F * pitch * std::sqrt(float(step));
    const float angle = goldenAngle * float(step % 4181);
    return {center[0] + radius * std::cos(angle), center[1] + radius * std::sin(angle), center[2]};
}

Layout packDiscs(std::span<const float> radii, const Layout& wished) {

    Layout centers(radii.size(), wished.dimensions());
    float reach = 0;
    std::size_t disc = 0;
    for (; disc < std::min(radii.size(), mostPacked); ++disc) {
        const auto isFree = [&](Vector3 at) {
            at[1] = centers.dimensions() > 1 ? at[1] : 0;
            for (std::size_t other = 0; other < disc; ++other)
                if (std::sqrt(squaredDistance(at, centers.at(other))) < radii[disc] + radii[other])
                    return false;
            return true;
        };
        const float pitch = std::max(radii[disc], radii[0] / 16);
        std::size_t step = 0;
        while (!isFree(onSpiral(wished.at(disc), pitch, step)))
            ++step;
        centers.set(disc, onSpiral(wished.at(disc), pitch, step));
        reach = std::max(reach, std::sqrt(squaredLength(centers.at(disc))) + radii[disc]);
    }
    packInRings(radii, disc, reach, centers);
    return centers;
}

float packInRows(std::span<const float> radii, float width, Layout& centers) {
    float height = 0;
    for (std::size_t first = 1, end = 1; first < radii.size(); first = end) {
        float used = 0;
        for (; end < radii.size() && (end == first || used + 2 * radii[end] <= width); ++end) {
            centers.set(end, {used + radii[end], -height - radii[first], 0});
            used += 2 * radii[end];
        }
        for (std::size_t disc = first; disc < end; ++disc)
            centers.axis(0)[disc] -= used / 2;
        height += 2 * radii[first];
    }
    return height;
}

} // namespace driftmap
