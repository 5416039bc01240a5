#include "engine/map/trust/grouping.h"

#include "engine/base/core/parallel.h"
#include "engine/base/core/text.h"
#include "engine/embedding/plan/tuning.h"
#include "engine/map/trust/leiden.h"
#include "engine/map/trust/separation.h"

namespace driftmap {
namespace {

/// Sets of parts that grow by merging.
class Unions {
public:
    explicit Unions(std::size_t parts) : parents_(allIndices(parts)) {}

    Index root(Index part) {
        while (parents_[part] != part)
            part = parents_[part] = parents_[parents_[part]];
        return part;
    }
    void merge(Index one, Index other) { parents_[root(one)] = root(other); }

private:
    std::vector<Index> parents_;
};

/// Rows with many ties fill each other's lists, so their clusters have no links, however near they are.
std::vector<Parts::Contact> unlinkedNeighbors(const Parts& parts, const SeparationTest& test, Index clusters) {
    std::vector<std::vector<Index>> nearest(clusters);
    parallelFor(clusters, 1, [&](std::size_t part, std::size_t) {
        nearest[part] = test.nearestParts(Index(part), tuning::unlinkedPartsTested);
    });
    std::vector<Parts::Contact> pairs;
    for (std::size_t rank = 0; rank < tuning::unlinkedPartsTested; ++rank)
        for (Index part = 0; part < clusters; ++part)
            if (rank < nearest[part].size() && nearest[part][rank] < clusters &&
                !parts.links[part].contains(nearest[part][rank]))
                pairs.push_back({part, nearest[part][rank], 0});
    return pairs;
}

/// For each point, the first cluster of its group.
std::vector<Index> joinClusters(const Stages& stages, const Graph& links, const Clusters& clusters, std::uint64_t seed,
                                bool& bridgesSteps, const Progress& progress) {
    const Parts parts(clusters.of, links, seed);
    const SeparationTest test(stages, parts, progress.quiet());
    std::vector<Parts::Contact> contacts = parts.contacts();
    if (test.hasSteps())
        std::ranges::copy(unlinkedNeighbors(parts, test, Index(parts.count() - (clusters.lastIsLone ? 1 : 0))),
                          std::back_inserter(contacts));

    // Pairs that have been joined through others need no test, so the tests go in small batches.
    constexpr std::size_t batchSize = 16;
    Unions unions(parts.count());
    std::vector<char> attached(parts.count());
    for (std::size_t next = 0; next < contacts.size();) {
        progress.report(double(next) / double(contacts.size()));
        std::vector<Parts::Contact> batch;
        for (; next < contacts.size() && batch.size() < batchSize; ++next)
            if (const auto [first, second, shared] = contacts[next];
                unions.root(first) != unions.root(second) && (test.hasSteps() || parts.touch(first, second)))
                batch.push_back(contacts[next]);
        std::vector<Separation> found(batch.size());
        parallelFor(
            batch.size(), 1,
            [&](std::size_t b, std::size_t) { found[b] = test.between(batch[b].first, batch[b].second); },
            progress.quiet());
        for (std::size_t b = 0; b < batch.size(); ++b) {
            const auto [first, second, shared] = batch[b];
            if (!found[b].joins(parts.touch(first, second)) || unions.root(first) == unions.root(second))
                continue;
            // No dip can be seen beside a handful of rows, so they join one neighbor and are no bridge to another.
            const Index smaller = parts.size(first) < parts.size(second) ? first : second;
            if (parts.size(smaller) < tuning::smallestBridge && std::exchange(attached[smaller], 1) != 0)
                continue;
            unions.merge(first, second);
            bridgesSteps |= found[b].step >= tuning::bridgingStep;
        }
    }
    std::vector<Index> roots(clusters.of.size());
    std::ranges::transform(clusters.of, roots.begin(), [&](Index cluster) { return unions.root(cluster); });
    return roots;
}

/// Numbers the groups by size, and leaves out the points without a link.
std::vector<Index> numberedGroups(std::span<const Index> roots, const Graph& links) {
    std::vector<Index> groupOf = numberedBySize(roots);
    if (gatherLonePoints(links, groupOf))
        std::ranges::replace(groupOf, Index{std::ranges::max(groupOf)}, Grouping::none);
    return groupOf;
}

} // namespace

std::vector<std::size_t> Grouping::sizes() const {
    std::vector<std::size_t> found;
    for (const Index group : groupOf) {
        if (group == none)
            continue;
        found.resize(std::max<std::size_t>(found.size(), group + 1));
        ++found[group];
    }
    return found;
}

std::string Grouping::summary() const {
    const std::vector<std::size_t> all = sizes();
    const auto lone = std::size_t(std::ranges::count(groupOf, none));
    const std::string besides = lone > 0 ? ", and " + grouped(lone) + " without a link" : "";
    if (kind != DataKind::Table)
        return (all.size() == 1 ? "One connected part" : grouped(all.size()) + " unconnected parts") + besides +
               (kind == DataKind::Graph ? ". A network has" : ". Given distances have") +
               " no density, so gaps within a part are not tested";
    if (all.size() == 1 && groupOf.size() < tuning::fewestRowsForDip)
        return "No clear gap, but too few rows to see a slight one" + besides;
    if (all.size() == 1)
        return (bridgesSteps ? "One connected cloud: its only gaps are single steps of a category or count"
                             : "One connected cloud: its clusters are cuts, not gaps") +
               besides;
    std::string text = grouped(all.size()) + " separate groups";
    if (manyDuplicates)
        text += ", but the many duplicate rows may feign gaps";
    else if (const double share = double(all.at(0)) / double(groupOf.size()); share > 0.6 && all.size() > 2)
        text += ", of which one holds " + std::to_string(int(100 * share)) + "% of the rows";
    return text + besides;
}

std::vector<Index> groupsOfParts(std::span<const Index> groupOf, std::span<const Index> partOf) {
    std::vector<std::map<Index, std::size_t>> votes(std::ranges::max(partOf) + 1);
    for (std::size_t i = 0; i < partOf.size(); ++i)
        ++votes[partOf[i]][groupOf[i]];
    std::vector<Index> winners;
    for (const auto& own : votes)
        winners.push_back(own.empty() ? Grouping::none : std::ranges::max_element(own, {}, [](const auto& vote) {
                                                             return vote.second;
                                                         })->first);
    return winners;
}

Grouping findGroups(const Stages& stages, double resolution, std::uint64_t seed, const Progress& progress,
                    std::shared_ptr<const Clusters> leiden) {
    progress.stage("Looking for separate groups");
    const std::shared_ptr<const Graph> links = linksOf(stages, progress);
    if (!leiden)
        leiden = std::make_shared<Clusters>(clustersOf(*links, resolution, seed, progress.part(0, 0.1)));
    Grouping grouping{stages.data()->kind(), {}, leiden, {}};
    grouping.manyDuplicates =
        stages.neighbors() && !tellsCopies(stages) && 3 * stages.neighbors()->duplicates > links->size();
    std::vector<Index> roots;
    if (hasDensity(stages)) {
        Clusters usual = resolution == 1 ? *leiden : clustersOf(*links, 1, seed, progress.part(0.1, 0.2));
        usual.lastIsLone = gatherLonePoints(*links, usual.of); // which saved clusters do not say
        roots = joinClusters(stages, *links, usual, seed, grouping.bridgesSteps, progress.part(0.2, 0.6));
    } else {
        roots = links->roots();
    }
    grouping.groupOf = numberedGroups(roots, *links);
    // What was joined across a step is an island all the same, if no link crosses that.
    std::vector<Index> pieces = grouping.bridgesSteps ? links->roots() : std::vector<Index>(roots.size());
    std::map<std::pair<Index, Index>, Index> firsts;
    for (Index i = 0; i < pieces.size(); ++i)
        pieces[i] = firsts.try_emplace({pieces[i], roots[i]}, i).first->second;
    grouping.islands = findIslands(*stages.data(), numberedGroups(pieces, *links), progress.quiet());
    const std::vector<double> stabilities = stabilityOf(*leiden, *links, resolution, seed, progress.part(0.6, 1));
    for (const Index group : groupsOfParts(grouping.groupOf, leiden->of))
        grouping.clusters.push_back({group, stabilities[grouping.clusters.size()]});
    return grouping;
}

} // namespace driftmap
