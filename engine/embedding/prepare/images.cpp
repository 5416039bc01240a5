#include "engine/embedding/prepare/images.h"

#include "engine/base/core/statistics.h"

#include <array>

namespace driftmap {

std::size_t imageSideOf(const PreparedData& data) {
    const std::size_t count = data.features.columns();
    const auto side = static_cast<std::size_t>(std::lround(std::sqrt(count)));
    if (side < 6 || side * side != count || data.sparse || data.distances || data.genes)
        return 0;
    std::array<std::vector<double>, 3> gaps; // to the pixel below, to one beside, and to any
    Random random(0);
    for (const std::size_t i : spreadRows(data.features.rows(), 50)) {
        for (std::size_t j = 0; j + side < count; ++j) {
            // Half a side away is as far in a spectrum, and farther in a picture.
            const std::array<std::size_t, 3> others{j + side, j + side / 2, random.below(count)};
            for (std::size_t o = 0; o < others.size(); ++o) // a missing cell gives 0
                gaps[o].push_back(std::fmax(0.0, std::abs(data.feature(i, j) - data.feature(i, others[o]))));
        }
    }
    std::vector<double> some = gaps[2];
    std::erase(some, 0.0);
    const auto sumOfGaps = [most = quantile(some, 0.9)](const std::vector<double>& all) { // which no stray cell decides
        return std::accumulate(all.begin(), all.end(), 0.0,
                               [most](double sum, double gap) { return sum + std::min(gap, most); });
    };
    const double below = sumOfGaps(gaps[0]);
    const double beside = sumOfGaps(gaps[1]);
    const double anywhere = sumOfGaps(gaps[2]);
    return below < 0.75 * anywhere && below < beside ? side : 0;
}

} // namespace driftmap
