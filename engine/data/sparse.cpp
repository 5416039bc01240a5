#include "engine/data/sparse.h"

#include "engine/core/error.h"
#include "engine/core/statistics.h"
#include "engine/data/sparse_pca.h"

#include <fmt/core.h>

namespace driftmap {

namespace {

constexpr std::size_t defaultComponents = 50;
constexpr std::size_t variableGenes = 2000;

void sparsify(Table& table) {
    SparseRows sparse;
    for (std::size_t i = 0; i < table.features.rows(); ++i) {
        for (Index j = 0; j < table.codings.size(); ++j)
            if (const double value = table.feature(i, j); value != 0)
                sparse.add(j, float(value));
        sparse.endPoint();
    }
    table.sparse = std::move(sparse);
    table.features = Matrix(0, table.codings.size());
    std::ranges::fill(table.codings, Coding());
}

/// Each column's variance over its mean, measured against columns of a like mean. By their median, as Cell Ranger does
/// it, so that marker genes stand out even where many share a mean.
std::vector<float> dispersions(const ColumnMoments& moments) {
    constexpr std::size_t bins = 20;
    std::vector<Index> order = allIndices(moments.means.size());
    std::erase_if(order, [&](Index j) { return !(moments.variances[j] > 0); });
    std::ranges::stable_sort(order, {}, [&](Index j) { return moments.means[j]; });
    const auto dispersion = [&](Index j) { return std::log(moments.variances[j] / moments.means[j]); };
    std::vector<float> scores(moments.means.size(), -INFINITY);
    for (std::size_t bin = 0; bin < bins; ++bin) {
        const std::span<const Index> members(order.data() + bin * order.size() / bins,
                                             order.data() + (bin + 1) * order.size() / bins);
        std::vector<double> values(members.size());
        std::ranges::transform(members, values.begin(), dispersion);
        const double median = quantile(values, 0.5);
        for (double& value : values)
            value = std::abs(value - median);
        const double spread = std::max(quantile(values, 0.5), 1e-6);
        for (const Index j : members)
            scores[j] = float((dispersion(j) - median) / spread);
    }
    return scores;
}

/// Scales each row to the median total. Returns a weight of 1 for the most variable columns, and 0 for the others.
std::vector<float> normalizeCounts(Table& table) {
    SparseRows& sparse = table.sparse.value();
    const std::vector<float> totals = sparse.degrees();
    std::vector<float> positive = totals;
    std::erase(positive, 0.0F);
    const float target = quantile(positive, 0.5);
    for (std::size_t i = 0; i < sparse.size(); ++i)
        for (std::size_t e = sparse.offsets[i]; e < sparse.offsets[i + 1] && totals[i] > 0; ++e)
            sparse.weights[e] *= target / totals[i];
    std::vector<float> weights(table.codings.size(), 1);
    if (weights.size() > variableGenes) {
        const std::vector<float> scores = dispersions(ColumnMoments(sparse, weights.size()));
        std::vector<Index> order = allIndices(weights.size());
        std::ranges::stable_sort(order, std::greater(), [&](Index j) { return scores[j]; });
        for (const Index j : std::span(order).subspan(variableGenes))
            weights[j] = 0;
    }
    table.notes.push_back(
        fmt::format("Treated the values as raw counts: scaled each row to the median total of {:.0f} and took log1p{}. "
                    "--counts no keeps them as they are.",
                    target, weights.size() > variableGenes ? ", using the 2,000 most variable genes" : ""));
    return weights;
}

} // namespace

bool holdsCounts(const Dataset& data) {
    const Table& table = data.table;
    if (data.options.counts != Answer::Auto || !table.genes)
        return data.options.counts == Answer::Yes;
    const auto isCount = [](float value) { return value >= 0 && value < 1e9F && value == float(int(value)); };
    return std::ranges::all_of(table.sparse ? std::span<const float>(table.sparse->weights) : table.features.values(),
                               isCount);
}

void densifyIfSmall(Dataset& data) {
    Table& table = data.table;
    const SparseRows& sparse = table.sparse.value();
    const std::size_t columns = table.codings.size();
    if (columns > defaultComponents && (columns > variableGenes || sparse.size() * columns > 50'000'000))
        return;
    table.features = Matrix(sparse.size(), columns);
    for (std::size_t i = 0; i < sparse.size(); ++i)
        for (std::size_t e = sparse.offsets[i]; e < sparse.offsets[i + 1]; ++e)
            table.features(i, sparse.targets[e]) += sparse.weights[e];
    table.sparse.reset();
}

void reduceSparse(Dataset& data, bool counts, const Progress& progress) {
    Table& table = data.table;
    if (!table.sparse)
        sparsify(table);
    SparseRows& sparse = table.sparse.value();
    const bool logarithms = counts || data.options.scale == Scale::Log1p;
    const auto isUnfit = [logarithms](float value) { return !(value >= (logarithms ? 0 : -1e15F) && value <= 1e15F); };
    if (const auto unfit = std::ranges::find_if(sparse.weights, isUnfit); unfit != sparse.weights.end()) {
        const auto e = std::size_t(unfit - sparse.weights.begin());
        const auto point = std::size_t(std::ranges::upper_bound(sparse.offsets, e) - sparse.offsets.begin()) - 1;
        throw InputError(fmt::format("{}, row {}, column {}: {} cannot be {}.", data.path, data.rows[point] + 1,
                                     table.featureNames()[sparse.targets[e]], *unfit,
                                     logarithms ? "a count" : "part of a sparse matrix"));
    }
    std::vector<float> weights = counts ? normalizeCounts(table) : std::vector<float>(table.codings.size(), 1);
    const auto takeLogarithms = [&](std::size_t begin, std::size_t end) {
        for (float& value : std::span(sparse.weights).subspan(begin, end - begin))
            value = std::log1p(value);
    };
    if (logarithms)
        parallelFor(sparse.weights.size(), 1 << 18, takeLogarithms, progress.part(0, 0.2));
    if (data.options.scale == Scale::Standard) {
        const ColumnMoments moments(sparse, weights.size());
        for (std::size_t j = 0; j < weights.size(); ++j)
            weights[j] *= moments.variances[j] > 0 ? float(1 / std::sqrt(moments.variances[j])) : 0;
    }
    data.reduced = sparseComponents(sparse, weights, data.options.pca > 0 ? data.options.pca : defaultComponents,
                                    progress.part(0.2, 1));
    table.notes.push_back(fmt::format("Distances are measured in the first {}. --pca sets their number.",
                                      counted(data.reduced->columns(), "principal component")));
}

} // namespace driftmap
