#include "engine/embedding/prepare/images.h"

namespace driftmap {

std::size_t imageSideOf(const PreparedData& data) {
    const std::size_t count = data.features.columns();
    const auto side = static_cast<std::size_t>(std::lround(std::sqrt(count)));
    if (side < 6 || side * side != count || data.sparse || data.distances || data.genes)
        return 0;
    double below = 0;
    double beside = 0;
    double anywhere = 0;
    Random random(0);
    const auto apart = [&](std::size_t i, std::size_t j, std::size_t other) {
        return std::fmax(0.0, std::abs(data.feature(i, j) - data.feature(i, other))); // which is 0 for a gap
    };
    for (const std::size_t i : spreadRows(data.features.rows(), 50)) {
        for (std::size_t j = 0; j + side < count; ++j) {
            below += apart(i, j, j + side);
            beside += apart(i, j, j + side / 2); // as far in a spectrum, and farther in a picture
            anywhere += apart(i, j, random.below(count));
        }
    }
    return below < 0.75 * anywhere && below < beside ? side : 0;
}

} // namespace driftmap
