// Numbers as colors, and the bar that explains them.
#pragma once

#include "ui/draw/picture.h"

namespace driftmap {

/// Attraction is blue and repulsion red, everywhere in the program.
/// The first three rise from nothing, so that the background shows through.
enum class Ramp { Attraction, Repulsion, Both, Balance, DarkBalance, Viridis, Expression };
constexpr QRgb attractionColor = 0xFF2166AC;
constexpr QRgb repulsionColor = 0xFFD6402B;

struct ColorScale {
    Ramp ramp = Ramp::Viridis;
    double low = 0;
    double high = 1;
    double linearBelow = 0; ///< if it is above zero, the scale is logarithmic in sizes beyond it
    QString title{};
    QString lowName{}; ///< these two are shown beside the bar's end values
    QString highName{};
    bool sizesOnly = false; ///< values are written without their sign

    /// From 0 to 1.
    double share(double value) const;
    QRgb color(double value) const;

    static constexpr double barHeight = 44;
    /// The title, the bar and its values, across the canvas.
    void paint(const Canvas& canvas) const;
};

/// With three digits at most.
QString shortNumber(double value);

} // namespace driftmap
