#include "engine/embedding/plan/scalars.h"

#include <algorithm>
#include <cmath>

namespace driftmap {

std::pair<double, double> fitScalars(double minDist, double spread) {
    // Gauss–Newton in ln a and b, over 300 distances up to 3, in units of the spread.
    constexpr int places = 300;
    double logA = 0;
    double b = 1;
    for (int iteration = 0; iteration < 40; ++iteration) {
        double aa = 0, ab = 0, bb = 0, ar = 0, br = 0; // the normal equations
        for (int place = 1; place < places; ++place) {
            const double d = 3.0 * place / (places - 1);
            const double q = 1 / (1 + std::exp(logA + 2 * b * std::log(d)));
            const double residual = std::min(1.0, std::exp(minDist / spread - d)) - q;
            const double byA = -q * (1 - q);
            const double byB = byA * 2 * std::log(d);
            aa += byA * byA;
            ab += byA * byB;
            bb += byB * byB;
            ar += byA * residual;
            br += byB * residual;
        }
        logA += 0.5 * (bb * ar - ab * br) / (aa * bb - ab * ab);
        b += 0.5 * (aa * br - ab * ar) / (aa * bb - ab * ab);
    }
    return {std::exp(logA) / std::pow(spread, 2 * b), b};
}

} // namespace driftmap
