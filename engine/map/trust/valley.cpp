#include "engine/map/trust/valley.h"

#include "engine/embedding/plan/tuning.h"

#include <algorithm>
#include <cmath>

namespace driftmap {
namespace {

struct Bins {
    double rows;
    double width;

    double density() const { return rows / width; }
};

/// The signed root of the binomial likelihood ratio.
double evidenceOfDrop(Bins valley, Bins peak) {
    const double rows = valley.rows + peak.rows;
    const double expected =
        rows * tuning::valleyShare * valley.width / (tuning::valleyShare * valley.width + peak.width);
    const auto term = [](double found, double due) { return found > 0 ? found * std::log(found / due) : 0; };
    const double root = std::sqrt(2 * std::max(0.0, term(valley.rows, expected) + term(peak.rows, rows - expected)));
    return valley.rows < expected ? root : -root;
}

} // namespace

void Profile::add(Source source, double position) {
    if (const double bin = (position - low) / (high - low) * bins; bin >= 0 && bin < bins)
        ++counts[source][std::size_t(bin)];
}

Valley deepestValley(const Profile& profile) {
    constexpr std::size_t bins = Profile::bins;
    constexpr std::array<std::size_t, 5> widths{4, 6, 9, 13, 18};
    std::array<double, bins + 1> before{};
    for (std::size_t bin = 0; bin < bins; ++bin)
        before[bin + 1] = before[bin] + profile.total(bin);
    const auto stretch = [&](std::size_t begin, std::size_t width) {
        return Bins{before[begin + width] - before[begin], double(width)};
    };
    // The surest peak among some bins, and its density.
    const auto peakAmong = [&](Bins valley, std::size_t first, std::size_t last) {
        std::pair<double, double> best{-INFINITY, 0};
        for (const std::size_t width : widths)
            for (std::size_t begin = first; begin + width <= last; ++begin)
                best = std::max(best, {evidenceOfDrop(valley, stretch(begin, width)), stretch(begin, width).density()});
        return best;
    };

    Valley deepest{-INFINITY};
    for (const std::size_t width : widths) {
        for (std::size_t begin = bins / 4; begin + width <= 3 * bins / 4; ++begin) {
            const Bins valley = stretch(begin, width);
            const auto [leftEvidence, leftDensity] = peakAmong(valley, 0, begin);
            const auto [rightEvidence, rightDensity] = peakAmong(valley, begin + width, bins);
            const double lower = std::min(leftDensity, rightDensity);
            if (const double evidence = std::min(leftEvidence, rightEvidence); evidence > deepest.evidence)
                deepest = {evidence, lower > 0 ? valley.density() / lower : 1, begin, begin + width};
        }
    }
    return deepest;
}

} // namespace driftmap
