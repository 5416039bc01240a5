#include "ui/draw/draft.h"

namespace driftmap {

namespace {

enum Standing : std::uint8_t { Unseen, Ordinary, Outstanding };

/// Marks the points in view as ordinary, and counts them.
std::size_t markInView(const Layout& layout, const Projection& project, QSizeF size, Standing* standings) {
    constexpr float margin = 8;
    const auto middleX = float(size.width() / 2);
    const auto middleY = float(size.height() / 2);
    const float* const x = layout.axis(0);
    const float* const y = layout.axis(1);
    const float* const z = layout.axis(layout.dimensions() - 1);
    const auto isInView = [=, depth = float(layout.dimensions() - 2)](float px, float py, float pz) {
        const Vector3 at = project({px, py, depth * pz});
        return std::max(std::abs(at[0] - middleX) - middleX, std::abs(at[1] - middleY) - middleY) < margin;
    };
    const std::size_t points = layout.size();
    unsigned count = 0;
#pragma omp simd reduction(+ : count)
    for (std::size_t i = 0; i < points; ++i) {
        const bool seen = isInView(x[i], y[i], z[i]);
        standings[i] = seen ? Ordinary : Unseen;
        count += seen ? 1 : 0;
    }
    return count;
}

} // namespace

Draft::Draft(const Scene& scene, QSizeF size) {
    Buffer<Standing> standings(scene.layout->size());
    std::array<std::size_t, 3> wanted{};
    wanted[Ordinary] = markInView(*scene.layout, Projection(scene.camera, size), size, standings.data());
    if (scene.hasEmphasis() || scene.look.hidesAny() || scene.fadesAny()) {
        wanted = {};
        for (Index i = 0; i < standings.size(); ++i)
            if (Standing& standing = standings[i]; standing != Unseen)
                ++wanted[standing = !scene.shows(i) ? Unseen : scene.standsOut(i) ? Outstanding : Ordinary];
    }
    share = double(mostPoints) / double(std::max(wanted[Ordinary], mostPoints));
    wanted = {0, std::min(wanted[Ordinary], mostPoints), std::min(wanted[Outstanding], mostPoints)};
    for (auto next = scene.coloring->order.begin(); wanted[Ordinary] + wanted[Outstanding] > 0; ++next) {
        if (std::size_t& left = wanted[standings[*next]]; left > 0) {
            --left;
            points.push_back(*next);
        }
    }
}

} // namespace driftmap
