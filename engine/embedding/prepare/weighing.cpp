#include "engine/embedding/prepare/weighing.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/embedding/prepare/walls.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <numeric>

namespace driftmap {
namespace {

double sumOf(std::span<const double> values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

/// With their weights.
std::vector<double> featureVariances(const PreparedData& data) {
    const std::vector<float>& weights = data.preparation.find<ProjectSparse>()->pca.weights;
    std::vector<double> variances = ColumnMoments(data.sparse.value(), data.codings.size()).variances;
    for (std::size_t j = 0; j < variances.size(); ++j)
        variances[j] = std::max(0.0, variances[j]) * std::pow(weights[j], 2);
    return variances;
}

/// Each block's part of a pair's squared distance, as a mean over random pairs. So far rows count no more than others.
std::vector<double> sharesInPairs(const Matrix& rows, std::span<const ColumnBlock> blocks) {
    const std::size_t pairs = std::clamp<std::size_t>(1'000'000 / (rows.columns() + 1), 20, 20'000);
    std::vector<std::array<const float*, 2>> drawn(pairs);
    Random random(0);
    for (std::size_t pair = 0; pair < pairs; ++pair)
        drawn[pair] = {rows.row(pairs < rows.rows() ? random.below(rows.rows()) : pair % rows.rows()),
                       rows.row(random.below(rows.rows()))};
    const std::size_t grain = divideUp(pairs, 16);
    std::vector<std::vector<double>> parts(divideUp(pairs, grain));
    parallelFor(pairs, grain, [&](std::size_t begin, std::size_t end) {
        std::vector<double>& own = parts[begin / grain] = std::vector<double>(blocks.size());
        std::vector<double> squares(blocks.size());
        for (const auto& [one, other] : std::span(drawn).subspan(begin, end - begin)) {
            for (std::size_t b = 0; b < blocks.size(); ++b) {
                squares[b] = 0;
                for (std::size_t j = blocks[b].first; j < blocks[b].first + blocks[b].width; ++j)
                    squares[b] += (double(one[j]) - other[j]) * (double(one[j]) - other[j]);
            }
            const double whole = sumOf(squares);
            for (std::size_t b = 0; b < blocks.size() && whole > 0; ++b)
                own[b] += squares[b] / whole;
        }
    });
    std::vector<double> shares(blocks.size());
    for (const std::vector<double>& own : parts)
        std::ranges::transform(shares, own, shares.begin(), std::plus());
    const double total = std::max(sumOf(shares), 1e-300);
    for (double& share : shares)
        share /= total;
    return shares;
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
    for (std::size_t j = 0; const Column& column : data.source.table->columns) {
        if (data.weights[j++] == 0 || column.role == Role::Feature || data.encoded.contains(column.name))
            continue;
        if (data.model && data.model->takes(column, *data.source.table)) // which needs all threads by itself
            data.encoded[column.name] =
                std::make_shared<EncodedColumn>(data.source, column, progress.stage("Embedding"), data.model);
        else
            wanted.push_back(&column);
    }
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

Matrix Combine::combined(const PreparedData& data, const Progress& progress) const {
    const Matrix& numbers = data.matrix();
    std::vector<Index> kept = allIndices(factors.size());
    std::erase_if(kept, [this](Index j) { return factors[j] == 0; });
    std::vector<Matrix> blocks;
    std::size_t width = kept.size();
    for (const auto& [column, factor] : encoded) {
        const bool ownPoints = data.encoded.contains(column->name());
        blocks.push_back(ownPoints ? column->values().view() : column->encode(data.source, progress.quiet()));
        width += blocks.back().columns();
    }
    requireDense(numbers.rows(), width, {});
    Matrix result(numbers.rows(), width);
    const auto combineRows = [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            float* out = result.row(i);
            for (const Index j : kept)
                *out++ = factors[j] * numbers(i, j);
            for (std::size_t b = 0; b < blocks.size(); ++b)
                for (const float value : std::span(blocks[b].row(i), blocks[b].columns()))
                    *out++ = encoded[b].second * value;
        }
    };
    parallelFor(numbers.rows(), 1024, combineRows, progress);
    return result;
}

void Combine::apply(const StepInput& rows) const {
    rows.data.reduced = combined(rows.data, rows.progress);
}

void weighColumns(PreparedData& data, const Naming& naming, const Progress& progress) {
    encodeColumns(data, progress.part(0, 0.5));
    Combine step{std::vector<float>(data.matrix().columns(), 1), {}};
    std::vector<ColumnBlock> blocks;
    const std::vector<Index> columnOf = data.featureColumns();
    for (Index j = 0; j < columnOf.size() && !data.sparse; ++j) {
        step.factors[j] = data.weights[columnOf[j]] > 0 ? 1 : 0;
        if (step.factors[j] > 0)
            blocks.push_back({columnOf[j], blocks.size(), 1, j});
    }
    const double usual = data.encoded.empty() ? 1 : usualVariance(data, step.factors);
    const std::size_t numbers = blocks.size();
    std::size_t first = data.sparse ? step.factors.size() : numbers;
    for (Index j = 0; const Column& column : data.source.table->columns) {
        if (data.weights[j] > 0 && column.role != Role::Feature) {
            const std::shared_ptr<const EncodedColumn>& own = data.encoded.at(column.name);
            step.encoded.emplace_back(own, float(std::sqrt(usual)));
            // A label that is given a weight is wanted with its whole steps.
            blocks.push_back(
                {j, first, own->values().columns(), {}, column.entersByDefault() ? own->step() * std::sqrt(usual) : 0});
            first += blocks.back().width;
            // The search for neighbors counts the rows that a lone text leaves without any.
            if (data.featureCount() > 1 || data.source.preprocessing.components > 0)
                noteWordlessRows(data, *own);
        }
        ++j;
    }
    const auto changesAny = [&] {
        return !step.encoded.empty() || std::ranges::count(step.factors, 1.0F) < std::ssize(step.factors);
    };
    if (data.robust)
        narrowSteps(
            data, blocks, [&] { return changesAny() ? step.combined(data, progress.quiet()) : data.features.view(); },
            naming, progress.part(0.5, 0.8));
    for (std::size_t b = 0; b < blocks.size(); ++b) {
        const double weight = data.weights[blocks[b].column];
        if (const std::optional<Index> feature = blocks[b].feature)
            step.factors[*feature] = float(std::sqrt(weight));
        else
            step.encoded[b - numbers].second =
                float(std::sqrt(weight * usual) * data.treatments[blocks[b].column].narrowing);
    }
    noteGaps(data, step);
    const std::vector<double> sparseVariances = data.sparse ? featureVariances(data) : std::vector<double>();
    if (changesAny())
        data.take(std::move(step), naming, progress.part(0.8, 1));

    if (data.sparse) // whose features share what their components have
        blocks.insert(blocks.begin(), {0, 0, blocks.empty() ? first : blocks[0].first});
    const std::vector<double> shares = sharesInPairs(data.matrix(), blocks);
    data.blocks = data.sparse ? std::vector<ColumnBlock>() : blocks;
    data.shares.assign(data.weights.size(), 0);
    for (std::size_t b = data.sparse ? 1 : 0; b < blocks.size(); ++b)
        data.shares[blocks[b].column] = shares[b];
    const double total = std::max(sumOf(sparseVariances), 1e-300);
    for (std::size_t j = 0; j < sparseVariances.size(); ++j)
        data.shares[columnOf[j]] = shares[0] * sparseVariances[j] / total;
}

} // namespace driftmap
