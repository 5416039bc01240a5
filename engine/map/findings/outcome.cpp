#include "engine/map/findings/outcome.h"

#include "engine/map/cells/answer_order.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/words.h"

#include <cmath>
#include <fmt/format.h>

namespace driftmap {
namespace {

std::string meansOf(const PointValues& values, std::span<const Index> selected) {
    std::array<double, 2> sums{};
    std::array<double, 2> counts{};
    auto next = selected.begin();
    for (Index i = 0; i < values.numbers.size(); ++i) {
        const bool inside = next != selected.end() && *next == i;
        next += inside ? 1 : 0;
        if (std::isfinite(values.numbers[i])) {
            sums[inside] += values.numbers[i];
            ++counts[inside];
        }
    }
    const auto mean = [&](std::size_t side) {
        const double value = sums[side] / counts[side];
        return values.areTimes || (std::abs(value) >= 1000 && std::abs(value) < 1e15)
                   ? values.spelled(std::round(value), 15)
                   : values.spelled(value, 4);
    };
    return counts[0] == 0 || counts[1] == 0
               ? ""
               : fmt::format("mean {}: {} inside, {} outside", onOneLine(briefName(values.title)), mean(1), mean(0));
}

/// Of two classes, the one that says that something is so.
Index affirmativeOf(const Classes& classes, Index one, Index other) {
    const std::vector<std::string> both{classes.names[one], classes.names[other]};
    if (const std::vector<std::string> answers = knownOrder(both); !answers.empty())
        return answers.back() == categoryOf(both[0]) ? one : other;
    if (parseNumber(both[0]) == 0 && parseNumber(both[1]) == 1)
        return other;
    return classes.counts[one] < classes.counts[other] ? one : other;
}

std::string sharesOf(const PointValues& values, std::span<const Index> selected) {
    const Classes& classes = values.classes;
    std::vector<double> inside(classes.names.size());
    for (const Index i : selected)
        ++inside[classes.of[i]];
    std::vector<Index> known = allIndices(inside.size());
    std::erase_if(known, [&](Index c) { return isMissing(classes.names[c]); });
    double allInside = 0;
    double allOutside = 0;
    for (const Index c : known) {
        allInside += inside[c];
        allOutside += double(classes.counts[c]) - inside[c];
    }
    if (allInside == 0 || allOutside == 0)
        return {};
    const auto shareOutside = [&](Index c) { return (double(classes.counts[c]) - inside[c]) / allOutside; };
    const Index c =
        known.size() == 2
            ? affirmativeOf(classes, known[0], known[1])
            : std::ranges::max(known, {}, [&](Index each) { return inside[each] / allInside - shareOutside(each); });
    const auto percent = [](double share) { // so that a few are never none, and nearly all never all
        return fmt::format("{:.{}f}%", 100 * share, share > 0 && share < 1 && (share < 0.095 || share > 0.99) ? 1 : 0);
    };
    return fmt::format("{} = {}: {} inside, {} outside", onOneLine(briefName(values.title)),
                       onOneLine(briefName(classes.names[c])), percent(inside[c] / allInside),
                       percent(shareOutside(c)));
}

} // namespace

std::string outcomeOf(const PointValues& values, std::span<const Index> selected) {
    return values.isEmpty() ? "" : values.numbers.empty() ? sharesOf(values, selected) : meansOf(values, selected);
}

} // namespace driftmap
