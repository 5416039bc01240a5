#include "engine/map/trust/leiden.h"

#include <algorithm>
#include <deque>
#include <span>

namespace driftmap {
namespace {

/// The graph whose nodes are the last level's refined communities. It lists no edge within a node, but a node's degree
/// counts those.
struct Level {
    const Graph& graph;
    const std::vector<double>& degrees;
    double penalty; ///< the resolution over the sum of all degrees

    /// How much modularity grows, up to a factor, if a node joins others that it has edges of this weight to.
    double gain(Index node, double weight, double theirDegree) const {
        return weight - penalty * degrees[node] * theirDegree;
    }
};

/// The summed weights of some edges, by the community at their far end.
class WeightsByCommunity {
public:
    explicit WeightsByCommunity(std::size_t communities) : weights_(communities), met_(communities + 1) {}

    void add(Index community, float weight) {
        met_[count_] = community;
        count_ += weights_[community] == 0 ? 1 : 0;
        weights_[community] += std::max(weight, std::numeric_limits<float>::min());
    }
    double to(Index community) const { return weights_[community]; }
    std::span<const Index> met() const { return std::span(met_).first(count_); }
    void clear() {
        for (const Index community : met())
            weights_[community] = 0;
        count_ = 0;
    }

private:
    std::vector<double> weights_;
    std::vector<Index> met_;
    std::size_t count_ = 0;
};

std::vector<double> degreesByCommunity(const Level& level, std::span<const Index> of) {
    std::vector<double> sums(of.size());
    for (std::size_t i = 0; i < of.size(); ++i)
        sums[of[i]] += level.degrees[i];
    return sums;
}

/// Numbers the communities from 0 without gaps, and returns how many there are.
std::size_t renumber(std::span<Index> of) {
    std::vector<Index> numbers(of.size());
    Index count = 0;
    for (Index& community : of) {
        if (numbers[community] == 0)
            numbers[community] = ++count;
        community = numbers[community] - 1;
    }
    return count;
}

/// Moves each node to the community where it gains most, and then looks again at the neighbors that it left behind.
void moveNodes(const Level& level, std::span<const Index> order, std::span<Index> of, const Progress& progress) {
    const Graph& graph = level.graph;
    std::vector<double> totals = degreesByCommunity(level, of);
    std::vector<Index> sizes(of.size());
    for (const Index community : of)
        ++sizes[community];
    std::vector<Index> vacant = allIndices(of.size());
    std::erase_if(vacant, [&](Index community) { return sizes[community] > 0; });

    std::deque<Index> queue(order.begin(), order.end());
    std::vector<char> queued(of.size(), 1);
    WeightsByCommunity weights(of.size());
    for (std::size_t visits = 0; !queue.empty(); ++visits, queue.pop_front()) {
        if (visits % 4096 == 0)
            progress.check();
        const Index i = queue.front();
        const Index former = of[i];
        queued[i] = 0;
        for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
            weights.add(of[graph.targets[e]], graph.weights[e]);
        totals[former] -= level.degrees[i];
        if (--sizes[former] == 0)
            vacant.push_back(former);

        const double margin = 1e-9 * level.degrees[i]; // so that rounding cannot move a node back and forth
        double bestGain = level.gain(i, weights.to(former), totals[former]) + margin;
        Index best = former;
        const auto consider = [&](Index community) {
            if (const double gain = level.gain(i, weights.to(community), totals[community]); gain > bestGain) {
                bestGain = gain;
                best = community;
            }
        };
        consider(vacant.back());
        std::ranges::for_each(weights.met(), consider);
        weights.clear();

        of[i] = best;
        totals[best] += level.degrees[i];
        if (sizes[best]++ == 0)
            vacant.pop_back();
        for (std::size_t e = graph.offsets[i]; best != former && e < graph.offsets[i + 1]; ++e)
            if (const Index j = graph.targets[e]; of[j] != best && std::exchange(queued[j], 1) == 0)
                queue.push_back(j);
    }
}

/// Splits each community into well-connected parts. A node that is still alone joins the part where it gains most.
std::vector<Index> refined(const Level& level, std::span<const Index> order, std::span<const Index> of) {
    const Graph& graph = level.graph;
    const std::vector<double> whole = degreesByCommunity(level, of);
    std::vector<Index> partOf = allIndices(of.size());
    std::vector<double> totals = level.degrees;
    std::vector<char> alone(of.size(), 1);
    std::vector<double> cuts(of.size()); // the weight from each part to the rest of its community
    for (std::size_t i = 0; i < of.size(); ++i)
        for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
            cuts[i] += of[graph.targets[e]] == of[i] ? graph.weights[e] : 0;

    WeightsByCommunity weights(of.size());
    for (const Index i : order) {
        const auto isWellConnected = [&](Index part) {
            return cuts[part] >= level.penalty * totals[part] * (whole[of[i]] - totals[part]);
        };
        if (alone[i] == 0 || !isWellConnected(i))
            continue;
        for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
            if (of[graph.targets[e]] == of[i])
                weights.add(partOf[graph.targets[e]], graph.weights[e]);
        double bestGain = 0;
        for (const Index part : weights.met()) {
            if (const double gain = level.gain(i, weights.to(part), totals[part]);
                gain > bestGain && isWellConnected(part)) {
                bestGain = gain;
                partOf[i] = part;
            }
        }
        if (const Index part = partOf[i]; part != i) {
            alone[part] = 0;
            totals[part] += level.degrees[i];
            cuts[part] += cuts[i] - 2 * weights.to(part);
        }
        weights.clear();
    }
    return partOf;
}

Graph aggregated(const Graph& graph, std::span<const Index> partOf, std::size_t parts) {
    const Graph members = collectLists(parts, [&](const auto& add) {
        for (std::size_t i = 0; i < partOf.size(); ++i)
            add(partOf[i], i, 0);
    });
    Graph coarse;
    WeightsByCommunity weights(parts);
    for (Index part = 0; part < parts; ++part) {
        for (const Index i : members.targetsOf(part))
            for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
                weights.add(partOf[graph.targets[e]], graph.weights[e]);
        for (const Index other : weights.met())
            if (other != part)
                coarse.add(other, float(weights.to(other)));
        coarse.endPoint();
        weights.clear();
    }
    return coarse;
}

/// One pass of the algorithm, from this level up.
void improve(const Level& level, std::vector<Index>& of, Random& random, const Progress& progress) {
    const std::vector<Index> order = random.permutation(of.size());
    moveNodes(level, order, of, progress);
    if (renumber(of) == of.size())
        return;
    std::vector<Index> partOf = refined(level, order, of);
    std::size_t parts = renumber(partOf);
    if (constexpr double leastShrinking = 0.99; double(parts) > leastShrinking * double(of.size())) {
        partOf = of; // so that the levels are few
        parts = renumber(partOf);
    }
    std::vector<Index> ofParts(parts);
    for (std::size_t i = 0; i < of.size(); ++i)
        ofParts[partOf[i]] = of[i];
    std::vector<double> degrees = degreesByCommunity(level, partOf);
    degrees.resize(parts);
    improve({aggregated(level.graph, partOf, parts), degrees, level.penalty}, ofParts, random, progress);
    std::ranges::transform(partOf, of.begin(), [&](Index part) { return ofParts[part]; });
}

} // namespace

std::vector<Index> numberedBySize(std::span<const Index> of) {
    std::vector<std::size_t> sizes(of.size());
    for (const Index community : of)
        ++sizes[community];
    std::vector<Index> order = allIndices(sizes.size());
    std::ranges::stable_sort(order, std::greater(), [&](Index community) { return sizes[community]; });
    const std::vector<Index> ranks = inversePermutation(order);
    std::vector<Index> numbers(of.size());
    std::ranges::transform(of, numbers.begin(), [&](Index community) { return ranks[community]; });
    return numbers;
}

std::vector<Index> leidenCommunities(const Graph& graph, double resolution, std::uint64_t seed,
                                     const Progress& progress) {
    std::vector<Index> of = allIndices(graph.size());
    if (graph.targets.empty())
        return of;
    const std::vector<float> sums = graph.degrees();
    const std::vector<double> degrees(sums.begin(), sums.end());
    const Level level{graph, degrees, resolution / std::reduce(degrees.begin(), degrees.end())};
    Random random(seed);
    // Passes after the second gain little, and are made only where they are cheap.
    const std::size_t passes = std::clamp<std::size_t>(1'000'000 / graph.targets.size(), 2, 10);
    for (std::size_t pass = 0; pass < passes; ++pass) {
        progress.report(double(pass) / double(passes));
        improve(level, of, random, progress);
    }
    return numberedBySize(of);
}

} // namespace driftmap
