// What the neighbor search needs to know of a metric.
#pragma once

#include "driftmap/settings.h"
#include "engine/base/kernels/dense.h"
#include "engine/embedding/prepare/prepared_data.h"

#include <memory>
#include <span>
#include <vector>

namespace driftmap {

/// How well the sum over the columns of two arranged rows orders pairs.
enum class Ranking {
    Exact,       ///< as the metric does
    Approximate, ///< well enough to propose candidates, which must be measured again
    None,        ///< not at all, so every pair must be measured
};

/// A metric, fitted to one data set. The search's kernels know only sums over columns, so a metric arranges the rows
/// such that one of those sums, the ranking distance, orders pairs as the metric does. `rows` are the data's own rows,
/// so arranged.
class FittedMetric {
public:
    FittedMetric() = default;
    FittedMetric(const FittedMetric&) = delete;
    FittedMetric& operator=(const FittedMetric&) = delete;
    virtual ~FittedMetric() = default;

    /// Takes the data's prepared rows, or new ones.
    virtual Matrix arrange(const Matrix& prepared, const Progress& progress) const = 0;
    /// Whether `arrange` would only copy these.
    virtual bool isArranged(const Matrix& /*prepared*/, const Progress& /*progress*/) const { return false; }
    /// Under an angular metric, the rows that are all zero, or for correlation all alike.
    virtual std::vector<Index> rowsWithoutDirection(const Matrix& /*rows*/) const { return {}; }

    virtual RowSum rowSum() const { return RowSum::SquaredDifference; }
    virtual Ranking ranking() const { return Ranking::Exact; }
    virtual Ranking rankingOfNewRows() const { return ranking(); }
    virtual float rankingDistance(const Matrix& rows, std::size_t i, std::size_t j) const {
        return sumRows(rowSum(), rows.row(i), rows.row(j), rows.columns());
    }
    /// From a ranking distance.
    virtual float trueDistance(float ranked) const = 0;

    /// The true distance between two of the data's rows.
    virtual float distance(const Matrix& rows, std::size_t i, std::size_t j) const {
        return trueDistance(rankingDistance(rows, i, j));
    }
    /// What a true distance of 1 is in the input's own units.
    virtual double unit() const { return 1; }
    /// Whether rows this far apart have nothing in common, and so are not neighbors.
    virtual bool isUnrelated(float /*distance*/) const { return false; }
    /// What a call of `distance` costs, in multiply-adds.
    virtual double workPerPair(const Matrix& rows) const { return double(rows.columns()); }
    /// Measures an arranged new row against some of the data's. `trueDistance` makes the results exact.
    virtual void measureCandidates(const float* query, const Matrix& rows, std::span<const Index> candidates,
                                   float* ranked) const {
        sumAgainstRows(rowSum(), query, rows, candidates, ranked);
    }
};

/// Data that consists of distances keeps those, whatever the `metric`.
std::unique_ptr<const FittedMetric> fitMetric(const PreparedData& data, Metric metric);

/// For a row that Hellinger's distance cannot measure.
InputError negativeShareError(std::size_t row);

} // namespace driftmap
