#include "engine/map/interpret/pair_distances.h"

#include "engine/base/core/limits.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/words.h"
#include "engine/map/interpret/graph_builder.h"
#include "engine/map/interpret/names.h"
#include "engine/map/interpret/square.h"

#include <cmath>
#include <fmt/format.h>
#include <queue>

namespace driftmap {

namespace {

constexpr std::size_t widestPairList = 7;

/// By its name, or as the third of mash's five columns, whose last is a fraction such as 456/1000.
std::optional<std::size_t> namedDistanceColumn(const EdgeSample& sample) {
    if (sample.columns.size() > widestPairList || std::ranges::any_of(sample.names, isWeightName))
        return std::nullopt;
    if (const auto named = std::ranges::find_if(sample.names, isDistanceName); named != sample.names.end())
        return std::size_t(named - sample.names.begin());
    const auto isFraction = [](std::string_view cell) {
        const std::size_t slash = cell.find('/');
        return slash != std::string_view::npos && parseCount(cell.substr(0, slash)) &&
               parseCount(cell.substr(slash + 1));
    };
    if (sample.names.empty() && sample.columns.size() == 5 && std::ranges::all_of(sample.columns[4], isFraction))
        return 2;
    return std::nullopt;
}

/// As in a melted matrix of distances: zero from each point to itself, and hardly anywhere else.
bool isZeroOnlyToItself(const EdgeSample& sample, const EdgeEnds& ends, std::size_t column) {
    const std::vector<std::string>& from = sample.columns[ends.from];
    const std::vector<std::string>& to = sample.columns[ends.to];
    const std::size_t rows = std::min({from.size(), to.size(), sample.columns[column].size()});
    std::size_t loops = 0;
    std::size_t otherZeros = 0;
    for (std::size_t i = 0; i < rows; ++i) {
        const double value = parseNumber(sample.columns[column][i]).value_or(-1);
        if (value < 0 || (from[i] == to[i] && value != 0))
            return false;
        loops += from[i] == to[i] ? 1 : 0;
        otherZeros += from[i] != to[i] && value == 0 ? 1 : 0;
    }
    return loops >= 4 && loops >= std::set(from.begin(), from.end()).size() && 20 * otherZeros < rows;
}

std::optional<std::size_t> sniffDistanceColumn(const EdgeSample& sample, const EdgeEnds& ends,
                                               const ReadOptions& options) {
    std::optional<std::size_t> column = namedDistanceColumn(sample);
    if (column == ends.from || column == ends.to)
        column.reset();
    const std::size_t next = std::max(ends.from, ends.to) + 1;
    if (options.input == Input::Distances) {
        Notes unused;
        if (!column || !options.weight.empty())
            column = guessWeight(sample, ends, options, unused);
        if (!column && next >= sample.columns.size())
            throw InputError("distances need a square matrix, or two names and a number on each line.");
        return column.value_or(next);
    }
    if (options.input != Input::Auto || !options.weight.empty())
        return std::nullopt;
    const bool weighs = next < sample.names.size() && isNamedLike(sample.names[next], "weight*|count*|strength|flow*");
    if (!column && !weighs && next + 1 == sample.columns.size() && isZeroOnlyToItself(sample, ends, next))
        return next;
    return column;
}

/// Dijkstra's. A point that no path reaches is infinitely far.
std::vector<double> pathLengths(const Graph& lists, Index start) {
    using Reached = std::pair<double, Index>;
    std::vector<double> lengths(lists.size(), INFINITY);
    std::priority_queue<Reached, std::vector<Reached>, std::greater<>> queue;
    lengths[start] = 0;
    for (queue.emplace(0, start); !queue.empty();) {
        const auto [length, point] = queue.top();
        queue.pop();
        for (std::size_t e = lists.offsets[point]; length == lengths[point] && e < lists.offsets[point + 1]; ++e) {
            if (const double longer = length + lists.weights[e]; longer < lengths[lists.targets[e]]) {
                lengths[lists.targets[e]] = longer;
                queue.emplace(longer, lists.targets[e]);
            }
        }
    }
    return lengths;
}

} // namespace

bool isDistanceName(std::string_view name) {
    return isNamedLike(name, "distance*|* distance*|dist|dist *|* dist|dists|*dissimilarity*|divergence|* divergence|"
                             "rmsd|bray curtis|braycurtis|*unifrac|euclidean|hamming|fst|distanz|distancia");
}

std::optional<EdgeEnds> guessPairEnds(const EdgeSample& sample) {
    const std::optional<std::size_t> distances = namedDistanceColumn(sample);
    for (std::size_t b = 1; distances && b < std::min<std::size_t>(*distances, 3); ++b) {
        const std::size_t a = b - 1;
        const std::set<std::string_view> starts(sample.columns[a].begin(), sample.columns[a].end());
        const std::set<std::string_view> stops(sample.columns[b].begin(), sample.columns[b].end());
        const auto shared =
            std::size_t(std::ranges::count_if(starts, [&](std::string_view name) { return stops.contains(name); }));
        const bool neighbors = isNamedLike(sample.nameOf(b), "*neighbo*|nn|nn *");
        const bool alike = !sample.names.empty() && (wordsOf(sample.names[a]) == wordsOf(sample.names[b]) ||
                                                     nameEnds(sample.names[a], sample.names[b]));
        // Numbers that overlap may be any two measurements.
        const bool numbers =
            std::ranges::all_of(starts, [](std::string_view name) { return parseNumber(name).has_value(); });
        const bool counts =
            std::ranges::all_of(starts, [](std::string_view name) { return parseCount(name).has_value(); });
        if (std::max(starts.size(), stops.size()) >= 4 && starts.size() < sample.columns[a].size() &&
            (!numbers || (counts && (neighbors || alike))) &&
            (2 * shared >= std::min(starts.size(), stops.size()) || (neighbors && shared > 0)))
            return EdgeEnds{a, b, fmt::format("columns {} and {} name pairs", sample.nameOf(a), sample.nameOf(b))};
    }
    return std::nullopt;
}

std::optional<std::size_t> decidedDistanceColumn(const EdgeSample& sample, const EdgeEnds& ends,
                                                 const ReadOptions& options) {
    if (std::max(ends.from, ends.to) >= sample.columns.size())
        return std::nullopt;
    const std::size_t number = options.plan.decideCount("distance-column", sample.columns.size(), [&] {
        const std::optional<std::size_t> column = sniffDistanceColumn(sample, ends, options);
        return column ? *column + 1 : 0;
    });
    return number > 0 ? std::optional(number - 1) : std::nullopt;
}

Index PairDistances::point(const std::string& name) {
    const auto [found, added] = numbers_.try_emplace(name, Index(names_.size()));
    if (added) {
        requireShape(names_.size() + 1, 0, {});
        names_.push_back(name);
    }
    return found->second;
}

void PairDistances::add(const std::string& from, const std::string& to, double distance) {
    const Index a = point(from);
    const Index b = point(to);
    if (a != b && std::isfinite(distance))
        pairs_.push_back({std::min(a, b), std::max(a, b), Coding().encode(distance)});
}

bool PairDistances::mergeRepeats() {
    const auto endsOf = [](const Edge& pair) { return std::pair(pair.from, pair.to); };
    std::ranges::stable_sort(pairs_, {}, endsOf);
    bool differ = false;
    std::size_t kept = 0;
    for (std::size_t begin = 0, end = 0; begin < pairs_.size(); begin = end) {
        double sum = 0;
        for (; end < pairs_.size() && endsOf(pairs_[end]) == endsOf(pairs_[begin]); ++end) {
            sum += pairs_[end].weight;
            differ |= std::abs(pairs_[end].weight - pairs_[begin].weight) > 1e-4 * pairs_[begin].weight;
        }
        pairs_[kept++] = {pairs_[begin].from, pairs_[begin].to, sum / double(end - begin)};
    }
    pairs_.resize(kept);
    return differ;
}

Graph PairDistances::neighborLists() const {
    return collectLists(names_.size(), [this](const auto& add) {
        for (const Edge& pair : pairs_) {
            add(pair.from, pair.to, float(pair.weight));
            add(pair.to, pair.from, float(pair.weight));
        }
    });
}

Table PairDistances::matrix(const Progress& progress) const {
    const std::size_t n = names_.size();
    requireDense(n, n, {});
    const Graph lists = neighborLists();
    Matrix distances(n, n);
    const auto fillRow = [&](std::size_t i, std::size_t) {
        distances(i, i) = 0;
        if (lists.edgeCount(i) + 1 < n)
            std::ranges::transform(pathLengths(lists, Index(i)), distances.row(i),
                                   [](double length) { return std::isinf(length) ? -1.0F : Coding().encode(length); });
        for (std::size_t e = lists.offsets[i]; e < lists.offsets[i + 1]; ++e)
            distances(i, lists.targets[e]) = lists.weights[e];
    };
    parallelFor(n, 1, fillRow, progress);
    const float unconnected = 2 * *std::max_element(distances.row(0), distances.row(0) + n * n);
    std::replace(distances.row(0), distances.row(0) + n * n, -1.0F, unconnected);
    Table table = tableOfSquare(std::move(distances), names_);
    takeSquareAsDistances(table);
    return table;
}

/// A pair weighs exp(−d / s), where s is the mean distance from its two points to their listed neighbors.
Table PairDistances::network(const std::string& format) const {
    const Graph lists = neighborLists();
    const std::vector<float> sums = lists.degrees();
    GraphBuilder graph({});
    for (const std::string& name : names_)
        graph.node(name);
    for (const Edge& pair : pairs_) {
        const double scale =
            (double(sums[pair.from]) + sums[pair.to]) / double(lists.edgeCount(pair.from) + lists.edgeCount(pair.to));
        graph.addEdge(pair.from, pair.to, scale > 0 ? std::exp(-pair.weight / scale) : 1);
    }
    return graph.finish(format);
}

Table PairDistances::finish(const std::string& format, const std::string& column, const Progress& progress) {
    const bool differ = mergeRepeats();
    if (pairs_.empty())
        throw InputError("it gives no distance between two different points.");
    constexpr std::size_t mostCompleted = 5000;
    constexpr double mostPathSteps = 2e9;
    const std::size_t n = names_.size();
    const std::size_t absent = n * (n - 1) / 2 - pairs_.size();
    const double pathSteps = double(std::min(n, 2 * absent)) * double(pairs_.size());
    const bool completes = absent == 0 || (n <= mostCompleted && pathSteps <= mostPathSteps);

    Table table = completes ? matrix(progress) : network(format);
    std::string text = fmt::format("Read column {} as distances, one pair to a line.", column);
    if (differ)
        text += " A pair that is listed with different distances has their mean.";
    if (!completes)
        text += " Too many pairs are absent to fill in, so the listed ones form a network in which the nearest attract "
                "most.";
    else if (absent > 0)
        text += fmt::format(" For {} without one, took the shortest path, or twice the longest where there is none.",
                            counted(absent, "pair"));
    table.notes.push_back(
        {text,
         {{"input", "graph", "reads the pairs as a network's edges"}, {"input", "table", "makes each line a point"}}});
    if (completes)
        table.detected.insert(table.detected.begin(), {"format", format});
    table.detected.emplace_back("weight", column);
    return table;
}

} // namespace driftmap
