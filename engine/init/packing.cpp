#include "engine/init/packing.h"

namespace driftmap {

namespace {

constexpr float goldenAngle = 2.39996323F;

/// The place `step` along a sunflower's spiral, on which neighbors lie about `pitch` apart.
Vector3 onSpiral(const Vector3& center, float pitch, std::size_t step) {
    const float radius = 0.55F * pitch * std::sqrt(float(step));
    const float angle = goldenAngle * float(step % 4181);
    return {center[0] + radius * std::cos(angle), center[1] + radius * std::sin(angle), center[2]};
}

} // namespace

Layout packDiscs(std::span<const float> radii, const Layout& wished) {
    constexpr std::size_t mostSearched = 300; // the search is cubic; the rest, which are smallest, go in rings
    Layout centers(radii.size(), wished.dimensions());
    float reach = 0;
    std::size_t disc = 0;
    for (; disc < std::min(radii.size(), mostSearched); ++disc) {
        const auto isFree = [&](const Vector3& at) {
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
    while (disc < radii.size()) {
        const float ring = reach + radii[disc];
        const auto seats = static_cast<std::size_t>(std::numbers::pi / std::asin(radii[disc] / ring));
        reach = ring + radii[disc];
        for (std::size_t seat = 0; seat < seats && disc < radii.size(); ++seat, ++disc) {
            const auto angle = static_cast<float>(2 * std::numbers::pi * double(seat) / double(seats));
            centers.set(disc, {ring * std::cos(angle), ring * std::sin(angle), 0});
        }
    }
    return centers;
}

} // namespace driftmap
