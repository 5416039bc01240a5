#include "engine/embedding/prepare/walls.h"

#include "engine/base/core/error.h"
#include "engine/base/core/statistics.h"
#include "engine/base/kernels/dense.h"

#include <fmt/format.h>
#include <numeric>
#include <queue>

namespace driftmap {

namespace {

/// The widest that a step may be, over the usual distance to the farthest of a row's near neighbors.
constexpr double widestStep = 0.3;
constexpr std::size_t nearNeighbors = 14;

/// A feature's distinct values, and the stretches between them that could be walls.
struct Stairs {
    std::vector<float> values;
    std::vector<std::pair<std::size_t, std::size_t>> stretches; ///< from one value to a later one, by their numbers

    Stairs() = default;

    /// A stretch leads from a value that many rows share past a quarter as many others, so that a few rows within a
    /// moat do not count as its other bank.
    explicit Stairs(std::vector<float> sample) {
        std::ranges::sort(sample);
        std::vector<std::size_t> below; // rows, for each value and for the end
        for (std::size_t i = 0; i < sample.size(); ++i) {
            if (i == 0 || sample[i] != sample[i - 1]) {
                values.push_back(sample[i]);
                below.push_back(i);
            }
        }
        below.push_back(sample.size());
        const auto rowsBetween = [&](float low, float high) {
            return std::size_t(std::ranges::lower_bound(sample, high) - std::ranges::upper_bound(sample, low));
        };
        const auto numberOf = [&](std::size_t row) {
            return std::size_t(std::ranges::lower_bound(values, sample[row]) - values.begin());
        };
        for (std::size_t v = 0; v < values.size(); ++v) {
            const std::size_t count = below[v + 1] - below[v];
            if (count < std::max<std::size_t>(3, sample.size() / 1000))
                continue;
            // Beside a real gap in a measurement, the last value is only one of many on its own side.
            const auto standsAlone = [&](std::size_t to) {
                const float mirrored = values[v] - 0.99F * (values[to] - values[v]);
                return 2 * count >= rowsBetween(std::min(mirrored, values[v]), std::max(mirrored, values[v]));
            };
            if (const std::size_t after = sample.size() - below[v + 1]; after > 0)
                if (const std::size_t to = numberOf(below[v + 1] + std::min(count, after) / 4); standsAlone(to))
                    stretches.emplace_back(v, to);
            if (const std::size_t before = below[v]; before > 0)
                if (const std::size_t to = numberOf(before - 1 - std::min(count, before) / 4); standsAlone(to))
                    stretches.emplace_back(to, v);
        }
    }

    double widest() const {
        double most = 0;
        for (const auto& [from, to] : stretches)
            most = std::max<double>(most, values[to] - values[from]);
        return most;
    }

    /// Under which no stretch is wider than `most`.
    std::vector<std::pair<double, double>> narrowedTo(double most) const {
        std::vector<double> slopes(values.size(), 1); // from each value to the next
        for (const auto& [from, to] : stretches)
            for (std::size_t v = from; v < to; ++v)
                slopes[v] = std::min(slopes[v], most / (values[to] - values[from]));
        std::vector<std::pair<double, double>> line{{values[0], values[0]}};
        for (std::size_t v = 1; v < values.size(); ++v)
            if (slopes[v] != slopes[v - 1])
                line.emplace_back(values[v], line.back().second + slopes[v - 1] * (values[v] - line.back().first));
        return line;
    }
};

/// Copies of a row are no neighbors of it here.
double usualReach(const Matrix& rows, const Progress& progress) {
    const std::vector<std::size_t> queries = spreadRows(rows.rows(), 64);
    const std::size_t k = std::clamp<std::size_t>(rows.rows() / 5, 1, nearNeighbors);
    std::vector<float> reaches(queries.size());
    const auto measure = [&](std::size_t begin, std::size_t end) {
        std::vector<std::priority_queue<float>> nearest(end - begin);
        std::vector<Index> some(1024);
        std::vector<float> squares(some.size());
        for (std::size_t first = 0; first < rows.rows(); first += some.size()) {
            const std::span listed = std::span(some).first(std::min(some.size(), rows.rows() - first));
            std::iota(listed.begin(), listed.end(), Index(first));
            for (std::size_t q = begin; q < end; ++q) {
                std::priority_queue<float>& own = nearest[q - begin];
                sumAgainstRows(RowSum::SquaredDifference, rows.row(queries[q]), rows, listed, squares.data());
                for (const float square : std::span(squares).first(listed.size())) {
                    if (square == 0 || (own.size() == k && square >= own.top()))
                        continue;
                    own.push(square);
                    if (own.size() > k)
                        own.pop();
                }
            }
        }
        for (std::size_t q = begin; q < end; ++q)
            reaches[q] = nearest[q - begin].empty() ? 0 : std::sqrt(nearest[q - begin].top());
    };
    parallelFor(queries.size(), 8, measure, progress);
    return quantile(reaches, 0.5);
}

/// For each block, how many of the others tell the same story: the sum of its RV coefficients with them, which for
/// single numbers are squared correlations. Weak ones do not count, and nor does the strongest, which may be a mere
/// copy.
std::vector<double> agreements(const Matrix& rows, std::span<const ColumnBlock> blocks) {
    const std::vector<std::size_t> sampled = spreadRows(rows.rows(), 500);
    std::vector<std::size_t> owners;
    std::vector<std::vector<float>> axes;
    for (std::size_t b = 0; b < blocks.size(); ++b) {
        for (std::size_t j = blocks[b].first; j < blocks[b].first + blocks[b].width; ++j) {
            owners.push_back(b);
            std::vector<float>& axis = axes.emplace_back();
            for (const std::size_t i : sampled)
                axis.push_back(rows(i, j));
            const auto mean = float(std::accumulate(axis.begin(), axis.end(), 0.0) / double(axis.size()));
            std::ranges::transform(axis, axis.begin(), [mean](float value) { return value - mean; });
        }
    }
    std::vector<std::vector<double>> products(blocks.size(), std::vector<double>(blocks.size()));
    for (std::size_t a = 0; a < axes.size(); ++a)
        for (std::size_t other = 0; other < axes.size(); ++other)
            products[owners[a]][owners[other]] +=
                std::pow(sumRows(RowSum::Product, axes[a].data(), axes[other].data(), sampled.size()), 2);
    std::vector<double> sums(blocks.size());
    for (std::size_t b = 0; b < blocks.size(); ++b) {
        double strongest = 0;
        for (std::size_t other = 0; other < blocks.size(); ++other) {
            if (const double rv = products[b][other] / std::sqrt(products[b][b] * products[other][other]);
                other != b && rv > 0.25) {
                sums[b] += rv;
                strongest = std::max(strongest, rv);
            }
        }
        sums[b] -= strongest;
    }
    return sums;
}

} // namespace

void NarrowSteps::apply(const StepInput& rows) const {
    Matrix& features = rows.data.features;
    features.own();
    const auto narrowRows = [&](std::size_t begin, std::size_t end) {
        for (const auto& [j, line] : lines)
            for (std::size_t i = begin; i < end; ++i)
                features(i, j) = float(alongPolyline(line, features(i, j), 1));
    };
    parallelFor(features.rows(), 512, narrowRows, rows.progress);
}

void narrowSteps(PreparedData& data, std::span<const ColumnBlock> blocks, const std::function<Matrix()>& combined,
                 const Naming& naming, const Progress& progress) {
    constexpr std::size_t mostColumns = 200; // among more, one step counts for little
    if (blocks.size() < 2 || blocks.size() > mostColumns)
        return;
    const std::vector<std::size_t> sampled =
        spreadRows(data.points(), std::clamp<std::size_t>(320'000 / blocks.size(), 500, 16'000));
    std::vector<Stairs> stairs(blocks.size());
    std::vector<double> steps(blocks.size());
    const auto findSteps = [&](std::size_t b, std::size_t) {
        if (data.treatments[blocks[b].column].chosen == ColumnScale::Linear)
            return;
        std::vector<float> sample;
        if (const std::optional<Index> feature = blocks[b].feature)
            for (const std::size_t i : sampled)
                sample.push_back(data.features(i, *feature));
        stairs[b] = Stairs(std::move(sample));
        steps[b] = std::max(stairs[b].widest(), blocks[b].step);
    };
    parallelFor(blocks.size(), 1, findSteps, progress.part(0, 0.3));
    if (std::ranges::max(steps) == 0)
        return;

    const Matrix rows = combined();
    const double allowed = widestStep * usualReach(rows, progress.part(0.3, 0.8));
    std::vector<std::size_t> steep;
    std::vector<ColumnBlock> steepBlocks;
    for (std::size_t b = 0; b < blocks.size(); ++b) {
        if (allowed > 0 && steps[b] > allowed) {
            steep.push_back(b);
            steepBlocks.push_back(blocks[b]);
        }
    }
    const std::vector<double> agreeing = agreements(rows, steepBlocks);
    NarrowSteps step;
    std::vector<std::string> names;
    for (std::size_t s = 0; s < steep.size(); ++s) {
        const std::size_t b = steep[s];
        const double most = allowed * (1 + std::min(agreeing[s], 1.0));
        if (steps[b] <= most)
            continue;
        data.reshaped = true;
        Treatment& treatment = data.treatments[blocks[b].column];
        treatment.narrowing = most / steps[b];
        if (const std::optional<Index> feature = blocks[b].feature)
            step.lines.emplace_back(*feature, stairs[b].narrowedTo(most));
        if (treatment.isNarrowed())
            names.push_back(data.columnName(blocks[b].column));
    }
    if (!step.lines.empty())
        data.take(std::move(step), naming, progress.part(0.8, 1));
    if (!names.empty())
        data.notes.push_back(remark(fmt::format(
            "Narrowed the steps between repeated values, so that no one column parts the rows: {}.", listed(names))));
}

} // namespace driftmap
