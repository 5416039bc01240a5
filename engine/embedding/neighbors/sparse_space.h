// Distances between sparse rows, and an inverted index of them.
#pragma once

#include "driftmap/settings.h"
#include "engine/embedding/prepare/prepared_data.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <span>

namespace driftmap {

/// Every metric follows from a summary of each row and from their overlap, a sum over the columns that both have:
///
///     Euclidean    √(Σ a² + Σ b² − 2 overlap)                  overlap = Σ a b
///     cosine       1 − overlap / (|a| |b|)
///     correlation  1 − (overlap − Σ a Σ b / columns) / (|a − ā| |b − b̄|)
///     Manhattan    Σ |a| + Σ |b| − 2 overlap                   overlap = Σ min(|a|, |b|) where the signs agree
///     Jaccard      1 − overlap / (|A| + |B| − overlap)         overlap = |A ∩ B|
///     Hellinger    √(1 − overlap / √(Σ a Σ b))                 overlap = Σ √(a b)
class SparseSpace {
public:
    struct Summary {
        double size = 0;  ///< the row's overlap with itself; under an angular metric, one over its length, or else 0
        double level = 0; ///< under correlation, Σ a / √columns
    };

    /// `data` must have `measuredRows`. Throws UsageError if Jaccard does not suit it.
    SparseSpace(std::shared_ptr<const PreparedData> data, Metric metric, const Progress& progress = {});

    const SparseRows& rows() const { return data_->measuredRows.value().rows; }
    /// For each column, the rows that have it with their values, those first of which it is the largest part.
    const Graph& postings() const { return postings_; }
    const Summary& summary(std::size_t i) const { return summaries_[i]; }
    Summary summarize(const SparseRows& rows, std::size_t i) const;

    /// Whether rows without a column in common may be neighbors. They may not where all such pairs are equally far
    /// apart, nor if they are texts.
    bool linksDisjointRows() const { return linksDisjointRows_; }
    /// Of the rows that have no column in common with a row of this summary, the one that is `rank` places from the
    /// nearest, if none had.
    Index nearestIfDisjoint(const Summary& from, std::size_t rank) const {
        return bySummary_[from.level < 0 ? bySummary_.size() - 1 - rank : rank];
    }

    /// What one column adds to the overlap.
    double overlapOf(float a, float b) const {
        if (metric_ == Metric::Jaccard)
            return 1;
        if (metric_ == Metric::Manhattan)
            return (a < 0) == (b < 0) ? std::min(std::abs(a), std::abs(b)) : 0;
        return metric_ == Metric::Hellinger ? std::sqrt(double(a) * b) : double(a) * b;
    }
    float distance(const Summary& a, const Summary& b, double overlap) const;
    float distance(std::size_t i, std::size_t j) const;

    /// Under correlation, the rows whose values are all alike, if they are each other's neighbors.
    std::vector<Index> rowsWithoutDirection() const;
    /// How many rows repeat an earlier one, leaving out empty rows that have no neighbors.
    std::size_t duplicates() const;

private:
    std::shared_ptr<const PreparedData> data_;
    Metric metric_;
    bool linksDisjointRows_;
    std::vector<Summary> summaries_;
    std::vector<Index> bySummary_;
    Graph postings_;
};

} // namespace driftmap
