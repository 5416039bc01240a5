// Numbers as colors.
#pragma once

#include "engine/map/view/palette.h"
#include <optional>
#include <string>

namespace driftmap {

/// Attraction is blue and repulsion red, everywhere in the program.
/// The first four rise from nothing, so that the background shows through.
enum class Ramp { Attraction, Repulsion, Both, Gray, Balance, DarkBalance, Viridis, Expression, DarkExpression };
constexpr Argb attractionColor = 0xFF2166AC;
constexpr Argb repulsionColor = 0xFFD6402B;

constexpr Argb farAboveColor = 0xFFF0224F;

/// `share` is from 0 to 1.
Argb rampColor(Ramp ramp, double share);

struct ColorScale {
    Ramp ramp = Ramp::Viridis;
    double low = 0;
    double high = 1;
    double linearBelow = 0; ///< if it is above zero, the scale is logarithmic in sizes beyond it
    std::string title{};
    std::string lowName{}; ///< these two are shown beside the bar's end values
    std::string highName{};
    bool sizesOnly = false;        ///< values are written without their sign
    std::optional<double> least{}; ///< these two of the values, if they lie beyond the ends
    std::optional<double> greatest{};
    bool ofTimes = false; ///< the values are days since 1970

    /// A value beyond the upper end by more than the scale's whole length has a color of its own.
    bool isFarAbove(double value) const {
        return ramp == Ramp::Viridis && greatest && high > low && value > 2 * high - low;
    }
    std::string text(double value) const;
    std::string lowText() const;
    std::string highText() const;

    /// From 0 to 1.
    double share(double value) const;
    Argb color(double value) const;
};

/// With three digits at most.
std::string shortNumber(double value);

} // namespace driftmap
