// The seam between a run and the hardware: a back end carries out one epoch.
#pragma once

#include "engine/embedding/forces/edge_sampling.h"
#include "engine/embedding/init/component_packing.h"
#include "engine/embedding/optimize/optimizer_state.h"
#include "engine/embedding/optimize/schedule.h"
#include <string>

namespace driftmap {

/// Everything about an epoch but the state that it starts from. The run has made every choice by now.
struct EpochTask {
    const ForceModel& model;
    StepRule rule;
    Epoch epoch;
    const ComponentPacking* packing; ///< to apply to the new positions, or null
};

/// What has passed between the host and a device.
struct DeviceWork {
    std::size_t launches = 0;
    std::size_t bytes = 0;
};

/// Copies of a run share their back end, and may step at the same time.
class Backend {
public:
    virtual ~Backend() = default;

    /// The state one epoch later: attraction, repulsion, c, and the update under `atWeight(task.rule, …)`.
    virtual OptimizerState advance(const OptimizerState& state, const EpochTask& task,
                                   const Progress& progress) const = 0;
    virtual std::string description() const { return "cpu"; }
    virtual DeviceWork work() const { return {}; }
};

} // namespace driftmap
