#include "engine/embedding/prepare/scaling.h"

#include "engine/base/core/error.h"
#include "engine/base/core/parallel.h"
#include "engine/base/core/statistics.h"
#include "engine/base/core/text.h"

#include <array>
#include <fmt/format.h>
#include <utility>

namespace driftmap {

namespace {

/// From this many columns on, a few odd ones are expected among any, and do not decide.
constexpr std::size_t manyOutlines = 48;

/// A column's look, in the file's units, from a sample of rows.
struct Outline {
    double low = 0;
    double high = 0;
    double median = 0;
    double spread = 0;    // the 90th percentile of the distance from the median: outliers do not move it
    double deviation = 0; // over all rows, once it is known
};

/// With `onlyWeighted`, a column that has no weight looks like a constant.
std::vector<Outline> outlineColumns(const PreparedData& data, bool onlyWeighted) {
    const std::vector<double> weights = data.featureWeights();
    const std::vector<std::size_t> rows =
        spreadRows(data.features.rows(), rowsToSample(data.codings.size() > 100 ? 300 : 2000, data.codings.size()));
    std::vector<Outline> outlines(data.codings.size());
    parallelFor(outlines.size(), 16, [&](std::size_t begin, std::size_t end) {
        for (std::size_t j = begin; j < end; ++j) {
            std::vector<double> values;
            for (const std::size_t i : rows)
                if (std::isfinite(data.features(i, j)) && (weights[j] > 0 || !onlyWeighted))
                    values.push_back(data.codings[j].decode(data.features(i, j)));
            if (values.empty())
                continue;
            Outline& outline = outlines[j];
            outline = {std::ranges::min(values), std::ranges::max(values), quantile(values, 0.5)};
            for (double& value : values)
                value = std::abs(value - outline.median);
            outline.spread = quantile(values, 0.9);
            if (outline.spread == 0)
                outline.spread = std::ranges::max(values);
        }
    });
    return outlines;
}

/// Centered, and narrowing from first to last.
bool areComponents(const std::vector<Outline>& outlines) {
    double before = INFINITY;
    for (const Outline& outline : outlines)
        if (outline.spread > 0 && (std::abs(outline.median) >= 0.5 * outline.spread ||
                                   outline.spread >= 1.5 * std::exchange(before, outline.spread)))
            return false;
    return std::ranges::count_if(outlines, [](const Outline& outline) { return outline.spread > 0; }) > 2;
}

/// The widest column, if it is `factor` times as wide as nine in ten, and the widest tenth holds most of the variance.
std::optional<std::size_t> swampingColumn(const NumericData& data, const std::vector<Outline>& outlines,
                                          double factor) {
    std::vector<double> spreads;
    for (const Outline& outline : outlines)
        if (outline.spread > 0)
            spreads.push_back(outline.spread);
    if (spreads.size() < manyOutlines || data.oneUnit || areComponents(outlines))
        return std::nullopt;
    const double usual = quantile(spreads, 0.9);
    double balance = 0; // of the variance in the wide columns over that in the others
    for (const double spread : spreads)
        balance += std::pow(spread / usual, 2) * (spread > factor * usual ? 1 : -1);
    const auto widest = std::size_t(std::ranges::max_element(outlines, {}, &Outline::spread) - outlines.begin());
    return balance > 0 ? std::optional(widest) : std::nullopt;
}

/// How many times wider the wide columns are than the narrow ones, or 1 if the columns look like one kind of thing.
double unitMismatch(const NumericData& data, std::vector<Outline> outlines) {
    std::erase_if(outlines, [](const Outline& outline) { return outline.spread == 0; });
    if (outlines.size() < 2 || data.oneUnit)
        return 1;
    std::vector<double> lows;
    std::vector<double> spreads;
    std::vector<double> reaches; // long tails keep a column from counting as narrow: standardizing would not widen it
    for (const Outline& outline : outlines) {
        lows.push_back(outline.low);
        spreads.push_back(outline.spread);
        reaches.push_back(std::max(outline.spread, outline.deviation));
    }
    // Pixels and counts: many columns that rise from one floor.
    const double floor = quantile(lows, 0.25);
    if (areComponents(outlines) ||
        (lows.size() >= manyOutlines && 2 * std::ranges::count(lows, floor) >= std::ssize(lows)))
        return 1;
    const double tail = spreads.size() >= manyOutlines ? 0.1 : 0;
    return quantile(spreads, 1 - tail) / quantile(reaches, tail);
}

/// The codings under which each column has mean 0 and variance 1, leaving wild outliers out of both.
std::vector<Coding> standardCodings(const NumericData& data, const std::vector<Outline>& outlines,
                                    const Progress& progress) {
    std::vector<Coding> codings(outlines.size());
    const auto measure = [&](std::size_t begin, std::size_t end) {
        std::vector<std::array<double, 3>> sums(end - begin); // of z⁰, z¹ and z²
        const auto unit = [&](std::size_t j) { return outlines[j].spread > 0 ? outlines[j].spread : 1; };
        for (std::size_t i = 0; i < data.features.rows(); ++i) {
            for (std::size_t j = begin; j < end; ++j) {
                const double z = (data.codings[j].decode(data.features(i, j)) - outlines[j].median) / unit(j);
                auto& sum = sums[j - begin];
                if (std::abs(z) < (outlines[j].spread == 0 ? INFINITY : 1000))
                    sum = {sum[0] + 1, sum[1] + z, sum[2] + z * z};
            }
        }
        for (std::size_t j = begin; j < end; ++j) {
            const auto [count, sum, squares] = sums[j - begin];
            const double variance = squares / count - sum * sum / (count * count);
            codings[j] = {outlines[j].median + unit(j) * sum / count, variance > 0 ? unit(j) * std::sqrt(variance) : 1};
        }
    };
    parallelFor(codings.size(), 16, measure, progress);
    return codings;
}

/// Replaces each dense value by `function(row, feature)`, which is stored as it is.
template <typename Function>
void transformValues(PreparedData& data, const Function& function, const Progress& progress) {
    data.features.own();
    const auto transformRows = [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
            for (std::size_t j = 0; j < data.codings.size(); ++j)
                data.features(i, j) = float(function(i, j));
    };
    parallelFor(data.features.rows(), 256, transformRows, progress);
}

/// The codings that keep the columns' proportions. Those that were stored in different units get the widest one's.
std::vector<Coding> commonUnitCodings(const PreparedData& data, const std::vector<Outline>& outlines) {
    std::vector<Coding> codings = data.codings;
    const auto widest = std::size_t(std::ranges::max_element(outlines, {}, &Outline::spread) - outlines.begin());
    for (Coding& coding : codings)
        coding.unit = data.codings[widest].unit;
    return codings;
}

std::optional<Message> whyUnitsDiffer(const PreparedData& data, std::vector<Outline> outlines, const Naming& naming,
                                      const Progress& progress) {
    constexpr double evidentMismatch = 10;
    const Remedy undo{"scale", "none", "keeps them as they are"};
    if (data.source.table->featureCount() > data.codings.size() && !data.codings.empty() && !data.oneUnit)
        return Message("Standardized the numbers, so that each counts as much as a column of words.", {undo});
    if (const auto widest = swampingColumn(data, outlines, evidentMismatch)) {
        const std::string name = (naming.columns.empty() ? "column " : "") + naming.column(*widest);
        return Message(fmt::format("Standardized the columns, since {} varies so much more than nearly all "
                                   "others that it would decide the map alone.",
                                   name),
                       {undo, {"column-weight", naming.column(*widest) + "=0", "takes it out"}});
    }
    if (unitMismatch(data, outlines) <= evidentMismatch)
        return std::nullopt;
    // That went by a sample, which lacks the tails. The standard deviations have them.
    const std::vector<Coding> standard = standardCodings(data, outlines, progress);
    for (std::size_t j = 0; j < standard.size(); ++j)
        outlines[j].deviation = standard[j].unit;
    const double mismatch = unitMismatch(data, outlines);
    if (mismatch <= evidentMismatch)
        return std::nullopt;
    return Message(fmt::format("Standardized the columns, since some vary {} times as much as others and so seem to be "
                               "in different units.",
                               mismatch < 1e9 ? grouped(std::size_t(mismatch)) : "billions of"),
                   {undo});
}

Recode fitRecode(PreparedData& data, Scale scale, const Naming& naming, const Progress& progress) {
    const std::vector<Outline> outlines = outlineColumns(data, false);
    const std::optional<Message> reason =
        scale == Scale::Auto ? whyUnitsDiffer(data, outlines, naming, progress.quiet()) : std::nullopt;
    if (reason)
        data.notes.push_back(*reason);
    if (reason || scale == Scale::Standard)
        return {standardCodings(data, outlines, progress), true};
    return {commonUnitCodings(data, outlines)};
}

} // namespace

Units unitsOf(const PreparedData& data, const Naming& naming, const Progress& progress) {
    const std::vector<Outline> outlines = outlineColumns(data, true);
    return {whyUnitsDiffer(data, outlines, naming, progress), areComponents(outlines),
            commonUnitCodings(data, outlines)};
}

void Recode::apply(const StepInput& rows) const {
    PreparedData& data = rows.data;
    data.standardized = standardizes;
    if (data.codings == codings)
        return;
    const auto recoded = [&](std::size_t i, std::size_t j) {
        const float value = codings[j].encode(data.codings[j].decode(data.features(i, j)));
        return std::isnan(value) && std::isfinite(data.features(i, j)) ? 0
                                                                       : value; // values near 1e308 overflow on the way
    };
    transformValues(data, recoded, rows.progress);
    data.codings = codings;
}

void Reshape::apply(const StepInput& rows) const {
    PreparedData& data = rows.data;
    const auto reshaped = [&](std::size_t i, std::size_t j) -> double {
        const float stored = data.features(i, j);
        if (!std::isfinite(stored))
            return NAN;
        return std::clamp(widths[j] * shapes[j](given[j].decode(given[j].encode(data.codings[j].decode(stored)))),
                          -1e37, 1e37);
    };
    transformValues(data, reshaped, rows.progress);
    data.codings = codings;
    data.standardized = standardizes;
}

void TakeLog1p::apply(const StepInput& rows) const {
    PreparedData& data = rows.data;
    if (data.sparse) {
        const std::span<float> values = data.sparse->weights;
        const auto transform = [values](std::size_t begin, std::size_t end) {
            for (float& value : values.subspan(begin, end - begin))
                value = std::log1p(value);
        };
        return parallelFor(values.size(), 1 << 18, transform, rows.progress);
    }
    const auto logarithm = [&](std::size_t i, std::size_t j) {
        const double value = data.feature(i, j);
        if (value <= -1)
            throw InputError(rows.naming.cell(i, j), fmt::format("log1p needs values above -1, not {:.6g}.", value));
        return std::log1p(value);
    };
    transformValues(data, logarithm, rows.progress);
    std::ranges::fill(data.codings, Coding());
}

void TakeArcsinh::apply(const StepInput& rows) const {
    PreparedData& data = rows.data;
    const auto arcsinh = [&](std::size_t i, std::size_t j) {
        return std::asinh(std::clamp(data.feature(i, j) / cofactor, -1e300, 1e300));
    };
    transformValues(data, arcsinh, rows.progress);
    std::ranges::fill(data.codings, Coding());
}

void scaleFeatures(PreparedData& data, const Preprocessing& preprocessing, const Naming& naming,
                   const Progress& progress) {
    const Scale scale = preprocessing.scale;
    if (scale == Scale::Arcsinh)
        data.take(TakeArcsinh{preprocessing.cofactor}, naming, progress);
    else if (scale == Scale::Log1p)
        data.take(TakeLog1p(), naming, progress);
    const bool transformed = scale == Scale::Arcsinh || scale == Scale::Log1p;
    data.take(transformed ? Recode{data.codings} : fitRecode(data, scale, naming, progress.part(0, 0.5)), naming,
              progress.part(0.5, 1));
}

} // namespace driftmap
