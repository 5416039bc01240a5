// Numbers as colors, and the bar that explains them.
#pragma once

#include "ui/draw/picture.h"

namespace driftmap {

/// Attraction is blue and repulsion red, everywhere in the program.
/// The first four rise from nothing, so that the background shows through.
enum class Ramp { Attraction, Repulsion, Both, Gray, Balance, DarkBalance, Viridis, Expression, DarkExpression };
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
    bool sizesOnly = false;        ///< values are written without their sign
    std::optional<double> least{}; ///< these two of the values, if they lie beyond the ends
    std::optional<double> greatest{};

    /// A value beyond the upper end by more than the scale's whole length has a color of its own.
    bool isFarAbove(double value) const {
        return ramp == Ramp::Viridis && greatest && high > low && value > 2 * high - low;
    }
    QString lowText() const;
    QString highText() const;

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
