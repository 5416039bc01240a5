#include "engine/embedding/prepare/distances.h"

#include "engine/base/core/limits.h"
#include "engine/base/core/text.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

bool nearlyEqual(double a, double b) {
    return std::abs(a - b) <= 1e-4 * (a + b);
}

} // namespace

double requireSize(const NumericData& data, std::size_t i, std::size_t j, const Naming& naming, const char* what) {
    const double value = data.feature(i, j);
    if (!(value >= 0 && std::isfinite(value)))
        throw InputError(naming.cell(i, j),
                         fmt::format("a {} cannot be {}.", what, value < 0 ? "negative" : "missing"));
    return value;
}

void takeAsDistances(NumericData& data, const Naming& naming) {
    const std::size_t points = data.points();
    if (points != data.codings.size())
        throw InputError(fmt::format("There are {} and {} of numbers, but a matrix of distances must be square.",
                                     counted(points, "row"), counted(data.codings.size(), "column")));
    requireDense(points, points, {});
    double unit = 0; // the mean, so that floats can hold them whatever their own unit
    for (std::size_t i = 0; i < points; ++i)
        for (std::size_t j = 0; j < points; ++j)
            unit += i == j ? 0 : requireSize(data, i, j, naming, "distance") / std::pow(double(points), 2);
    unit = unit > 0 ? std::ldexp(1.0, std::ilogb(unit)) : 1;
    Matrix distances(points, points);
    bool symmetric = true;
    for (std::size_t i = 0; i < points; ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            distances(i, j) = distances(j, i) = float(data.feature(i, j) / unit / 2 + data.feature(j, i) / unit / 2);
            symmetric &= nearlyEqual(data.feature(i, j), data.feature(j, i));
        }
    }
    if (!symmetric)
        data.notes.emplace_back("The distances differ between the two directions, so each pair's mean is used.");
    data.features = std::move(distances);
    data.sparse.reset();
    std::ranges::fill(data.codings, Coding{0, unit});
    data.distances = true;
}

} // namespace driftmap
