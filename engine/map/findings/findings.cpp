#include "engine/map/findings/findings.h"

#include "engine/map/findings/cluster_names.h"

#include <array>
#include <fmt/format.h>
#include <map>

namespace driftmap {

namespace {

template <typename Value>
bool areOneObject(const std::weak_ptr<Value>& one, const std::weak_ptr<Value>& other) {
    return !one.owner_before(other) && !other.owner_before(one);
}

NamedClusters withNames(std::shared_ptr<const Clusters> found, const Dataset& data, const Run& run, const Graph& links,
                        const Progress& progress) {
    std::vector<std::string> names = nameClusters(data, run.data(), links, found->of, progress);
    if (found->lastIsLone)
        names.back() = "No neighbors";
    return {std::move(found), std::move(names)};
}

/// One that is most of its cluster has no name.
NamedClusters finerClustersOf(const Clusters& clusters, const Dataset& data, const Run& run, double resolution,
                              const Progress& progress) {
    constexpr double finerResolution = 8;
    constexpr double largestShareOfCluster = 0.7;
    const std::shared_ptr<const Graph> links = linksOf(run.stages(), progress);
    Graph within;
    std::vector<double> sizes(clusters.count());
    for (std::size_t i = 0; i < links->size(); ++i) {
        for (std::size_t e = links->offsets[i]; e < links->offsets[i + 1]; ++e)
            if (clusters.of[links->targets[e]] == clusters.of[i])
                within.add(links->targets[e], links->weights[e]);
        within.endPoint();
        ++sizes[clusters.of[i]];
    }
    const auto found =
        std::make_shared<Clusters>(clustersOf(within, finerResolution * resolution, run.settings().seed, progress));
    NamedClusters finer = withNames(found, data, run, within, progress);
    std::vector<double> shares(finer.names.size());
    for (std::size_t i = 0; i < found->of.size(); ++i)
        shares[found->of[i]] += 1 / sizes[clusters.of[i]];
    for (std::size_t c = 0; c < shares.size(); ++c)
        if (shares[c] > largestShareOfCluster || (found->lastIsLone && c + 1 == shares.size()))
            finer.names[c].clear();
    return finer;
}

} // namespace

bool Basis::hasClustersOf(const Basis& other) const {
    return areOneObject(links, other.links) && seed == other.seed && resolution == other.resolution;
}

bool Basis::hasLayoutOf(const Basis& other) const {
    return areOneObject(layout, other.layout);
}

bool Findings::has(Finding finding) const {
    const std::array<const void*, 6> parts{leiden.get(), clusters.get(),      grouping.get(),
                                           errors.get(), finerClusters.get(), seeds.get()};
    return parts[std::size_t(finding)] != nullptr;
}

std::optional<Finding> Findings::firstLacking(Finding wanted) const {
    if (has(wanted))
        return std::nullopt;
    if (wanted == Finding::Leiden)
        return wanted;
    const Finding needed = needsLayout(wanted)                ? Finding::Groups
                           : wanted == Finding::FinerClusters ? Finding::Clusters
                                                              : Finding::Leiden;
    return firstLacking(needed).value_or(wanted);
}

Findings Findings::holdingFor(const Basis& now) const {
    Findings kept = basis.hasClustersOf(now) ? *this : Findings();
    if (!basis.hasLayoutOf(now)) {
        kept.errors.reset();
        kept.seeds.reset();
    }
    kept.basis = now;
    return kept;
}

void Findings::add(const Findings& more) {
    const Findings valid = more.holdingFor(basis);
    const auto fill = [&](auto Findings::*part) { this->*part = this->*part ? this->*part : valid.*part; };
    fill(&Findings::leiden);
    fill(&Findings::clusters);
    fill(&Findings::finerClusters);
    fill(&Findings::grouping);
    fill(&Findings::errors);
    fill(&Findings::seeds);
}

void Findings::find(Finding wanted, const Dataset& data, const Run& run, const Progress& progress) {
    const Stages& stages = run.stages();
    if (needsLayout(wanted))
        stages.requireOneMap("Checking where the points lie");
    while (const std::optional<Finding> next = firstLacking(wanted)) {
        switch (*next) {
        case Finding::Leiden:
            progress.stage("Clustering");
            leiden = std::make_shared<Clusters>(
                clustersOf(*linksOf(stages, progress), basis.resolution, basis.seed, progress));
            break;
        case Finding::Clusters:
            progress.stage("Naming the clusters");
            clusters =
                std::make_shared<NamedClusters>(withNames(leiden, data, run, *linksOf(stages, progress), progress));
            break;
        case Finding::Groups:
            grouping = std::make_shared<Grouping>(findGroups(stages, basis.resolution, basis.seed, progress, leiden));
            break;
        case Finding::Errors:
            errors = std::make_shared<MapErrors>(findMapErrors(stages, *grouping, run.layout(), basis.seed, progress));
            break;
        case Finding::FinerClusters:
            finerClusters = std::make_shared<NamedClusters>(
                finerClustersOf(*leiden, data, run, basis.resolution, progress.quiet()));
            break;
        case Finding::Seeds:
            seeds = std::make_shared<OtherSeeds>(runOtherSeeds(run, *grouping, progress));
            break;
        }
    }
}

std::vector<std::string> Annotations::clusterTitles(const Dataset& data) const {
    const std::size_t count = clusters->names.size();
    std::vector<std::size_t> sizes(count);
    std::map<std::pair<Index, Index>, std::size_t> overlaps;
    for (std::size_t i = 0; labels && i < data.points(); ++i) {
        ++sizes[clusters->of(i)];
        if (const Index label = labels->of[data.rows[i]]; label != Labeling::none)
            ++overlaps[{clusters->of(i), label}];
    }
    std::vector<Index> usual(count, Labeling::none);
    std::vector<std::size_t> clustersWithLabel(labels ? labels->classes.size() : 0);
    for (const auto& [pair, rows] : overlaps) {
        const auto [cluster, label] = pair;
        if (10 * rows >= 9 * sizes[cluster]) {
            usual[cluster] = label;
            ++clustersWithLabel[label];
        }
    }
    std::vector<std::string> titles;
    for (std::size_t c = 0; c < count; ++c) {
        std::string name = clusters->names[c];
        if (usual[c] != Labeling::none)
            name = labels->classes[usual[c]].name + (clustersWithLabel[usual[c]] > 1 ? ": " + name : "");
        titles.push_back(fmt::format("{} · {}", c + 1, name));
    }
    return titles;
}

} // namespace driftmap
