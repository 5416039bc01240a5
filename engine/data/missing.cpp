#include "engine/data/missing.h"

#include "engine/core/statistics.h"

#include <fmt/core.h>

namespace driftmap {

void imputeMissing(Table& table, const Progress& progress) {
    Matrix& features = table.features;
    const auto countGaps = [&](std::size_t begin, std::size_t end) {
        return double(std::count_if(features.row(begin), features.row(end), [](float v) { return !std::isfinite(v); }));
    };
    const auto gaps = static_cast<std::size_t>(parallelSum(features.rows(), 1024, countGaps, progress));
    if (gaps == 0)
        return;
    for (std::size_t j = 0; j < features.columns(); ++j) {
        std::vector<float> present;
        for (std::size_t i = 0; i < features.rows(); ++i)
            if (std::isfinite(features(i, j)))
                present.push_back(features(i, j));
        const float median = quantile(present, 0.5);
        for (std::size_t i = 0; i < features.rows(); ++i)
            if (!std::isfinite(features(i, j)))
                features(i, j) = median;
    }
    table.notes.push_back(fmt::format("Filled {} with the column's median.", counted(gaps, "missing cell")));
}

} // namespace driftmap
