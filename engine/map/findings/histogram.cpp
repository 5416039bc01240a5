#include "engine/map/findings/histogram.h"

#include "engine/base/core/statistics.h"
#include "engine/map/cells/answer_order.h"
#include "engine/map/dataset/matching.h"
#include "engine/map/interpret/number_kinds.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {
namespace {

/// The least of 1, 2 or 5 times a power of ten that is no less.
double roundStepFrom(double least) {
    const double decade = std::pow(10, std::floor(std::log10(least)));
    return decade * (least <= decade ? 1 : least <= 2 * decade ? 2 : least <= 5 * decade ? 5 : 10);
}

/// `edgeOf(k)` for the multiples k of `step`, from the last that is not above `low` to the first above `high`.
std::vector<double> edgesAtSteps(double low, double high, double step, const std::function<double(double)>& edgeOf) {
    std::vector<double> edges;
    const double first = std::floor(low / step);
    for (double k = 0; k <= Histogram::mostBars && k <= std::floor(high / step) - first + 1; ++k)
        edges.push_back(edgeOf((first + k) * step));
    return edges;
}

std::vector<double> edgesOfTimes(double first, double last) {
    constexpr double day = 86'400;
    constexpr double mostSteps = Histogram::mostBars - 2;
    for (const double step : {1.0, 10.0, 60.0, 600.0, 3600.0, 3 * 3600.0, 6 * 3600.0, day, 2 * day, 7 * day})
        if ((last - first) * day <= mostSteps * step)
            return edgesAtSteps(std::round(first * day), std::round(last * day), step,
                                [](double seconds) { return seconds / day; });
    const double months = (monthOfDay(last) - monthOfDay(first)) / mostSteps;
    const double step = months <= 1   ? 1
                        : months <= 3 ? 3
                        : months <= 6 ? 6
                                      : 12 * roundStepFrom(std::max(1.0, months / 12));
    return edgesAtSteps(monthOfDay(first), monthOfDay(last), step,
                        [](double month) { return firstDayOfMonth(int(month)); });
}

std::vector<double> knownSample(const std::vector<double>& numbers) {
    std::vector<double> known;
    for (const std::size_t i : spreadRows(numbers.size(), 20'000))
        if (std::abs(numbers[i]) < 1e300)
            known.push_back(numbers[i]);
    return known;
}

} // namespace

Histogram::Histogram(std::shared_ptr<const PointValues> values) : values_(std::move(values)) {
    if (values_->numbers.empty()) {
        chooseClasses();
        return;
    }
    std::vector<double> known = knownSample(values_->numbers);
    const double tail = quantile(known, 0.005) < quantile(known, 0.995) && known.size() >= 200 ? 0.005 : 0;
    const auto [low, high] = values_->range.value_or(std::pair(quantile(known, tail), quantile(known, 1 - tail)));
    cutNumbers(low, high);
}

Histogram::Histogram(std::shared_ptr<const PointValues> values, double low, double high) : values_(std::move(values)) {
    cutNumbers(std::clamp(std::min(low, high), -1e300, 1e300), std::clamp(std::max(low, high), -1e300, 1e300));
}

void Histogram::cutNumbers(double low, double high) {
    const std::vector<double>& numbers = values_->numbers;
    const bool whole = !values_->range && areWhole(knownSample(numbers));
    const double step = roundStepFrom(
        std::max({(high - low) / (mostBars - 2), whole ? 1 : 1e-300, 1e-12 * std::abs(high), high > low ? 0 : 1.0}));
    // An edge is what its text reads as, so that a query draws the line where the bars do.
    edges_ = values_->areTimes ? edgesOfTimes(low, high) : edgesAtSteps(low, high, step, [](double edge) {
        return parseDouble(fmt::format("{:.14g}", edge)).value_or(edge);
    });
    if (values_->range && edges_.size() > 2 && edges_.end()[-2] >= high) // the end of a natural range is no bar
        edges_.pop_back();
    areSingleNumbers_ = whole && step == 1 && !values_->areTimes &&
                        std::ranges::all_of(numbers, [](double number) { return !(number > std::floor(number)); });
    counts_.resize(edges_.size() - 1);
    barOf_.resize(numbers.size());
    parallelFor(numbers.size(), 16'384, [&](std::size_t begin, std::size_t end) {
        const auto inner = edges_.begin() + 1;
        for (std::size_t i = begin; i < end; ++i)
            barOf_[i] = std::isfinite(numbers[i])
                            ? std::uint8_t(std::upper_bound(inner, edges_.end() - 1, numbers[i]) - inner)
                            : noBar;
    });
    for (const std::uint8_t bar : barOf_)
        if (bar != noBar)
            ++counts_[bar];
}

void Histogram::chooseClasses() {
    const Classes& classes = values_->classes;
    classes_ = allIndices(classes.names.size());
    if (classes_.size() > mostBars) {
        std::ranges::stable_sort(classes_, std::greater(), [&](Index c) { return classes.counts[c]; });
        classes_.resize(mostBars);
        if (values_->areTimes)
            std::ranges::sort(classes_);
    } else {
        const std::vector<std::string> answers = knownOrder(classes.names);
        std::ranges::stable_sort(classes_, {},
                                 [&](Index c) { return std::ranges::find(answers, categoryOf(classes.names[c])); });
    }
    std::vector<std::uint8_t> barOfClass(classes.names.size(), noBar);
    for (const Index c : classes_) {
        barOfClass[c] = std::uint8_t(counts_.size());
        counts_.push_back(classes.counts[c]);
    }
    barOf_ = valuesAt(barOfClass, classes.of);
}

std::vector<std::size_t> Histogram::countsAmong(std::span<const Index> points) const {
    std::vector<std::size_t> found(noBar + 1);
    for (const Index i : barOf_.empty() ? std::span<const Index>() : points)
        ++found[barOf_[i]];
    found.resize(bars());
    return found;
}

std::string Histogram::edgeText(std::size_t edge) const {
    return values_->spelled(edges_[edge], 14);
}

std::string Histogram::condition(const std::string& name, const std::set<std::size_t>& chosen) const {
    if (chosen.empty())
        return {};
    if (edges_.empty())
        return conditionOnClasses(name, *values_, valuesAt(classes_, std::vector<Index>(chosen.begin(), chosen.end())));
    const std::string column = spelledInQuery(name);
    const std::size_t first = *chosen.begin();
    const std::size_t end = *chosen.rbegin() + 1;
    if (areSingleNumbers_ && end == first + 1 && first > 0 && end < bars())
        return column + " = " + edgeText(first);
    std::vector<std::string> bounds;
    if (first > 0)
        bounds.push_back(column + " >= " + edgeText(first));
    if (end < bars())
        bounds.push_back(areSingleNumbers_ ? column + " <= " + edgeText(end - 1) : column + " < " + edgeText(end));
    return bounds.empty() ? column + " != missing" : fmt::format("{}", fmt::join(bounds, " and "));
}

std::string Histogram::describe(std::size_t bar) const {
    if (edges_.empty())
        return values_->classes.names[classes_[bar]].empty() ? "(blank)" : values_->classes.names[classes_[bar]];
    if (bar + 1 == bars())
        return "from " + edgeText(bar);
    if (areSingleNumbers_)
        return (bar == 0 ? "up to " : "") + edgeText(bar);
    return (bar == 0 ? "" : "from " + edgeText(bar) + " to ") + "under " + edgeText(bar + 1);
}

std::string Histogram::nameOf(std::size_t bar) const {
    return edges_.empty() ? describe(bar) : areSingleNumbers_ ? edgeText(bar) : "";
}

std::pair<std::string, std::string> Histogram::ends() const {
    if (!edges_.empty())
        return {edgeText(0), edgeText(bars() - (areSingleNumbers_ ? 1 : 0))};
    return bars() == 0 ? std::pair<std::string, std::string>() : std::pair(describe(0), describe(bars() - 1));
}

} // namespace driftmap
