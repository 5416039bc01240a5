#include "engine/embedding/init/start.h"

#include "engine/base/core/statistics.h"
#include "engine/embedding/init/eigenmap.h"
#include "engine/embedding/init/packing.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

std::vector<double> distancesFrom(const Layout& layout, std::span<const float> position) {
    std::vector<double> lengths(layout.size());
    parallelEach(layout.size(), [&](std::size_t i) {
        for (int d = 0; d < layout.dimensions(); ++d)
            lengths[i] += std::pow(double(layout.axis(d)[i]) - position[d], 2);
        lengths[i] = std::sqrt(lengths[i]);
    });
    return lengths;
}

/// Centers and scales to a radius of 1, after pulling in the points that lie far outside the rest.
void standardize(Layout& layout) {
    const std::vector<std::size_t> sample = spreadRows(layout.size(), 20'000);
    std::vector<float> middle;
    for (int d = 0; d < layout.dimensions(); ++d) {
        std::vector<float> values(sample.size());
        std::ranges::transform(sample, values.begin(), [&](std::size_t i) { return layout.axis(d)[i]; });
        middle.push_back(quantile(values, 0.5));
    }
    const std::vector<double> lengths = distancesFrom(layout, middle);
    std::vector<double> positive(sample.size());
    std::ranges::transform(sample, positive.begin(), [&](std::size_t i) { return lengths[i]; });
    std::erase(positive, 0.0);
    const double reach = positive.empty() ? 1 : 3 * quantile(positive, positive.size() < 20 ? 0.5 : 0.9);
    parallelEach(layout.size(), [&](std::size_t i) {
        for (int d = 0; d < layout.dimensions(); ++d)
            layout.axis(d)[i] = static_cast<float>((layout.axis(d)[i] - middle[d]) / std::max(reach, lengths[i]));
    });
    layout.center();
    // Where a few points make all the radius, as beside a huge outlier, a radius of 1 would put them out of reach.
    if (const double radius = layout.radius(); radius > 0 && 10 * positive.size() > sample.size())
        layout.scale(1 / radius);
}

/// Separates coinciding points, which feel no force from each other, and lifts the layout out of any line or plane.
Layout finished(Layout layout, std::uint64_t seed) {
    standardize(layout);
    Random random(seed, 2);
    for (float& value : layout.values())
        value += static_cast<float>(2e-3 * (random.uniform() - 0.5));
    return layout;
}

Graph subgraph(const Graph& graph, std::span<const Index> members, std::vector<Index>& local,
               const Progress& progress) {
    for (Index at = 0; at < members.size(); ++at)
        local[members[at]] = at;
    Graph part;
    const std::size_t edges = std::transform_reduce(members.begin(), members.end(), std::size_t{0}, std::plus(),
                                                    [&](Index i) { return graph.edgeCount(i); });
    part.targets.reserve(edges);
    part.weights.reserve(edges);
    for (const Index i : members) {
        progress.check();
        for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
            part.add(local[graph.targets[e]], graph.weights[e]);
        part.endPoint();
    }
    return part;
}

} // namespace

Layout randomStart(std::size_t points, int dimensions, std::uint64_t seed) {
    Layout layout(points, dimensions);
    std::ranges::generate(layout.values(), [random = Random(seed, 3)]() mutable { return random.normal(); });
    return finished(std::move(layout), seed);
}

Layout givenStart(Layout layout, std::uint64_t seed) {
    return finished(std::move(layout), seed);
}

Layout componentStart(const Matrix& components, int dimensions, std::uint64_t seed, bool ofDistances) {
    Layout layout(components.rows(), dimensions);
    for (int d = 0; d < dimensions && std::size_t(d) < components.columns(); ++d) {
        double squares = 1e-30;
        for (std::size_t i = 0; i < layout.size() && ofDistances; ++i)
            squares += std::pow(components(i, std::size_t(d)), 2);
        const auto factor = static_cast<float>(ofDistances ? std::pow(squares, -0.25) : 1);
        for (std::size_t i = 0; i < layout.size(); ++i)
            layout.axis(d)[i] = factor * components(i, std::size_t(d));
    }
    return finished(std::move(layout), seed);
}

Layout spectralStart(const Graph& graph, const Layout& guide, std::uint64_t seed, Notes& notes,
                     const Progress& progress, int maxRestarts) {
    const auto smallestSolved = std::size_t(std::max(16, 2 * guide.dimensions() + 6));
    const std::vector<std::vector<Index>> components = graph.components(progress);
    if (components.size() > mostPacked && 2 * components[0].size() < graph.size()) {
        notes.push_back(
            fmt::format("The graph falls into {}, so the points start from PCA.", counted(components.size(), "part")));
        return guide;
    }
    std::vector<Index> local(graph.size());
    std::vector<Layout> shapes;
    std::vector<float> radii;
    Layout wished(components.size(), guide.dimensions());
    std::size_t unsolved = 0;
    double done = 0;
    for (const std::vector<Index>& members : components) {
        const double share = double(members.size()) / double(graph.size());
        Layout shape = guide.select(members);
        wished.set(shapes.size(), shape.centroid());
        standardize(shape);
        if (members.size() >= smallestSolved) {
            progress.report(done);
            const Graph part = subgraph(graph, members, local, progress);
            if (std::optional<Layout> solved = eigenmap(part, shape, maxRestarts, progress.part(done, done + share))) {
                standardize(*solved);
                shape = aligned(*solved, shape);
            } else {
                unsolved += members.size();
            }
        }
        const double reach =
            std::max(1.0, std::ranges::max(distancesFrom(shape, std::vector<float>(std::size_t(shape.dimensions())))));
        radii.push_back(static_cast<float>(std::sqrt(share)));
        shape.scale(0.9 * radii.back() / reach);
        shapes.push_back(std::move(shape));
        done += share;
    }
    if (unsolved > 0)
        notes.push_back(
            fmt::format("The spectral start cannot converge within its iteration cap, so {} start from PCA instead.",
                        counted(unsolved, "point")));

    wished.scale(0.7); // closer than they fit, so that the discs end up touching
    const Layout centers = packDiscs(radii, wished);
    Layout layout(graph.size(), guide.dimensions());
    for (std::size_t c = 0; c < components.size(); ++c)
        for (int d = 0; d < layout.dimensions(); ++d)
            for (std::size_t i = 0; i < components[c].size(); ++i)
                layout.axis(d)[components[c][i]] = centers.axis(d)[c] + shapes[c].axis(d)[i];
    return finished(std::move(layout), seed);
}

} // namespace driftmap
