#include "engine/embedding/prepare/donors.h"

#include "engine/base/core/statistics.h"
#include "engine/embedding/prepare/missing.h"

namespace driftmap {

namespace {

/// Rows from all over, and more for a feature that few of those have.
std::vector<Index> chooseDonors(const Matrix& features, const Gaps& gaps, std::span<const char> counts) {
    constexpr double mostWork = 4e8;
    constexpr std::size_t fewestWithValue = 32;
    const double work = double(gaps.incomplete.size()) * double(features.columns());
    const auto wanted = std::size_t(work == 0 ? 256 : std::clamp(mostWork / work, 128.0, 1024.0));
    std::set<Index> donors;
    for (const std::size_t i : spreadRows(features.rows(), rowsToSample(wanted, features.columns())))
        donors.insert(Index(i));
    for (std::size_t j = 0; j < features.columns() && donors.size() < 2 * wanted; ++j) {
        if (counts[j] == 0 || 4 * gaps.byColumn[j] < 3 * features.rows())
            continue;
        std::vector<Index> having = allIndices(features.rows());
        std::erase_if(having, [&](Index i) { return !std::isfinite(features(i, j)); });
        for (const std::size_t at : spreadRows(having.size(), fewestWithValue))
            donors.insert(having[at]);
    }
    return {donors.begin(), donors.end()};
}

} // namespace

void FillFromDonors::apply(const StepInput& rows) const {
    Matrix& features = rows.data.features;
    const Gaps gaps(features, rows.progress.quiet());
    if (gaps.total() > 0)
        features.own();
    const auto fillRows = [&](std::size_t begin, std::size_t end) {
        std::vector<float> distances(count);
        for (const Index i : std::span(gaps.incomplete).subspan(begin, end - begin)) {
            const std::span row(features.row(i), features.columns());
            std::ranges::fill(distances, 0.0F);
            bool compared = false;
            for (std::size_t j = 0; j < row.size(); ++j) {
                if (counts[j] == 0 || !std::isfinite(row[j]))
                    continue;
                compared = true;
                std::transform(distances.begin(), distances.end(), &values[j * count], distances.begin(),
                               [own = row[j]](float sum, float other) { return sum + (other - own) * (other - own); });
            }
            const auto first = std::size_t(std::ranges::min_element(distances) - distances.begin());
            const auto nearestWith = [&](std::size_t j) {
                const char* const lacks = &lacking[j * count];
                std::size_t best = first;
                for (std::size_t d = 0; d < count && lacks[first] != 0; ++d)
                    best = lacks[d] == 0 && (best == first || distances[d] < distances[best]) ? d : best;
                return best;
            };
            for (std::size_t j = 0; j < row.size(); ++j)
                if (!std::isfinite(row[j]))
                    row[j] = compared ? values[j * count + nearestWith(j)] : medians[j];
        }
    };
    parallelFor(gaps.incomplete.size(), 64, fillRows, rows.progress);
}

void fillGapsFromDonors(PreparedData& data, const Naming& naming, const Progress& progress) {
    const Matrix& features = data.features;
    const Gaps gaps(features, progress.quiet());
    const bool hasGaps = gaps.total() > 0;
    FillFromDonors step;
    for (const double weight : data.featureWeights())
        step.counts.push_back(char(weight > 0));
    const std::vector<Index> columns = data.featureColumns();
    for (std::size_t j = 0; j < columns.size(); ++j)
        data.treatments[columns[j]].filled = gaps.byColumn[j];
    Gaps counting = gaps; // a column that has no weight must leave no trace
    std::erase_if(counting.incomplete, [&](Index i) {
        return std::ranges::equal(std::span(features.row(i), features.columns()), step.counts,
                                  [](float value, char counts) { return counts == 0 || std::isfinite(value); });
    });
    for (std::size_t j = 0; j < columns.size(); ++j)
        counting.byColumn[j] *= std::size_t(step.counts[j]);
    const std::vector<Index> donors = chooseDonors(features, counting, step.counts);
    step.count = donors.size();
    for (std::size_t j = 0; j < features.columns(); ++j) {
        std::vector<float> present;
        for (const Index i : donors)
            if (std::isfinite(features(i, j)))
                present.push_back(features(i, j));
        step.medians.push_back(quantile(present, 0.5));
        for (const Index i : donors) {
            step.lacking.push_back(char(!std::isfinite(features(i, j))));
            step.values.push_back(step.lacking.back() != 0 ? step.medians[j] : features(i, j));
        }
    }
    if (hasGaps)
        step.apply({data, naming, progress});
    data.preparation.steps.emplace_back(std::move(step));
    data.reshaped |= hasGaps;
    if (counting.total() > 0)
        data.notes.emplace_back(counting.describe(naming, data.source.preprocessing.firstRow) +
                                (counting.total() == 1 ? " It is" : " Each is") + " filled from a similar row.");
}

} // namespace driftmap
