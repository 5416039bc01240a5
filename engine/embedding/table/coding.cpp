#include "engine/embedding/table/coding.h"

#include "engine/base/core/statistics.h"

#include <cmath>

namespace driftmap {

Coding Coding::suitedTo(std::vector<double> sample) {
    std::erase_if(sample, [](double value) { return !std::isfinite(value); });
    const double median = quantile(sample, 0.5);
    for (double& value : sample)
        value = std::abs(value - median);
    std::erase(sample, 0.0);
    const double spread = quantile(sample, 0.5);

    Coding coding;
    if (std::abs(median) > 1000 * std::max(spread, sample.empty() ? 1.0 : 0.0))
        coding.origin = median;
    if (std::isfinite(spread) && spread > 0 && (spread > 1e25 || spread < 1e-25))
        coding.unit = std::ldexp(1.0, std::ilogb(spread));
    return coding;
}

} // namespace driftmap
