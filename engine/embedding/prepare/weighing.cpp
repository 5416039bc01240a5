#include "engine/embedding/prepare/weighing.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <numeric>

namespace driftmap {
namespace {

double sumOf(std::span<const double> values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

/// With their weights. The mean squared distance between random rows is twice the sum of these.
std::vector<double> featureVariances(const PreparedData& data) {
    if (const auto* projection = data.preparation.find<ProjectSparse>()) {
        std::vector<double> variances = ColumnMoments(data.sparse.value(), data.codings.size()).variances;
        for (std::size_t j = 0; j < variances.size(); ++j)
            variances[j] = std::max(0.0, variances[j]) * std::pow(projection->pca.weights[j], 2);
        // The components keep only a part, which is taken to be the same for each feature.
        const double kept = sumOf(sampleVariances(data.matrix())) / std::max(sumOf(variances), 1e-300);
        for (double& variance : variances)
            variance *= kept;
        return variances;
    }
    std::vector<double> variances = sampleVariances(data.features);
    std::ranges::transform(variances, data.featureWeights(), variances.begin(), std::multiplies());
    return variances;
}

/// The mean variance of the matrix's columns that enter and vary, before their weights.
double usualVariance(const PreparedData& data, std::span<const float> factors) {
    double sum = 0;
    double count = 0;
    for (std::size_t j = 0;
         const double variance : data.standardized ? std::vector<double>() : sampleVariances(data.matrix())) {
        if (factors[j++] > 0 && variance > 0) {
            sum += variance;
            ++count;
        }
    }
    return count > 0 ? sum / count : 1;
}

/// Those that have a weight, and have not been encoded for an earlier preparation.
void encodeColumns(PreparedData& data, const Progress& progress) {
    std::vector<const Column*> wanted;
    for (std::size_t j = 0; const Column& column : data.source.table->columns)
        if (data.weights[j++] > 0 && column.role != Role::Feature && !data.encoded.contains(column.name))
            wanted.push_back(&column);
    std::vector<std::shared_ptr<const EncodedColumn>> made(wanted.size());
    const auto encode = [&](std::size_t c, std::size_t) {
        made[c] = std::make_shared<EncodedColumn>(data.source, *wanted[c], progress.quiet());
    };
    parallelFor(wanted.size(), 1, encode, progress);
    for (const std::shared_ptr<const EncodedColumn>& column : made)
        data.encoded[column->name()] = column;
}

void noteWordlessRows(PreparedData& data, const EncodedColumn& column) {
    std::size_t wordless = 0;
    for (std::size_t i = 0; column.terms() && i < column.terms()->size(); ++i)
        wordless += column.terms()->edgeCount(i) == 0 ? 1 : 0;
    if (wordless > 0)
        data.notes.push_back(remark(fmt::format("In {}, {} no word with any other row.", column.name(),
                                                counted(wordless, "row") + (wordless == 1 ? " shares" : " share"))));
}

void noteGaps(PreparedData& data, const Combine& step) {
    for (const bool unordered : {false, true}) {
        std::vector<std::string> places;
        for (const auto& [column, factor] : step.encoded)
            if (column->gaps() > 0 && column->isUnordered() == unordered)
                places.push_back(fmt::format("{} in {}", grouped(column->gaps()), column->name()));
        if (!places.empty())
            data.notes.push_back({fmt::format("{}: {}.",
                                              unordered ? "Blank cells count as a category of their own"
                                                        : "Cells that give no answer count as their column's mean",
                                              listed(places)),
                                  {{"column-weight", "", "can take a column out"}}});
    }
}

} // namespace

void Combine::apply(const StepInput& rows) const {
    PreparedData& data = rows.data;
    const Matrix& numbers = data.matrix();
    std::vector<Index> kept = allIndices(factors.size());
    std::erase_if(kept, [this](Index j) { return factors[j] == 0; });
    std::vector<Matrix> blocks;
    std::size_t width = kept.size();
    for (const auto& [column, factor] : encoded) {
        const bool ownPoints = data.encoded.contains(column->name());
        blocks.push_back(ownPoints ? column->values().view() : column->encode(data.source, rows.progress.quiet()));
        width += blocks.back().columns();
    }
    requireDense(numbers.rows(), width, {});
    Matrix combined(numbers.rows(), width);
    const auto combineRows = [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            float* out = combined.row(i);
            for (const Index j : kept)
                *out++ = factors[j] * numbers(i, j);
            for (std::size_t b = 0; b < blocks.size(); ++b)
                for (const float value : std::span(blocks[b].row(i), blocks[b].columns()))
                    *out++ = encoded[b].second * value;
        }
    };
    parallelFor(numbers.rows(), 1024, combineRows, rows.progress);
    data.reduced = std::move(combined);
}

void weighColumns(PreparedData& data, const Naming& naming, const Progress& progress) {
    Combine step{std::vector<float>(data.matrix().columns(), 1), {}};
    if (!data.sparse)
        std::ranges::transform(data.featureWeights(), step.factors.begin(),
                               [](double weight) { return float(std::sqrt(weight)); });
    encodeColumns(data, progress.part(0, 0.8));
    const double usual = data.encoded.empty() ? 1 : usualVariance(data, step.factors);

    const std::vector<Column>& columns = data.source.table->columns;
    const std::vector<double> variances = featureVariances(data);
    data.shares.assign(data.weights.size(), 0);
    for (std::size_t j = 0, feature = 0; j < data.weights.size(); ++j) {
        if (columns.empty() || columns[j].role == Role::Feature) {
            data.shares[j] = variances[feature++];
        } else if (data.weights[j] > 0) {
            const std::shared_ptr<const EncodedColumn>& column = data.encoded.at(columns[j].name);
            const bool varies = std::ranges::any_of(column->values().values(), [](float value) { return value != 0; });
            data.shares[j] = varies ? data.weights[j] * usual : 0;
            step.encoded.emplace_back(column, float(std::sqrt(data.weights[j] * usual)));
            // The search for neighbors counts the rows that a lone text leaves without any.
            if (data.featureCount() > 1 || data.source.preprocessing.components > 0)
                noteWordlessRows(data, *column);
        }
    }
    noteGaps(data, step);
    const double total = std::max(sumOf(data.shares), 1e-300);
    for (double& share : data.shares)
        share /= total;

    if (!step.encoded.empty() || std::ranges::count(step.factors, 1.0F) < std::ssize(step.factors))
        data.take(std::move(step), naming, progress.part(0.8, 1));
}

std::optional<Imbalance> imbalanceOf(const PreparedData& data) {
    constexpr std::size_t manyColumns = 5;
    if (data.shares.empty() || data.source.table->columns.empty())
        return std::nullopt;
    const auto largest = std::ranges::max_element(data.shares);
    const Column& column = data.source.table->columns[std::size_t(largest - data.shares.begin())];
    const bool alone = std::ranges::count_if(data.shares, [](double share) { return share > 0; }) == 1;
    if (alone && column.kind != ColumnKind::Text)
        return Imbalance{
            "only " + column.name + " counts",
            {fmt::format("The map rests on one feature alone, {}, so it can show no more than a sorted list does.",
                         column.name),
             {{"column-weight", "", "brings other columns in"}}}};
    if (alone || *largest <= 0.5 || data.featureCount() < manyColumns)
        return std::nullopt;
    const std::string clause =
        fmt::format("{} holds {:.0f}% of the distances", column.name, std::floor(100 * *largest));
    Message note(
        fmt::format("Of {}, {}, so the map mostly shows that.", counted(data.featureCount(), "feature"), clause),
        {{"column-weight", column.name + "=0", "takes it out"}});
    if (!data.standardized && column.role == Role::Feature)
        note.remedies.push_back({"scale", "standard", "makes all count alike"});
    return Imbalance{clause, note};
}

} // namespace driftmap
