// The features that most set some points apart from the rest.
#pragma once

#include "engine/dataset/dataset.h"
#include <array>

namespace driftmap {

struct Contrast {
    static constexpr std::size_t bins = 16;
    std::string feature;
    double inside = 0; ///< the two means, in the file's units and without its gaps
    double outside = 0;
    double effect = 0;                               ///< their difference after any scaling, in standard deviations
    std::array<std::array<float, bins>, 2> shares{}; ///< the two histograms over one range, outside first
    std::string category{}; ///< if the feature is one of categories. The means are then its shares
};

/// Compares the selected points with those of `reference` that are not selected, or with all others if that is empty.
/// With `genes`, from readGenes, those stand in for the features. The strongest first. Empty if there are no features,
/// or no points on one side.
std::vector<Contrast> contrastsOf(const Dataset& data, const std::vector<bool>& selected,
                                  const std::vector<bool>& reference, std::size_t most, const Table* genes = nullptr,
                                  const Progress& progress = {});

} // namespace driftmap
