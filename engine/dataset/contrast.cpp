#include "engine/dataset/contrast.h"

#include <array>

namespace driftmap {

std::vector<Contrast> contrastsOf(const Dataset& data, const std::vector<bool>& selected, std::size_t most,
                                  const Progress& progress) {
    const Table& table = data.table;
    const std::size_t width = data.kind() == DataKind::Table ? table.codings.size() : 0;
    const auto inside = double(std::ranges::count(selected, true));
    const std::array counts{double(selected.size()) - inside, inside};
    if (width == 0 || counts[0] == 0 || counts[1] == 0)
        return {};
    std::array sums{std::vector<double>(width), std::vector<double>(width)}; // of the stored values, outside and inside
    std::array squares = sums;
    for (std::size_t i = 0; i < selected.size(); ++i) {
        progress.report(double(i) / double(selected.size()));
        const auto add = [sum = sums[selected[i]].data(), square = squares[selected[i]].data()](std::size_t j,
                                                                                                double value) {
            sum[j] += value;
            square[j] += value * value;
        };
        if (table.sparse)
            for (std::size_t e = table.sparse->offsets[i]; e < table.sparse->offsets[i + 1]; ++e)
                add(table.sparse->targets[e], table.sparse->weights[e]);
        else
            for (std::size_t j = 0; j < width; ++j)
                add(j, table.features(i, j));
    }
    const std::vector<std::string> names = table.featureNames();
    std::vector<Contrast> contrasts;
    for (std::size_t j = 0; j < width; ++j) {
        const std::array means{sums[0][j] / counts[0], sums[1][j] / counts[1]};
        const double gap = means[1] - means[0];
        const double variance =
            (squares[0][j] / counts[0] - means[0] * means[0] + squares[1][j] / counts[1] - means[1] * means[1]) / 2;
        if (gap != 0) // a share of the gap stands in for the spread where there is none
            contrasts.push_back({names[j], table.codings[j].decode(float(means[1])),
                                 table.codings[j].decode(float(means[0])),
                                 gap / std::sqrt(std::max(variance, 0.0) + 1e-4 * gap * gap)});
    }
    std::ranges::stable_sort(contrasts, std::greater(),
                             [](const Contrast& contrast) { return std::abs(contrast.effect); });
    contrasts.resize(std::min(contrasts.size(), most));
    return contrasts;
}

} // namespace driftmap
