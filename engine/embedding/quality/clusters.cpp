#include "engine/embedding/quality/clusters.h"

#include <map>

namespace driftmap {

namespace {

struct Clustering {
    std::vector<Index> of;
    std::vector<float> squaredDistances; // each point's squared distance to its center

    explicit Clustering(std::size_t points) : of(points), squaredDistances(points, INFINITY) {}

    /// Moves the points that are nearer to `center` than to their own.
    void offer(const Layout& layout, std::span<const float> center, Index cluster) {
        std::vector<float> squares(of.size());
        for (int d = 0; d < layout.dimensions(); ++d)
            for (std::size_t i = 0; i < of.size(); ++i)
                squares[i] += (layout.axis(d)[i] - center[d]) * (layout.axis(d)[i] - center[d]);
        for (std::size_t i = 0; i < of.size(); ++i) {
            of[i] = squares[i] < squaredDistances[i] ? cluster : of[i];
            squaredDistances[i] = std::min(squares[i], squaredDistances[i]);
        }
    }

    double cost() const { return std::accumulate(squaredDistances.begin(), squaredDistances.end(), 0.0); }
};

Clustering spreadCenters(const Layout& layout, std::size_t clusters, Random& random) {
    Clustering clustering(layout.size());
    clustering.offer(layout, layout.select(std::array{random.below(layout.size())}).values(), 0);
    for (Index cluster = 1; cluster < clusters; ++cluster) {
        std::size_t i = 0;
        for (double left = random.uniform() * clustering.cost();
             i + 1 < layout.size() && (left -= clustering.squaredDistances[i]) > 0;)
            ++i;
        clustering.offer(layout, layout.select(std::array{Index(i)}).values(), cluster);
    }
    return clustering;
}

Clustering recentered(const Layout& layout, const Clustering& before, std::size_t clusters) {
    const auto axes = std::size_t(layout.dimensions());
    std::vector<float> counts(clusters);
    for (const Index cluster : before.of)
        ++counts[cluster];
    std::vector<float> centers(clusters * axes);
    for (std::size_t d = 0; d < axes; ++d)
        for (std::size_t i = 0; i < layout.size(); ++i)
            centers[before.of[i] * axes + d] += layout.axis(int(d))[i] / counts[before.of[i]];
    Clustering after(layout.size());
    for (Index cluster = 0; cluster < clusters; ++cluster)
        if (counts[cluster] > 0)
            after.offer(layout, std::span(centers).subspan(cluster * axes, axes), cluster);
    return after;
}

} // namespace

std::vector<Index> kMeans(const Layout& layout, std::size_t clusters, std::uint64_t seed, const Progress& progress) {
    Random random(seed);
    Clustering best(layout.size());
    for (int start = 0; start < 4; ++start) {
        Clustering clustering = spreadCenters(layout, clusters, random);
        for (double before = INFINITY; clustering.cost() < 0.999 * before;) {
            progress.check();
            before = clustering.cost();
            clustering = recentered(layout, clustering, clusters);
        }
        if (clustering.cost() < best.cost())
            best = std::move(clustering);
    }
    return best.of;
}

double vMeasure(std::span<const Index> classes, std::span<const Index> clusters) {
    const auto entropy = [&](bool ofClasses, bool ofClusters) {
        std::map<std::pair<Index, Index>, double> shares;
        for (std::size_t i = 0; i < classes.size(); ++i)
            shares[{ofClasses ? classes[i] : 0, ofClusters ? clusters[i] : 0}] += 1 / double(classes.size());
        double sum = 0;
        for (const auto& [key, share] : shares)
            sum -= share * std::log(share);
        return sum;
    };
    const double apart = entropy(true, false) + entropy(false, true);
    return apart > 1e-9 ? 2 * (apart - entropy(true, true)) / apart : 1;
}

} // namespace driftmap
