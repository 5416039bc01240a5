// A run at one epoch, with just enough kept to draw it and to measure its forces.
#pragma once

#include "engine/embedding/forces/model.h"

namespace driftmap {

struct Snapshot {
    int epoch = 0;
    std::shared_ptr<const Layout> layout;
    std::shared_ptr<const ForceModel> model;
    Settings settings; ///< as they act
    float exaggeration = 1;
    std::size_t samples = 0; ///< for repulsion that is sampled in blocks
    double rescaled = 1;     ///< as RunState::rescaled
    std::string source{};    ///< the layout's name, if it came with the data or is of earlier data, and is no run's
    /// False if the model is not what the layout was made by: it is of earlier data, or has a map for each time.
    bool measurable = true;

    bool isOfEarlierData() const { return !measurable && !source.empty(); }
};

} // namespace driftmap
