// All that one epoch hands to the next.
#pragma once

#include "engine/base/core/layout.h"

#include <atomic>
#include <memory>
#include <mutex>

namespace driftmap {

/// The layouts never change, so copies share them.
struct Motion {
    std::shared_ptr<const Layout> positions;
    std::shared_ptr<const Layout> velocities;
    std::shared_ptr<const Layout> gains{}; ///< null while they are all 1
    std::shared_ptr<const Layout>
        basis{}; ///< the positions that the kept tree or Laplacian was built from, if there is one

    Motion select(std::span<const Index> order) const;
};

/// A back end may hold the motion in its own order or memory. It is fetched only when someone asks.
class OptimizerState {
public:
    class BackendState {
    public:
        virtual ~BackendState() = default;
        virtual Layout fetchPositions() const = 0;
        virtual Motion fetchMotion() const = 0;
        /// Whether a fetch has failed, and has given an earlier frame instead.
        mutable std::atomic<bool> isLost = false;
        mutable std::atomic<int> epochsLost = 0; ///< by how many that frame is earlier

    private:
        friend OptimizerState;
        mutable std::once_flag fetched_;
        mutable std::shared_ptr<const Layout> positions_;
    };

    OptimizerState() = default;
    explicit OptimizerState(Motion motion) : motion_(std::move(motion)) {}
    explicit OptimizerState(std::shared_ptr<const BackendState> backendState)
        : backendState_(std::move(backendState)) {}
    static OptimizerState atRest(Layout layout);

    const std::shared_ptr<const Layout>& positions() const;
    Motion motion() const { return backendState_ ? backendState_->fetchMotion() : motion_; }
    bool isLost() const { return backendState_ && backendState_->isLost; }
    /// Null if the motion is held here.
    const BackendState* backendState() const { return backendState_.get(); }

private:
    Motion motion_;
    std::shared_ptr<const BackendState> backendState_;
};

} // namespace driftmap
