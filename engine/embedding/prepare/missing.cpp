#include "engine/embedding/prepare/missing.h"

#include "engine/base/core/error.h"
#include "engine/base/core/parallel.h"
#include "engine/base/core/statistics.h"
#include "engine/base/core/text.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

bool hasGap(const float* begin, const float* end) {
    int gaps = 0; // not std::any_of, so that it is vectorized
    for (const float value : std::span(begin, end))
        gaps |= static_cast<int>(!(std::abs(value) <= std::numeric_limits<float>::max()));
    return gaps != 0;
}

float medianOfPresent(const Matrix& features, std::size_t column, std::size_t gaps) {
    constexpr std::size_t sampled = 5000;
    std::vector<float> present;
    for (const std::size_t i : spreadRows(features.rows(), 2 * gaps < features.rows() ? sampled : features.rows()))
        if (std::isfinite(features(i, column)))
            present.push_back(features(i, column));
    return quantile(present, 0.5);
}

} // namespace

Gaps::Gaps(const Matrix& features, const Progress& progress) : byColumn(features.columns()) {
    const auto look = [&](std::size_t begin, std::size_t end) {
        return double(hasGap(features.row(begin), features.row(end)));
    };
    if (parallelSum(features.rows(), grainFor(features.rows(), 1024), look, progress) == 0)
        return;
    for (Index i = 0; i < features.rows(); ++i) {
        (hasGap(features.row(i), features.row(i + 1)) ? incomplete : complete).push_back(i);
        for (std::size_t j = 0; j < byColumn.size(); ++j)
            byColumn[j] += std::isfinite(features(i, j)) ? 0 : 1;
    }
}

std::string Gaps::describe(const Naming& naming, std::size_t firstRow) const {
    std::vector<std::string> columns;
    for (std::size_t j = 0; j < byColumn.size(); ++j)
        if (byColumn[j] > 0)
            columns.push_back(fmt::format("{} in {}{}", grouped(byColumn[j]), naming.columns.empty() ? "column " : "",
                                          naming.column(j)));
    std::vector<std::string> rows;
    for (const Index i : incomplete)
        rows.push_back(std::to_string(naming.row(i) - 1 + firstRow));
    return fmt::format("{} {} missing or infinite: {}; in {} {}{}.", counted(total(), "cell"),
                       total() == 1 ? "is" : "are", listed(columns), rows.size() == 1 ? "row" : "rows", listed(rows),
                       firstRow == 0 ? " (counting from 0)" : "");
}

void RefuseGaps::apply(const StepInput& rows) const {
    const PreparedData& data = rows.data;
    const std::span<const float> values = data.sparse ? data.sparse->weights : data.features.values();
    const auto look = [&](std::size_t begin, std::size_t end) {
        return double(hasGap(values.data() + begin, values.data() + end));
    };
    if (parallelSum(values.size(), 1 << 18, look) == 0)
        return;
    const auto at =
        std::size_t(std::ranges::find_if(values, [](float value) { return !std::isfinite(value); }) - values.begin());
    const std::size_t columns = data.codings.size();
    const std::size_t row =
        data.sparse ? std::size_t(std::ranges::upper_bound(data.sparse->offsets, at) - data.sparse->offsets.begin()) - 1
                    : at / columns;
    throw InputError(rows.naming.cell(row, data.sparse ? data.sparse->targets[at] : at % columns),
                     std::isnan(values[at]) ? "the value is NaN."
                                            : "the value is infinite, or too large for a 32-bit float.");
}

void markGaps(NumericData& data, std::span<const std::vector<double>> codes, const Progress& progress) {
    std::vector<std::pair<std::size_t, float>> stored;
    for (std::size_t j = 0; j < codes.size(); ++j)
        for (const double code : codes[j])
            stored.emplace_back(j, data.codings[j].encode(code));
    if (stored.empty())
        return;
    data.features.own();
    const auto markRows = [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
            for (const auto& [j, code] : stored)
                data.features(i, j) = data.features(i, j) == code ? NAN : data.features(i, j);
    };
    parallelFor(data.features.rows(), 4096, markRows, progress);
}

void MarkGaps::apply(const StepInput& rows) const {
    markGaps(rows.data, codes, rows.progress);
}

void FillGaps::apply(const StepInput& rows) const {
    PreparedData& data = rows.data;
    const Gaps gaps(data.features, rows.progress);
    if (gaps.total() > 0)
        data.features.own();
    for (const Index i : gaps.incomplete)
        for (std::size_t j = 0; j < medians.size(); ++j)
            if (!std::isfinite(data.features(i, j)))
                data.features(i, j) = data.codings[j].encode(medians[j]);
}

void fillGaps(PreparedData& data, const Naming& naming, const Progress& progress) {
    const Matrix& features = data.features;
    const Gaps gaps(features, progress);
    // A column without gaps needs its median only for new rows, so a small sample will do.
    const std::size_t stride = divideUp(features.rows(), rowsToSample(255, features.columns()));
    const auto roughMedian = [&](std::size_t j) {
        std::vector<float> sample;
        for (std::size_t i = 0; i < features.rows(); i += stride)
            sample.push_back(features(i, j));
        return quantile(sample, 0.5);
    };
    FillGaps step{std::vector<double>(features.columns())};
    const auto findMedians = [&](std::size_t begin, std::size_t end) {
        for (std::size_t j = begin; j < end; ++j)
            step.medians[j] = data.codings[j].decode(
                gaps.byColumn[j] > 0 ? medianOfPresent(features, j, gaps.byColumn[j]) : roughMedian(j));
    };
    parallelFor(features.columns(), 16, findMedians, progress);
    if (gaps.total() > 0)
        step.apply({data, naming, progress.quiet()});
    data.preparation.steps.emplace_back(std::move(step));
    if (gaps.total() > 0)
        data.notes.emplace_back(gaps.describe(naming, data.source.preprocessing.firstRow) +
                                (gaps.total() == 1 ? " It is filled with its column's median."
                                                   : " They are filled with their columns' medians."));
}

} // namespace driftmap
