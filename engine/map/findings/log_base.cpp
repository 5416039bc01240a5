#include "engine/map/findings/log_base.h"

#include "engine/base/core/statistics.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace driftmap {
namespace {

using CellValues = std::vector<double>; // above zero, ascending

/// The mean distance of a cell's lowest amounts from multiples of their smallest step. Chance gives a quarter.
std::optional<double> misfitOfCounts(CellValues amounts) {
    constexpr std::size_t fewestLevels = 4;
    constexpr std::size_t mostLevels = 8;
    amounts.erase(std::unique(amounts.begin(), amounts.end()), amounts.end());
    if (amounts.size() < fewestLevels)
        return std::nullopt;
    amounts.resize(std::min(amounts.size(), mostLevels));
    CellValues steps(amounts.size());
    std::adjacent_difference(amounts.begin(), amounts.end(), steps.begin());
    // The step is taken from the first amount, which is known more precisely than a difference.
    const double step = amounts[0] / std::round(amounts[0] / std::ranges::min(steps));
    // Rounded logarithms lie on a fine grid too, but far from zero.
    if (constexpr double largestLowCount = 100; amounts[0] > 10 * step || amounts.back() > largestLowCount * step)
        return 0.25;
    double misfit = 0;
    for (const double amount : std::span(amounts).subspan(1))
        misfit += std::abs(std::remainder(amount / step, 1.0)) / double(amounts.size() - 1);
    return misfit;
}

/// Below 1 if the cells bear the scale out.
double misfitOf(const ExpressionScale& scale, const std::vector<CellValues>& cells) {
    constexpr double mostMisfitOfCounts = 0.03;
    constexpr double mostSpreadOfTotals = 2e-3;
    constexpr std::size_t fewestCells = 5;
    std::vector<double> misfits;
    std::vector<double> totals;
    for (CellValues amounts : cells) {
        for (double& amount : amounts)
            amount = scale.kind == ExpressionScale::Linear ? amount : std::expm1(amount * scale.lnBase);
        totals.push_back(std::accumulate(amounts.begin(), amounts.end(), 0.0));
        if (const std::optional<double> misfit = misfitOfCounts(std::move(amounts)))
            misfits.push_back(*misfit);
    }
    const double spread = quantile(totals, 0.9) / quantile(totals, 0.1) - 1;
    return std::fmin(misfits.size() < fewestCells ? INFINITY : quantile(misfits, 0.5) / mostMisfitOfCounts,
                     totals.size() < fewestCells ? INFINITY : spread / mostSpreadOfTotals);
}

} // namespace

ExpressionScale expressionScaleOf(const Table& genes, std::span<const Index> rows) {
    constexpr double largestLogarithm = 40;
    std::vector<CellValues> cells;
    for (const std::size_t at : spreadRows(rows.size(), 50)) {
        CellValues values;
        genes.forEachStored(rows[at], [&](std::size_t j, float stored) {
            if (const double value = genes.codings[j].decode(stored); value > 0)
                values.push_back(value);
        });
        std::ranges::sort(values);
        if (!values.empty() && values.back() > largestLogarithm)
            return {ExpressionScale::Linear};
        if (!values.empty())
            cells.push_back(std::move(values));
    }
    ExpressionScale best{genes.mayBeLog2 ? ExpressionScale::PlainLog2 : ExpressionScale::Unknown};
    if (genes.logBase > 0)
        best = {ExpressionScale::Logarithmic, std::log(genes.logBase)};
    double leastMisfit = 1;
    for (const ExpressionScale scale : {ExpressionScale{ExpressionScale::Linear},
                                        {ExpressionScale::Logarithmic, 1},
                                        {ExpressionScale::Logarithmic, std::numbers::ln2},
                                        {ExpressionScale::Logarithmic, std::numbers::ln10}}) {
        if (const double misfit = misfitOf(scale, cells); misfit < leastMisfit) {
            leastMisfit = misfit;
            best = scale;
        }
    }
    return best;
}

} // namespace driftmap
