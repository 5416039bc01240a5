#include "engine/embedding/optimize/optimizer_state.h"

#include <utility>

namespace driftmap {

Motion Motion::select(std::span<const Index> order) const {
    const auto of = [order](const std::shared_ptr<const Layout>& layout) {
        return layout ? std::make_shared<const Layout>(layout->select(order)) : nullptr;
    };
    return {of(positions), of(velocities), of(gains), of(basis)};
}

OptimizerState OptimizerState::atRest(Layout layout) {
    auto zeros = std::make_shared<Layout>(layout.size(), layout.dimensions());
    return OptimizerState(Motion{std::make_shared<Layout>(std::move(layout)), std::move(zeros)});
}

const std::shared_ptr<const Layout>& OptimizerState::positions() const {
    if (!backendState_)
        return motion_.positions;
    std::call_once(backendState_->fetched_,
                   [this] { backendState_->positions_ = std::make_shared<Layout>(backendState_->fetchPositions()); });
    return backendState_->positions_;
}

} // namespace driftmap
