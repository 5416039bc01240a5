// All that has been checked about one map.
#pragma once

#include "engine/map/trust/map_errors.h"
#include "engine/map/trust/other_seeds.h"

namespace driftmap {

/// Any part may be null, and the later ones need the first.
struct Trust {
    std::shared_ptr<const Grouping> grouping{}; ///< of the data, so it outlasts a flip
    std::shared_ptr<const MapErrors> errors{};  ///< these two are of the points as they lie now
    std::shared_ptr<const OtherSeeds> seeds{};

    bool operator==(const Trust&) const = default;
};

} // namespace driftmap
