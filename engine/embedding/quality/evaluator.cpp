#include "engine/embedding/quality/evaluator.h"

#include "engine/base/core/parallel.h"
#include "engine/base/core/statistics.h"
#include "engine/embedding/neighbors/tree_search.h"
#include "engine/embedding/quality/clusters.h"

#include <fmt/format.h>
#include <map>

namespace driftmap {

namespace {

/// Ranks are counted among so many points, and scaled up to all.
constexpr std::size_t mostRanked = 2000;

} // namespace

std::span<const ScoreName> scoreNames() {
    static const std::vector<ScoreName> names{
        {&Scores::loss, "loss", "Loss", "What the run minimizes. It can be compared only under the same settings.",
         false},
        {&Scores::accuracy, "accuracy", "Accuracy",
         "How often the points nearest in the map vote for a point's own label.", true},
        {&Scores::vMeasure, "v_measure", "V-measure", "How well k-means clusters of the map match the labels.", true},
        {&Scores::auc, "auc", "AUC",
         "The area under the precision-recall curve of finding a point's own class by distance in the map.", false},
        {&Scores::recall, "recall", "Recall",
         "How many of a row's 15 true neighbors are among its 15 nearest in the map.", true},
        {&Scores::global, "global", "Global",
         "The rank correlation of random pairs' distances in the data and in the map.", false},
        {&Scores::trustworthiness, "trustworthiness", "Trustworthiness",
         "How near in the data a point's 15 nearest in the map are. False neighbors lower it.", true, true},
        {&Scores::continuity, "continuity", "Continuity",
         "How near in the map a row's 15 true neighbors are. Missed neighbors lower it.", true, true},
    };
    return names;
}

std::string ScoreName::text(const Scores& scores) const {
    const std::optional<double>& value = scores.*score;
    if (!value)
        return "–";
    return ofRanks   ? fmt::format("{:.2f}%", *value)
           : percent ? fmt::format("{:.1f}%", *value)
                     : fmt::format("{:.2f}", *value);
}

Matrix positionsOf(const Layout& layout) {
    Matrix rows(layout.size(), static_cast<std::size_t>(layout.dimensions()));
    for (int d = 0; d < layout.dimensions(); ++d)
        for (std::size_t i = 0; i < layout.size(); ++i)
            rows(i, std::size_t(d)) = layout.axis(d)[i];
    return rows;
}

NeighborLists nearestInMap(const Layout& layout, std::span<const Index> queries, std::size_t k,
                           const Progress& progress) {
    return searchTreeFor(positionsOf(layout), queries, k, progress);
}

double shareAmong(std::span<const Index> truth, std::span<const Index> near) {
    const auto isNear = [&](Index j) { return std::ranges::find(near, j) != near.end(); };
    return truth.empty() ? NAN : double(std::ranges::count_if(truth, isNear)) / double(truth.size());
}

QualityEvaluator::QualityEvaluator(const PreparedData& data, std::shared_ptr<const Space> space,
                                   std::vector<Index> classes, const Progress& progress)
    : space_(std::move(space)), classes_(std::move(classes)), sample_(Random(0).permutation(data.points())) {
    const std::size_t n = data.points();
    sample_.resize(std::min<std::size_t>(n, 4000));
    if (data.graph || data.neighbors) // which have no distances to be true to
        return;
    const std::size_t queries = std::min<std::size_t>(n, n <= 10'000 ? 2000 : n <= 200'000 ? 512 : 256);
    truth_ = neighborsOf(*space_, std::span(sample_).first(queries), std::min<std::size_t>(15, n - 1), progress);
    rankings_.resize(std::min<std::size_t>(queries, n <= mostRanked ? 1000 : 256));
    const auto rank = [&](std::size_t q, std::size_t) {
        for (const Index j : std::span(sample_).first(std::min(n, mostRanked)))
            if (j != sample_[q])
                rankings_[q].push_back(space_->distance(sample_[q], j));
        std::ranges::sort(rankings_[q]);
    };
    parallelFor(rankings_.size(), 1, rank, progress.quiet());
    Random random(1);
    while (pairs_.size() < 10'000) {
        const Index i = random.below(n);
        pairs_.emplace_back(i, (i + 1 + random.below(n - 1)) % n);
        pairDistances_.push_back(space_->distance(i, pairs_.back().second));
    }
}

double QualityEvaluator::accuracy(const NeighborLists& near, std::size_t voters) const {
    double right = 0;
    for (std::size_t q = 0; q < sample_.size(); ++q) {
        std::map<Index, int> votes;
        for (const Index j : near.of(q).first(voters))
            ++votes[classes_[j]];
        right += std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; })->first ==
                 classes_[sample_[q]];
    }
    return right / double(sample_.size());
}

void QualityEvaluator::scoreAgainstData(const Layout& layout, const NeighborLists& near, Scores& scores) const {
    double shared = 0;
    for (std::size_t q = 0; q < truth_.size(); ++q)
        if (!truth_.related(q).empty())
            shared += shareAmong(truth_.related(q), near.of(q).first(truth_.k));
    if (const std::size_t asked = truth_.size() - truth_.loneCount(); asked > 0)
        scores.recall = 100 * shared / double(asked);
    std::vector<float> spans;
    for (const auto& [i, j] : pairs_)
        spans.push_back(layout.squaredDistance(i, j));
    scores.global = rankCorrelation(pairDistances_, spans);
}

/// Venna and Kaski's measures: how far the ranks of one side's neighbors lie beyond k on the other side.
void QualityEvaluator::scoreRanks(const Layout& layout, const NeighborLists& near, Scores& scores) const {
    const auto n = double(layout.size());
    const auto k = double(truth_.k);
    const double worst = double(rankings_.size()) * k * (2 * n - 3 * k - 1) / 2;
    if (2 * k >= n)
        return;
    const auto excess = [&](std::ptrdiff_t nearer) {
        return std::max(0.0, double(nearer) * (n - 1) / double(rankings_[0].size()) + 1 - k);
    };
    const auto falseOnes = [&](std::size_t q, std::size_t) {
        double sum = 0;
        for (const Index j : near.of(q).first(truth_.k))
            sum +=
                excess(std::ranges::lower_bound(rankings_[q], space_->distance(sample_[q], j)) - rankings_[q].begin());
        return sum;
    };
    const auto missedOnes = [&](std::size_t q, std::size_t) {
        std::vector<float> spans;
        for (const Index j : std::span(sample_).first(rankings_[q].size() + 1))
            if (j != sample_[q])
                spans.push_back(layout.squaredDistance(sample_[q], j));
        double sum = 0;
        for (const Index j : truth_.related(q))
            sum += excess(std::ranges::count_if(
                spans, [own = layout.squaredDistance(sample_[q], j)](float span) { return span < own; }));
        return sum;
    };
    scores.trustworthiness = 100 * (1 - parallelSum(rankings_.size(), 1, falseOnes) / worst);
    scores.continuity = 100 * (1 - parallelSum(rankings_.size(), 1, missedOnes) / worst);
}

/// Precision and recall are averaged over the queries at each number of points retrieved.
std::optional<double> QualityEvaluator::retrievalArea(const Layout& layout) const {
    const std::size_t others = std::min<std::size_t>(sample_.size(), 2000) - 1;
    std::vector<double> precision(others);
    std::vector<double> recalled(others); // by the point at this rank alone
    double queries = 0;
    std::vector<std::pair<float, bool>> ranked;
    for (std::size_t q = 0; q <= std::min<std::size_t>(others, 400'000 / others); ++q) {
        ranked.clear();
        for (const Index j : std::span(sample_).first(others + 1))
            if (j != sample_[q])
                ranked.emplace_back(layout.squaredDistance(sample_[q], j), classes_[j] == classes_[sample_[q]]);
        std::ranges::sort(ranked, {}, &std::pair<float, bool>::first);
        const auto relevant = double(std::ranges::count(ranked, true, &std::pair<float, bool>::second));
        queries += relevant > 0 ? 1 : 0;
        for (std::size_t rank = 0, hits = 0; rank < others && relevant > 0; ++rank) {
            precision[rank] += double(hits += ranked[rank].second ? 1 : 0) / double(rank + 1);
            recalled[rank] += ranked[rank].second ? 1 / relevant : 0;
        }
    }
    return queries > 0 ? std::optional(std::inner_product(precision.begin(), precision.end(), recalled.begin(), 0.0) /
                                       queries / queries)
                       : std::nullopt;
}

Scores QualityEvaluator::score(const Layout& layout, const Progress& progress) const {
    const std::size_t n = layout.size();
    const std::size_t voters = std::min(n - 1, std::clamp<std::size_t>(n / 100, 5, 100));
    const NeighborLists near = nearestInMap(layout, sample_, std::max(voters, truth_.k), progress);
    Scores scores;
    if (!pairs_.empty()) {
        scoreAgainstData(layout, near, scores);
        scoreRanks(layout, near, scores);
    }

    constexpr std::size_t mostClusters = 200;
    const std::size_t kinds = classes_.empty() ? 0 : std::ranges::max(classes_) + 1;
    if (kinds >= 2) {
        scores.accuracy = 100 * accuracy(near, voters);
        scores.auc = retrievalArea(layout);
    }
    if (kinds >= 2 && kinds <= mostClusters) {
        std::vector<Index> classes(sample_.size());
        std::ranges::transform(sample_, classes.begin(), [this](Index i) { return classes_[i]; });
        const Layout sampled = layout.select(sample_);
        constexpr std::size_t seeds = 2;
        const auto cluster = [&](std::size_t seed, std::size_t) {
            return vMeasure(classes, kMeans(sampled, kinds, seed, progress.quiet()));
        };
        scores.vMeasure = 100 * parallelSum(seeds, 1, cluster) / seeds;
    }
    return scores;
}

} // namespace driftmap
