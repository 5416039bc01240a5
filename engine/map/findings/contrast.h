// What most sets some points apart from the rest.
#pragma once

#include "engine/map/findings/variables.h"

#include <array>

namespace driftmap {

struct Contrast {
    static constexpr std::size_t bins = 16;

    Variable variable;
    double inside =
        0; ///< the two means, in the file's units and without its gaps. For a category or a word, its shares
    double outside = 0;
    double effect = 0;                               ///< their difference after any scaling, in standard deviations
    std::array<std::array<float, bins>, 2> shares{}; ///< the two histograms over one range, outside first
};

/// Compares the selected points with those of `reference` that are not selected, or with all others if that is empty.
/// Categories and words count where they are commoner inside. The column by which the points were `chosen` is left out.
/// The strongest first.
std::vector<Contrast> contrastsOf(const Variables& variables, const std::vector<bool>& selected,
                                  const std::vector<bool>& reference, std::size_t most, const ValueKey& chosen = {},
                                  const Progress& progress = {});

} // namespace driftmap
