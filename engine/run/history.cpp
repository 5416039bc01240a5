#include "engine/run/history.h"

namespace driftmap {

void History::add(Moment moment, std::size_t budget) {
    constexpr std::size_t mostMoments = 1000; // more than a timeline has pixels to tell apart
    const int now = moment.epoch;
    if (!moments_.empty() && moments_.back()->epoch == now)
        moments_.pop_back();
    moments_.push_back(std::make_shared<Moment>(std::move(moment)));
    while (moments_.size() > 2 && (moments_.size() > mostMoments || bytes() > budget)) {
        const auto loss = [&](std::size_t m) {
            return (moments_[m + 1]->epoch - moments_[m - 1]->epoch) / (1.5 * now - moments_[m]->epoch);
        };
        std::size_t dropped = 1;
        for (std::size_t m = 2; m + 1 < moments_.size(); ++m)
            dropped = loss(m) < loss(dropped) ? m : dropped;
        moments_.erase(moments_.begin() + std::ptrdiff_t(dropped));
    }
}

std::shared_ptr<const Moment> History::at(int epoch) const {
    const auto after = std::ranges::upper_bound(moments_, epoch, {}, &Moment::epoch);
    return moments_.empty() ? nullptr : *(after == moments_.begin() ? after : after - 1);
}

std::size_t History::bytes() const {
    std::size_t total = 0;
    for (std::size_t m = 0; m < moments_.size(); ++m) {
        const ForceModel& model = *moments_[m]->model;
        const ForceModel& next = *moments_[std::min(m + 1, moments_.size() - 1)]->model;
        total += moments_[m]->layout->values().size_bytes();
        if (&model != &next)
            total += 16 * model.edges->size();
        if (model.edges != next.edges)
            total += 8 * (model.edges->size() + model.edges->targets.size());
    }
    return total;
}

} // namespace driftmap
