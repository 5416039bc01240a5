#include "engine/embedding/prepare/sparse.h"

#include "engine/base/core/error.h"
#include "engine/base/core/parallel.h"
#include "engine/base/core/statistics.h"
#include "engine/base/core/text.h"
#include "engine/embedding/prepare/sparse_pca.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

constexpr std::size_t variableGenes = 2000;

void sparsify(NumericData& data) {
    SparseRows sparse;
    for (std::size_t i = 0; i < data.features.rows(); ++i) {
        for (Index j = 0; j < data.codings.size(); ++j)
            if (const double value = data.feature(i, j); value != 0)
                sparse.add(j, float(value));
        sparse.endPoint();
    }
    data.sparse = std::move(sparse);
    data.features = Matrix(0, data.codings.size());
    std::ranges::fill(data.codings, Coding());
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
std::vector<float> normalizeCounts(PreparedData& data, const Naming& naming) {
    const SparseRows& sparse = data.sparse.value();
    std::vector<float> positive = sparse.degrees();
    std::erase(positive, 0.0F);
    const float target = quantile(positive, 0.5);
    data.take(ScaleToTotal{target}, naming);

    std::vector<float> weights(data.codings.size(), 1);
    if (weights.size() > variableGenes) {
        const std::vector<float> scores = dispersions(ColumnMoments(sparse, weights.size()));
        std::vector<Index> order = allIndices(weights.size());
        std::ranges::stable_sort(order, std::greater(), [&](Index j) { return scores[j]; });
        for (const Index j : std::span(order).subspan(variableGenes))
            weights[j] = 0;
    }
    data.notes.push_back(
        {fmt::format(
             "Treated the values as raw counts: scaled each row to the median total of {:.0f} and took log1p{}.",
             target, weights.size() > variableGenes ? ", using the 2,000 most variable genes" : ""),
         {{"counts", "no", "keeps them as they are"}}});
    return weights;
}

} // namespace

bool holdsCounts(const NumericData& data) {
    const auto isCount = [](float value) { return value >= 0 && value < 1e9F && value == float(int(value)); };
    const std::span<const float> values = data.sparse ? data.sparse->weights : data.features.values();
    return data.genes && std::ranges::all_of(values, isCount);
}

void densify(NumericData& data) {
    const SparseRows& sparse = data.sparse.value();
    data.features = Matrix(sparse.size(), data.codings.size());
    parallelEach(sparse.size(), [&](std::size_t i) {
        for (std::size_t e = sparse.offsets[i]; e < sparse.offsets[i + 1]; ++e)
            data.features(i, sparse.targets[e]) += sparse.weights[e];
    });
    data.sparse.reset();
}

bool isBetterDense(const NumericData& data) {
    constexpr std::size_t mostCells = 50'000'000;
    constexpr std::size_t narrowColumns = 512; // such a row takes about as much memory as its part of the run
    const std::size_t columns = data.codings.size();
    return !data.sparse || columns <= narrowColumns ||
           (columns <= variableGenes && data.points() * columns <= mostCells);
}

void Densify::apply(const StepInput& rows) const {
    if (rows.data.sparse)
        densify(rows.data);
}

void Sparsify::apply(const StepInput& rows) const {
    PreparedData& data = rows.data;
    if (!data.sparse)
        sparsify(data);
    const SparseRows& sparse = data.sparse.value();
    const auto isUnfit = [this](float value) { return !(value >= (counts ? 0 : -1e15F) && value <= 1e15F); };
    if (const auto unfit = std::ranges::find_if(sparse.weights, isUnfit); unfit != sparse.weights.end()) {
        const auto e = std::size_t(unfit - sparse.weights.begin());
        const auto point = std::size_t(std::ranges::upper_bound(sparse.offsets, e) - sparse.offsets.begin()) - 1;
        throw InputError(rows.naming.cell(point, sparse.targets[e]),
                         fmt::format("{} cannot be {}.", *unfit, counts ? "a count" : "part of a sparse matrix"));
    }
}

void ScaleToTotal::apply(const StepInput& rows) const {
    SparseRows& sparse = rows.data.sparse.value();
    const std::vector<float> totals = sparse.degrees();
    for (std::size_t i = 0; i < sparse.size(); ++i)
        for (std::size_t e = sparse.offsets[i]; e < sparse.offsets[i + 1] && totals[i] > 0; ++e)
            sparse.weights[e] *= total / totals[i];
}

void reduceSparse(PreparedData& data, const Preprocessing& preprocessing, const Naming& naming,
                  const Progress& progress) {
    const bool logarithms = preprocessing.counts || preprocessing.scale == Scale::Log1p;
    data.take(Sparsify{logarithms}, naming);
    const SparseRows& sparse = data.sparse.value();
    std::vector<float> weights =
        preprocessing.counts ? normalizeCounts(data, naming) : std::vector<float>(data.codings.size(), 1);
    if (logarithms)
        data.take(TakeLog1p(), naming, progress.part(0, 0.2));
    if (preprocessing.scale == Scale::Standard) {
        const ColumnMoments moments(sparse, weights.size());
        for (std::size_t j = 0; j < weights.size(); ++j)
            weights[j] *= moments.variances[j] > 0 ? float(1 / std::sqrt(moments.variances[j])) : 0;
    }
    for (std::size_t j = 0; const double weight : data.featureWeights())
        weights[j++] *= float(std::sqrt(weight));
    const std::size_t width = preprocessing.components > 0 ? preprocessing.components : usualComponents;
    data.take(ProjectSparse{fitSparsePca(sparse, std::move(weights), width, progress.part(0.2, 1))}, naming, progress);
}

void MeasureSparse::apply(const StepInput& rows) const {
    PreparedData& data = rows.data;
    MeasuredRows measured{.rows = {}, .words = !texts.empty()};
    std::vector<Index> numbers; // of the sparse columns, among those that are kept
    for (const float factor : factors)
        numbers.push_back(Index(factor != 0 ? measured.columns++ : 0));
    std::vector<SparseRows> terms;
    std::vector<std::size_t> firstColumns;
    for (const auto& [column, factor] : texts) {
        const bool ownPoints = data.encoded.contains(column->name());
        terms.push_back(ownPoints ? *column->terms() : column->termsOf(data.source, rows.progress.quiet()));
        firstColumns.push_back(measured.columns);
        measured.columns += column->vocabularySize();
    }

    std::vector<std::pair<Index, float>> entries;
    for (std::size_t i = 0; i < data.points(); ++i) {
        entries.clear();
        if (!factors.empty())
            data.forEachStored(
                i, [&](std::size_t j, float value) { entries.emplace_back(numbers[j], factors[j] * value); });
        for (std::size_t t = 0; t < terms.size(); ++t)
            for (std::size_t e = terms[t].offsets[i]; e < terms[t].offsets[i + 1]; ++e)
                entries.emplace_back(Index(firstColumns[t] + terms[t].targets[e]),
                                     texts[t].second * terms[t].weights[e]);
        std::ranges::sort(entries);
        for (auto entry = entries.begin(); entry != entries.end();) {
            const Index column = entry->first;
            float sum = 0;
            for (; entry != entries.end() && entry->first == column; ++entry)
                sum += entry->second;
            if (sum != 0)
                measured.rows.add(column, sum);
        }
        measured.rows.endPoint();
    }
    data.measuredRows = std::move(measured);
}

bool holdsOnlyTexts(const PreparedData& data) {
    const std::vector<Column>& columns = data.source.table->columns;
    for (std::size_t j = 0; j < columns.size(); ++j)
        if (data.weights[j] > 0 && (columns[j].role == Role::Feature || columns[j].kind != ColumnKind::Text))
            return false;
    return !columns.empty() && !data.model;
}

void chooseSparseMeasure(PreparedData& data, const Preprocessing& preprocessing, const Naming& naming,
                         const Progress& progress) {
    const auto* projection = data.preparation.find<ProjectSparse>();
    const auto* combination = data.preparation.find<Combine>();
    const auto noteComponents = [&data](std::size_t count) {
        data.notes.push_back(
            {fmt::format("Distances are measured in the first {}.", counted(count, "principal component")),
             {{"pca", "", "sets their number"}}});
    };
    if (combination && holdsOnlyTexts(data)) {
        if (preprocessing.components == 0) {
            data.take(MeasureSparse{{}, combination->encoded}, naming, progress);
            return;
        }
        constexpr int iterations = 6;
        if (preprocessing.components < data.matrix().columns())
            data.take(Project{fitPca(data.matrix(), preprocessing.components, iterations, progress)}, naming);
        noteComponents(data.matrix().columns());
    } else if (projection) {
        if (preprocessing.counts || preprocessing.components > 0 || (combination && !combination->encoded.empty()))
            noteComponents(projection->pca.axes.rows());
        else
            data.take(MeasureSparse{projection->pca.weights, {}}, naming, progress);
    }
}

} // namespace driftmap
