// Scores maps of one data set, on fixed samples if it is large.
#pragma once

#include "engine/base/core/layout.h"
#include "engine/embedding/neighbors/search.h"

namespace driftmap {

/// A score is empty where the data does not allow it, as accuracy is without labels.
struct Scores {
    std::optional<double> loss;
    std::optional<double> accuracy;
    std::optional<double> vMeasure;
    std::optional<double> auc;
    std::optional<double> recall;
    std::optional<double> global;
    std::optional<double> trustworthiness;
    std::optional<double> continuity;
};

struct ScoreName {
    std::optional<double> Scores::*score;
    std::string_view key;
    std::string_view title;
    std::string_view help;
    bool percent;
    bool ofRanks =
        false; ///< it is close to 100 for any fair map, and tells most where the loss trades it against the other

    /// "78.4%", "0.58", or a dash.
    std::string text(const Scores& scores) const;
};

std::span<const ScoreName> scoreNames();

class QualityEvaluator {
public:
    /// Finds the true neighbors of its sample, once. `classes` has a number from 0 for each point, or is empty.
    QualityEvaluator(const PreparedData& data, std::shared_ptr<const Space> space, std::vector<Index> classes,
                     const Progress& progress = {});

    /// All but the loss.
    Scores score(const Layout& layout, const Progress& progress = {}) const;

private:
    double accuracy(const NeighborLists& near, std::size_t voters) const;

    std::optional<double> retrievalArea(const Layout& layout) const;
    void scoreAgainstData(const Layout& layout, const NeighborLists& near, Scores& scores) const;

    void scoreRanks(const Layout& layout, const NeighborLists& near, Scores& scores) const;

    std::shared_ptr<const Space> space_;
    std::vector<Index> classes_;
    std::vector<Index> sample_; // in random order; the true neighbors are those of its first few
    NeighborLists truth_;
    std::vector<std::vector<float>> rankings_; // from the first few of the sample to the first many, sorted
    std::vector<std::pair<Index, Index>> pairs_;
    std::vector<float> pairDistances_;
};

/// The share of `truth` that is in `near`. NaN if there is no truth.
double shareAmong(std::span<const Index> truth, std::span<const Index> near);

/// With a row for each point.
Matrix positionsOf(const Layout& layout);

/// The `k` nearest others in a map, listed in the order of `queries`.
NeighborLists nearestInMap(const Layout& layout, std::span<const Index> queries, std::size_t k,
                           const Progress& progress = {});

} // namespace driftmap
