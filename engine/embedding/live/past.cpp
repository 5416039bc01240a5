#include "engine/embedding/live/past.h"

#include <utility>

namespace driftmap {

void Past::add(Snapshot snapshot, std::size_t budget) {
    constexpr std::size_t mostSnapshots = 1000; // more than a timeline has pixels to tell apart
    const int now = snapshot.epoch;
    if (!snapshots_.empty() && snapshots_.back()->epoch == now)
        snapshots_.pop_back();
    snapshots_.push_back(std::make_shared<Snapshot>(std::move(snapshot)));
    while (snapshots_.size() > 2 && (snapshots_.size() > mostSnapshots || bytes() > budget)) {
        const auto loss = [&](std::size_t m) {
            return (snapshots_[m + 1]->epoch - snapshots_[m - 1]->epoch) / (1.5 * now - snapshots_[m]->epoch);
        };
        std::size_t dropped = 1;
        for (std::size_t m = 2; m + 1 < snapshots_.size(); ++m)
            dropped = loss(m) < loss(dropped) ? m : dropped;
        snapshots_.erase(snapshots_.begin() + std::ptrdiff_t(dropped));
    }
}

std::shared_ptr<const Snapshot> Past::at(int epoch) const {
    const auto after = std::ranges::upper_bound(snapshots_, epoch, {}, &Snapshot::epoch);
    return snapshots_.empty() ? nullptr : *(after == snapshots_.begin() ? after : after - 1);
}

std::size_t Past::bytes() const {
    if (snapshots_.empty())
        return 0;
    std::size_t total = 0;
    std::map<const void*, std::size_t> parts; // of the models, each once
    const ForceModel* counted = nullptr;
    for (const std::shared_ptr<const Snapshot>& snapshot : snapshots_) {
        total += sizeof(Snapshot) + sizeof(Layout) + snapshot->layout->values().size_bytes();
        if (std::exchange(counted, snapshot->model.get()) != snapshot->model.get())
            parts.merge(snapshot->model->memory());
    }
    for (const auto& [part, size] : snapshots_.back()->model->memory())
        parts.erase(part);
    for (const auto& [part, size] : parts)
        total += size;
    return total;
}

} // namespace driftmap
