#include "engine/embedding/prepare/column_shape.h"

#include "engine/base/core/statistics.h"

#include <algorithm>

namespace driftmap {

namespace {

using Sorted = std::span<const double>;

double valueAt(Sorted values, double share) {
    return values[std::size_t(std::lround(share * double(values.size() - 1)))];
}

double mirroredLog(double x) {
    return std::copysign(std::log1p(std::abs(x)), x);
}

double spreadOf(Sorted values) {
    constexpr double normalSpan = 3.29; // from the 5% quantile to the 95% one
    if (values.empty() || values.front() == values.back())
        return 0;
    const double low = valueAt(values, 0.05);
    const double span = valueAt(values, 0.95) - low;
    if (span == 0) { // so the usual one of the few other values lies three spreads out
        std::vector<double> others;
        for (const double value : values)
            if (value != low)
                others.push_back(std::abs(value - low));
        return quantile(others, 0.5) / 3;
    }
    double mean = 0;
    double square = 0;
    for (const double value : values) {
        const double held = std::clamp((value - low) / span, 0.0, 1.0);
        mean += held / double(values.size());
        square += held * held / double(values.size());
    }
    return span * std::max(1 / normalSpan, std::sqrt(std::max(0.0, square - mean * mean)));
}

/// How far the quartiles and the 90% and 95% quantiles of the values above a floor lie from it.
struct Rise {
    double floor = 0;
    double lower = 0;
    double middle = 0;
    double upper = 0;
    double nearlyFar = 0;
    double far = 0;
    std::size_t count = 0;

    explicit Rise(Sorted values) : floor(valueAt(values, 0.05)) {
        const Sorted above(std::ranges::upper_bound(values, floor), values.end());
        count = above.size();
        for (const auto& [part, share] :
             {std::pair{&lower, 0.25}, {&middle, 0.5}, {&upper, 0.75}, {&nearlyFar, 0.9}, {&far, 0.95}})
            *part = above.empty() ? 1 : valueAt(above, share) - floor;
    }
    /// A long tail thins out further and further, which a second group far above the first does not.
    bool isSkewed() const {
        return count >= 30 && far > 4 * middle && upper - middle > 1.2 * (middle - lower) &&
               far - nearlyFar > 0.15 * (far - middle);
    }
    /// The one that puts the middle halfway between the floor and the far value.
    double bend() const { return far > 3 * middle ? middle * std::max(0.125, middle / (far - 2 * middle)) : middle; }
};

bool looksLikeCode(double code, Sorted others) {
    return code == 0 || (code < 0 && others.front() >= 0) || isMadeOfNines(code);
}

/// Whether the `count` values at one end are codes, from the `nearest` to the `others` to the `outermost`.
bool areCodes(double nearest, double outermost, std::size_t count, Sorted others) {
    constexpr double leastSpreads = 2.5;
    if (count < 2 || others.size() < 15 || others.front() == others.back())
        return false;
    const double share = double(count) / double(count + others.size());
    // These are out of place however wide the others spread.
    if (nearest < 0 && others.front() >= 0 &&
        (isMadeOfNines(nearest) || (nearest == -1 && others.front() >= 1 && share < 0.8)))
        return true;
    const bool high = nearest > others.back();
    const double edge = high ? others.back() : others.front();
    const double inner =
        high ? *std::prev(std::ranges::lower_bound(others, edge)) : *std::ranges::upper_bound(others, edge);
    const double gap = std::abs(nearest - edge);
    double spreads = gap / spreadOf(others);
    if (!high && looksLikeCode(nearest, others) && spreads > 1) // a few low values may lie on the way to it
        spreads = std::max(spreads, (valueAt(others, 0.5) - nearest) / spreadOf(others) - 1);
    if (spreads < leastSpreads || gap < 2.5 * std::min(std::abs(edge - inner), spreadOf(others) * 2))
        return false;
    // A 7 or an 8 is a code only beside a 9.
    const bool likeCode = looksLikeCode(nearest, others) && outermost != 7 && outermost != 8;
    if ((high || !likeCode) && gap < (likeCode ? 0.5 : 1) * (others.back() - others.front()))
        return false;
    if (const Rise rise(others);
        high && rise.isSkewed() && !(likeCode && nearest > 90)) { // a long tail has wide gaps of its own
        const ColumnShape shape = SortedColumn({others.begin(), others.end()}).shape(ColumnScale::Log);
        spreads = shape.spreadsOut(nearest) - shape.spreadsOut(edge);
    }
    if (!likeCode)
        return spreads > (share > 0.1 || count < 5 ? 20 : 2 * leastSpreads) && share < 0.8;
    return spreads > leastSpreads && share < (nearest == 0 ? 1.0 / 3 : 0.8);
}

} // namespace

bool isMadeOfNines(double code) {
    return code == std::floor(code) && std::abs(code) > 6 &&
           std::pow(10, std::ceil(std::log10(std::abs(code) + 1))) - std::abs(code) <= 3;
}

double alongPolyline(std::span<const std::pair<double, double>> points, double x, double outerSlope) {
    const auto next = std::ranges::upper_bound(points, x, {}, &std::pair<double, double>::first);
    if (next == points.begin() || next == points.end()) {
        const auto [endX, endY] = next == points.begin() ? points.front() : points.back();
        return endY + outerSlope * (x - endX);
    }
    const auto [fromX, fromY] = *std::prev(next);
    return fromY + (next->second - fromY) * (x - fromX) / (next->first - fromX);
}

double ColumnShape::transformed(double value) const {
    if (scale == ColumnScale::Linear)
        return value;
    return scale == ColumnScale::Log ? mirroredLog((value - floor) / bend) : alongPolyline(ranks, value, 0);
}

double ColumnShape::operator()(double value) const {
    const double out = spreadsOut(value);
    return std::abs(out) > knee ? std::copysign(knee + std::log1p(std::min(std::abs(out) - knee, 1e300)), out) : out;
}

SortedColumn::SortedColumn(std::vector<double> values) : values_(std::move(values)) {
    std::erase_if(values_, [](double value) { return !std::isfinite(value); });
    std::ranges::sort(values_);
}

std::size_t SortedColumn::distinctCount() const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < values_.size(); ++i)
        count += i == 0 || values_[i] != values_[i - 1] ? 1 : 0;
    return count;
}

double SortedColumn::spread() const {
    return spreadOf(values_);
}

double SortedColumn::innerSpread() const {
    constexpr double normalSpan = 0.64; // of the narrowest quarter
    const std::size_t quarter = values_.size() / 4;
    double narrowest = INFINITY;
    for (std::size_t i = quarter; i < values_.size(); ++i)
        narrowest = std::min(narrowest, values_[i] - values_[i - quarter]);
    return narrowest / normalSpan;
}

bool SortedColumn::isSkewed() const {
    constexpr std::size_t longestRating = 11;
    return distinctCount() > longestRating && Rise(values_).isSkewed();
}

std::vector<double> SortedColumn::codesForGaps() const {
    constexpr std::size_t mostCodes = 3; // at one end, as in 97, 98 and 99
    std::vector<double> codes;
    Sorted rest = values_;
    for (const bool high : {true, false, true}) { // codes at one end can hide those at the other
        std::vector<double> taken;
        std::size_t repeats = 0;
        Sorted others = rest;
        const std::size_t all = rest.size();
        while (taken.size() < mostCodes && !others.empty()) {
            const double value = taken.emplace_back(high ? others.back() : others.front());
            const auto count =
                std::size_t(std::ranges::upper_bound(others, value) - std::ranges::lower_bound(others, value));
            repeats = std::max(repeats, count);
            others = high ? others.first(others.size() - count) : others.subspan(count);
            const bool isRepeated = count > 1 || (repeats > 1 && !others.empty() && looksLikeCode(value, others));
            if (isRepeated && areCodes(value, taken.front(), all - others.size(), others)) {
                codes.insert(codes.end(), taken.begin(), taken.end());
                taken.clear();
                rest = others;
            }
        }
    }
    std::ranges::sort(codes);
    return codes;
}

void SortedColumn::remove(std::span<const double> codes) {
    for (const double code : codes)
        std::erase(values_, code);
}

ColumnShape SortedColumn::shape(ColumnScale scale) const {
    if (values_.empty())
        return {};
    ColumnShape shape{scale};
    if (scale == ColumnScale::Log) {
        const Rise rise(values_);
        const bool plain = !rise.isSkewed() && values_.front() > 0;
        shape.floor = plain ? values_.front() : rise.floor;
        shape.bend = plain ? values_.front() : rise.bend();
    }
    for (auto run = values_.begin(); scale == ColumnScale::Rank && run != values_.end();) {
        const auto end = std::upper_bound(run, values_.end(), *run);
        shape.ranks.emplace_back(*run, double((run - values_.begin()) + (end - values_.begin())) /
                                           double(2 * values_.size()));
        run = end;
    }
    std::vector<double> transformed(values_.size());
    std::ranges::transform(values_, transformed.begin(), [&](double value) { return shape.transformed(value); });
    const double spread = spreadOf(transformed);
    shape.center = valueAt(transformed, 0.5);
    shape.spread = spread > 0 && std::isfinite(spread) ? spread : std::max(1.0, std::abs(shape.center));
    return shape;
}

} // namespace driftmap
