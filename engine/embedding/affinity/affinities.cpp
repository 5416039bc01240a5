#include "engine/embedding/affinity/affinities.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/plan/tuning.h"

namespace driftmap {

namespace {

/// Writes exp(−β x) with the β at which their sum, or else their perplexity, is `target`. `x` has a median near 1.
void calibrateRow(std::span<const float> x, double target, bool byPerplexity, float* weights) {
    const double widest = byPerplexity ? 20 : 6.9; // ln β: UMAP has no bandwidth below a thousandth of the distances
    double low = -30;
    double high = widest;
    double logBeta = 1;
    for (int iteration = 0; iteration < 60; ++iteration) {
        const auto beta = static_cast<float>(std::exp(logBeta));
        double sum = 1e-300;
        double first = 0;
        double second = 0;
        for (std::size_t j = 0; j < x.size(); ++j) {
            const float scaled = std::min(beta * x[j], 80.0F);
            weights[j] = std::exp(-scaled);
            sum += weights[j];
            first += weights[j] * scaled;
            second += weights[j] * scaled * scaled;
        }
        const double mean = first / sum;
        const double excess = std::log(sum / target) + (byPerplexity ? mean : 0);
        const double slope = byPerplexity ? mean * mean - second / sum : -mean;
        (excess > 0 ? low : high) = logBeta;
        if (std::abs(excess) < 1e-5 || high - low < 1e-4)
            return;
        const double newton = logBeta + std::clamp(-excess / std::min(slope, -1e-12), -2.0, 2.0);
        logBeta = newton > low && newton < high ? newton : (low + high) / 2;
    }
}

/// The exponential over the `close` nearest, and where there is a wide scale, a nearly flat Gaussian over all. Both sum
/// to `total`. `x` is used up.
void weighOnTwoScales(std::span<float> x, std::size_t close, double total, double widening, std::span<float> row) {
    std::ranges::fill(row, 0.0F);
    calibrateRow(x.first(close), total, false, row.data());
    if (close == x.size())
        return;
    for (float& distance : x)
        distance *= distance;
    std::vector<float> wide(x.size());
    calibrateRow(x, tuning::widePerplexityShare * double(x.size()), true, wide.data());
    const double factor = total / std::accumulate(wide.begin(), wide.end(), 0.0);
    for (std::size_t rank = 0; rank < row.size(); ++rank)
        row[rank] = float(std::lerp(double(row[rank]), factor * wide[rank], widening * tuning::wideScaleShare));
}

/// Counting from 1, and in between by interpolation, with 0 at rank 0.
float distanceAtRank(std::span<const float> distances, double rank) {
    const auto whole = std::size_t(rank);
    if (whole >= distances.size())
        return distances.empty() ? 0 : distances.back();
    return std::lerp(whole == 0 ? 0 : distances[whole - 1], distances[whole], float(rank - double(whole)));
}

/// A short list is sorted by counting, which has no branch to mispredict.
void sortByTarget(std::span<const Index> targets, const float* weights, std::pair<Index, float>* sorted) {
    constexpr std::size_t longestCounted = 64;
    for (std::size_t rank = 0; rank < targets.size(); ++rank) {
        Index before = 0;
        for (std::size_t other = 0; other < targets.size() && targets.size() <= longestCounted; ++other)
            before += int(targets[other] < targets[rank]) |
                      (int(targets[other] == targets[rank]) & int(Index(other) < Index(rank)));
        sorted[targets.size() <= longestCounted ? before : rank] = {targets[rank], weights[rank]};
    }
    if (targets.size() > longestCounted)
        std::sort(sorted, sorted + targets.size());
}

/// For each point, who lists it, and how strongly.
Graph reversed(const NeighborLists& lists, std::span<const float> weights, const Progress& progress) {
    const auto edgesOf = [&](std::size_t i, const auto& add) {
        for (std::size_t e = i * lists.k; e < (i + 1) * lists.k; ++e)
            add(lists.indices[e], i, weights[e]);
    };
    return collectListsFrom(lists.size(), lists.size(), edgesOf, progress);
}

} // namespace

Buffer<float> conditionalAffinities(const NeighborLists& lists, const AffinityPlan& plan, const Progress& progress) {
    Buffer<float> weights(lists.distances.size());
    const auto calibrate = [&](std::size_t begin, std::size_t end) {
        std::vector<float> x;
        for (std::size_t i = begin; i < end; ++i) {
            x.resize(lists.related(i).size());
            for (std::size_t e = i * lists.k; e < (i + 1) * lists.k; ++e)
                weights[e] = lists.distances[e] == NeighborLists::unrelated ? 0 : 1;
            if (x.empty() || plan.shape == Affinity::Uniform)
                continue;
            const std::span distances(&lists.distances[i * lists.k], x.size());
            const auto firstPositive = std::ranges::upper_bound(distances, 0.0F);
            const float rho = firstPositive == distances.end() ? 0 : *firstPositive;
            const std::size_t close = plan.widening > 0 ? std::min(plan.closeNeighbors, x.size()) : x.size();
            const float unit = rho > 0 ? std::max(distances[close / 2], rho) : 1;
            const float origin =
                plan.pseudoDistance ? distanceAtRank({firstPositive, distances.end()}, plan.localConnectivity) : 0;
            std::ranges::transform(distances, x.begin(),
                                   [&](float d) { return std::clamp((d - origin) / unit, 0.0F, 1e9F); });
            const std::span row(&weights[i * lists.k], x.size());
            if (plan.shape == Affinity::Exponential) {
                const double total = std::log2(double((plan.widening > 0 ? plan.closeNeighbors : lists.k) + 1));
                weighOnTwoScales(x, close, total, plan.widening, row);
                continue;
            }
            // Taking the nearest's square from all of them cancels when the row is normalized, and keeps it from
            // underflowing.
            std::ranges::transform(x, x.begin(), [nearest = x[0]](float d) { return (d - nearest) * (d + nearest); });
            calibrateRow(x, plan.perplexity, true, row.data());
            const float sum = std::accumulate(row.begin(), row.end(), 0.0F);
            std::ranges::transform(row, row.begin(), [sum](float weight) { return weight / sum; });
        }
    };
    parallelFor(lists.size(), grainFor(lists.size(), 512), calibrate, progress);
    return weights;
}

float oneWayShareOf(const AffinityPlan& plan) {
    return float(std::lerp(1.0, tuning::oneWayEdgeShare, plan.widening));
}

Graph buildAffinities(const NeighborLists& lists, const AffinityPlan& plan, const Progress& progress) {
    const std::size_t grain = grainFor(lists.size(), 2048);
    const Buffer<float> conditional = conditionalAffinities(lists, plan, progress.part(0, 0.6));
    const Graph incoming = reversed(lists, conditional, progress);
    std::vector<Graph> parts(divideUp(lists.size(), grain));
    const float oneWay = oneWayShareOf(plan);
    const auto join = [&](std::size_t begin, std::size_t end) {
        Graph& part = parts[begin / grain];
        part.targets.reserve((end - begin) * lists.k + incoming.offsets[end] - incoming.offsets[begin]);
        part.weights.reserve(part.targets.capacity());
        constexpr Index none = std::numeric_limits<Index>::max();
        std::vector<std::pair<Index, float>> own(lists.k + 1, {none, 0});
        for (std::size_t i = begin; i < end; ++i) {
            sortByTarget(lists.of(i), &conditional[i * lists.k], own.data());
            auto out = own.begin();
            for (std::size_t in = incoming.offsets[i]; out->first != none || in < incoming.offsets[i + 1];) {
                const Index outTarget = out->first;
                const Index inTarget = in < incoming.offsets[i + 1] ? incoming.targets[in] : none;
                const float a = outTarget <= inTarget ? (out++)->second : 0;
                const float b = inTarget <= outTarget ? incoming.weights[in++] : 0;
                const float joined = plan.symmetrize == Symmetrize::Fuzzy
                                         ? std::lerp(a * b, a + b - a * b, float(plan.unionShare))
                                         : (a + b) / 2;
                const float p = outTarget == inTarget ? joined : oneWay * joined;
                if (p > negligibleAffinity)
                    part.add(std::min(outTarget, inTarget), p);
            }
            part.endPoint();
        }
    };
    parallelFor(lists.size(), grain, join, progress.part(0.7, 1));
    return concatenated(parts, progress);
}

} // namespace driftmap
