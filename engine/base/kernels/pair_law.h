// The formula by which two points of a map act on each other.
#pragma once

#include "driftmap/settings.h"
#include <cmath>

namespace driftmap {

/// How one pair acts, given its squared distance s.
///
/// The kernel q is 1 / (1 + a sᵇ), exp(−s) or s⁻ᵇ, and g = −d ln q / ds. The pair has a value v = q^exponent, or
/// q / (1 − q) with `odds`. As a repulsion its force on yᵢ is v g (yᵢ − yⱼ), and as an attraction the opposite.
struct PairLaw {
    Kernel kernel = Kernel::Cauchy;
    float a = 1;
    float b = 1;
    float exponent = 1;
    bool odds = false;
    float core = 0;      ///< of the odds, which become 1 / (core + a sᵇ), and so stay finite. It is below 1
    bool summed = false; ///< the odds have their potential as their value, to about three digits. Else they have none
    bool potential = false; ///< gives, in place of v, the function of s whose slope is −v g

    bool timesLog = false; ///< multiplies v and v g by ln(q / q at 0), which is never positive

    /// Added to s wherever a formula divides by it, as UMAP does.
    static constexpr float softening = 1e-3F;

    /// The squared distance within which the force is about that of a spring.
    float flatness() const { return kernel == Kernel::Cauchy ? std::pow((odds ? core : 1) / a, 1 / b) : 0; }
};

} // namespace driftmap
