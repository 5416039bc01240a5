// The features that most set some points apart from the rest.
#pragma once

#include "engine/dataset/dataset.h"

namespace driftmap {

struct Contrast {
    std::string feature;
    double inside = 0; ///< the two means, in the file's units
    double outside = 0;
    double effect = 0; ///< their difference, in standard deviations
};

/// The strongest first. Empty if there are no features, or no points on one side.
std::vector<Contrast> contrastsOf(const Dataset& data, const std::vector<bool>& selected, std::size_t most,
                                  const Progress& progress = {});

} // namespace driftmap
