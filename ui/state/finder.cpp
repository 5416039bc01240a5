#include "ui/state/finder.h"

namespace driftmap {

Finder::Finder(Session& session) : session_(session) {
    connect(&session, &Session::opened, this, [this] { wanted_ = {Finding::Groups}; });
    connect(&session, &Session::ticked, this, &Finder::followMap);
}

std::optional<Finding> Finder::nextFinding() const {
    const Map& map = *session_.map();
    const bool rests = map.activity != Activity::Running;
    for (const Finding finding : wanted_)
        if (const std::optional<Finding> next = map.findings.firstLacking(finding);
            map.run && next && (rests || !Findings::needsLayout(*next)))
            return next;
    return std::nullopt;
}

void Finder::followMap() {
    const std::shared_ptr<const Map> map = session_.map();
    const Findings& known = map->findings;
    const bool sameClusters = basis_.hasClustersOf(known.basis);
    if (started_ && !job_.busy()) {
        std::erase_if(wanted_, [&](Finding finding) { return known.firstLacking(finding) == started_; });
        started_.reset();
        emit gaveUp();
    }
    if (!sameClusters)
        want(Finding::Groups);
    if (known.clusters)
        want(Finding::Clusters);
    for (const Finding once : {Finding::FinerClusters, Finding::Seeds})
        if (known.has(once))
            wanted_.erase(once);

    const std::optional<Finding> next = nextFinding();
    if (next == started_ && sameClusters && (!next || !Findings::needsLayout(*next) || basis_.hasLayoutOf(known.basis)))
        return;
    job_.cancel();
    started_ = next;
    basis_ = known.basis;
    if (!next)
        return;
    const auto work = [map, finding = *next](const Progress& progress) {
        Map found = *map;
        found.find(finding, progress);
        return found.findings;
    };
    job_.start(work, [this](const Findings& found) {
        started_.reset();
        session_.advance([&found](Map& present) { present.findings.add(found); });
        followMap();
    });
}

} // namespace driftmap
