#include "engine/map/trust/map_errors.h"

#include "engine/base/core/parallel.h"
#include "engine/base/core/statistics.h"
#include "engine/base/core/text.h"
#include "engine/embedding/neighbors/tree_search.h"
#include "engine/embedding/plan/tuning.h"
#include "engine/embedding/quality/clusters.h"
#include "engine/embedding/quality/evaluator.h"
#include "engine/map/trust/misplaced.h"
#include "engine/map/trust/separation.h"

#include <set>

namespace driftmap {
namespace {

using LinkedPairs = std::vector<std::array<Index, 2>>;
using PairsByParts = std::map<std::pair<Index, Index>, LinkedPairs>;

Bundle bundleOf(const LinkedPairs& pairs) {
    constexpr std::size_t mostDrawn = 60;
    Bundle bundle{pairs.size(), {}};
    for (const std::size_t at : spreadRows(pairs.size(), mostDrawn))
        bundle.pairs.push_back(pairs[at]);
    return bundle;
}

/// Whether the pairs have several points on each side, and so are more than a few strays'.
bool isBroad(const LinkedPairs& pairs) {
    std::array<std::set<Index>, 2> points;
    for (const auto& [i, j] : pairs) {
        points[0].insert(i);
        points[1].insert(j);
    }
    return std::min(points[0].size(), points[1].size()) >= tuning::fewestTouchingPoints;
}

std::vector<Bundle> largestOf(std::vector<Bundle> bundles) {
    std::ranges::stable_sort(bundles, std::greater(), &Bundle::count);
    bundles.resize(std::min(bundles.size(), tuning::mostBundles));
    return bundles;
}

/// Compact pieces of the map: k-means on a sample, and for each point the piece of the nearest in that.
std::vector<Index> mapCells(const Layout& layout, std::uint64_t seed, const Progress& progress) {
    const std::size_t cells =
        std::clamp<std::size_t>(layout.size() / tuning::pointsPerMapCell, 2, tuning::mostMapCells);
    const Layout sample = layout.select(Random(seed, 12).sample(layout.size(), 25 * cells));
    const std::vector<Index> ofSample = kMeans(sample, cells, seed, progress);
    const Buffer<Index> nearest =
        searchTreeForOthers(positionsOf(sample), positionsOf(layout), RowSum::SquaredDifference, 1, progress).indices;
    std::vector<Index> cellOf(nearest.size());
    std::ranges::transform(nearest, cellOf.begin(), [&](Index i) { return ofSample[i]; });
    return cellOf;
}

std::vector<Bundle> findTears(const Stages& stages, const Graph& links, const Grouping& grouping, const Layout& layout,
                              std::uint64_t seed, const Progress& progress) {
    const Parts cells(mapCells(layout, seed, progress.quiet()), links, seed);
    // Without a density to ask, only a cluster counts as one piece of the data.
    const std::vector<Index>& pieceOf = hasDensity(stages) ? grouping.groupOf : grouping.leiden->of;
    PairsByParts crossing;
    for (Index i = 0; i < links.size(); ++i)
        for (const Index j : links.targetsOf(i))
            if (cells.of[i] < cells.of[j] && pieceOf[i] == pieceOf[j])
                crossing[{cells.of[i], cells.of[j]}].push_back({i, j});

    std::vector<const PairsByParts::value_type*> candidates;
    for (const auto& entry : crossing)
        if (entry.second.size() >= tuning::fewestTornLinks && cells.touch(entry.first.first, entry.first.second))
            candidates.push_back(&entry);
    std::ranges::stable_sort(candidates, std::greater(), [](const auto* entry) { return entry->second.size(); });
    const MapGaps gaps(layout, progress.quiet());
    const auto test = hasDensity(stages) ? std::make_unique<SeparationTest>(stages, cells, progress.quiet()) : nullptr;
    std::vector<Bundle> tears(candidates.size());
    const auto examine = [&](std::size_t c) {
        const auto& [ends, pairs] = *candidates[c];
        Bundle bundle = bundleOf(pairs);
        if (isBroad(pairs) && gaps.separate(bundle.pairs) && !(test && test->between(ends.first, ends.second).hasDip()))
            tears[c] = std::move(bundle);
    };
    constexpr std::size_t batchSize = 16;
    const auto found = [&] { return tears.size() - std::size_t(std::ranges::count(tears, 0, &Bundle::count)); };
    for (std::size_t first = 0; first < candidates.size() && found() < tuning::mostBundles; first += batchSize) {
        progress.report(double(first) / double(candidates.size()));
        parallelFor(std::min(batchSize, candidates.size() - first), 1,
                    [&](std::size_t c, std::size_t) { examine(first + c); });
    }
    std::erase_if(tears, [](const Bundle& tear) { return tear.count == 0; });
    return largestOf(std::move(tears));
}

std::vector<Bundle> findFalseContacts(const Graph& links, std::span<const Index> groupOf, const NeighborLists& near) {
    // A point at home has all its links in its own group. The others are strays, or lie between groups in the data too.
    std::vector<bool> atHome(links.size());
    for (std::size_t i = 0; i < links.size(); ++i)
        atHome[i] = groupOf[i] != Grouping::none &&
                    std::ranges::all_of(links.targetsOf(i), [&](Index j) { return groupOf[j] == groupOf[i]; });
    // Only the very nearest count, since the list of a point in a tiny island reaches across any gap.
    const auto nearest = [&near](Index i) { return near.related(i, tuning::fewestTouchingPoints - 1); };
    PairsByParts touching;
    for (Index i = 0; i < links.size(); ++i)
        for (const Index j : nearest(i))
            if (groupOf[i] < groupOf[j] && atHome[i] && atHome[j] && std::ranges::count(nearest(j), i) > 0)
                touching[{groupOf[i], groupOf[j]}].push_back({i, j});
    std::vector<Bundle> contacts;
    for (const auto& [groups, pairs] : touching)
        if (isBroad(pairs))
            contacts.push_back(bundleOf(pairs));
    return largestOf(std::move(contacts));
}

} // namespace

MapGaps::MapGaps(const Layout& layout, const Progress& progress) : layout_(layout) {
    constexpr std::size_t mostSampled = 3000; // so that a gap is one that the eye sees, however many points there are
    sample_ = layout.select(Random(0).sample(layout.size(), mostSampled));
    const NeighborLists near =
        nearestInMap(sample_, allIndices(sample_.size()), std::min<std::size_t>(10, sample_.size() - 1), progress);
    std::vector<float> spacings(sample_.size());
    for (std::size_t i = 0; i < spacings.size(); ++i)
        spacings[i] = near.farthest(i);
    squaredGap_ = float(std::pow(tuning::gapOverSpacing, 2)) * quantile(spacings, 0.5);
}

bool MapGaps::separate(std::span<const std::array<Index, 2>> pairs) const {
    constexpr int stops = 8;
    std::vector<float> squares(sample_.size());
    const auto crossesGap = [&](std::size_t pair) {
        const auto [i, j] = pairs[pair];
        for (int stop = 1; stop < stops && layout_.squaredDistance(i, j) > 4 * squaredGap_; ++stop) {
            std::ranges::fill(squares, 0.0F);
            for (int d = 0; d < layout_.dimensions(); ++d) {
                const float at = std::lerp(layout_.axis(d)[i], layout_.axis(d)[j], float(stop) / stops);
                std::transform(squares.begin(), squares.end(), sample_.axis(d), squares.begin(),
                               [at](float sum, float other) { return sum + (other - at) * (other - at); });
            }
            if (std::ranges::count_if(squares, [this](float square) { return square <= squaredGap_; }) == 0)
                return true;
        }
        return false;
    };
    const std::vector<std::size_t> tried = spreadRows(pairs.size(), 9);
    return 2 * std::size_t(std::ranges::count_if(tried, crossesGap)) > tried.size();
}

std::string MapErrors::summary() const {
    const auto some = [](const std::vector<Bundle>& bundles, const std::string& noun) {
        return bundles.empty()
                   ? "no " + noun
                   : (bundles.size() < tuning::mostBundles ? "" : "at least ") + counted(bundles.size(), noun);
    };
    return some(tears, "tear") + " and " + some(falseContacts, "false contact");
}

MapErrors findMapErrors(const Stages& stages, const Grouping& grouping, const Layout& layout, std::uint64_t seed,
                        const Progress& progress) {
    progress.stage("Checking the map");
    const std::shared_ptr<const Graph> links = linksOf(stages, progress);
    const NeighborLists near = nearestInMap(layout, allIndices(layout.size()),
                                            std::min<std::size_t>(15, layout.size() - 1), progress.part(0, 0.2));
    return {misplacedByPoint(stages, grouping, layout, near, progress.part(0.2, 0.5)),
            findTears(stages, *links, grouping, layout, seed, progress.part(0.5, 1)),
            findFalseContacts(*links, grouping.groupOf, near)};
}

} // namespace driftmap
