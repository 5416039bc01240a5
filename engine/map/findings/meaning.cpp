#include "engine/map/findings/meaning.h"

#include <numeric>

namespace driftmap {

bool knowsMeanings(const PreparedData& prepared) {
    return prepared.modeledColumn() && !prepared.model->takesPictures;
}

std::vector<std::pair<Index, float>> nearestInMeaning(const PreparedData& prepared, const std::string& phrase,
                                                      const Progress& progress) {
    constexpr std::size_t fewestFound = 5;
    constexpr float leastWayToBest = 0.5F; // from the median, since models differ in what unrelated texts get
    const Matrix& rows = prepared.modeledColumn()->values();
    const Matrix sought = prepared.model->vectorsOf({.name = {}, .cells = {phrase}}, allIndices(1), progress.quiet());
    const auto product = [&rows](std::size_t i, const float* other) {
        return std::transform_reduce(rows.row(i), rows.row(i + 1), other, 0.0F);
    };
    const float length = std::sqrt(product(0, rows.row(0))); // which all have
    std::vector<std::pair<Index, float>> found(rows.rows());
    parallelEach(
        found.size(),
        [&](std::size_t i) {
            found[i] = {Index(i), product(i, sought.row(0)) / length};
        },
        progress);
    std::ranges::stable_sort(found, std::greater(), &std::pair<Index, float>::second);
    const float least = std::lerp(found[found.size() / 2].second, found[0].second, leastWayToBest);
    const auto near =
        std::size_t(std::ranges::count_if(found, [least](const auto& each) { return each.second >= least; }));
    found.resize(std::max(near, std::min(fewestFound, found.size() / 4)));
    return found;
}

} // namespace driftmap
