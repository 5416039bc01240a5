// What one column of numbers looks like, and the function that evens it out.
#pragma once

#include "driftmap/data.h"

#include <cmath>
#include <vector>

namespace driftmap {

/// A rising function from a column's values to spreads from its center.
struct ColumnShape {
    ColumnScale scale = ColumnScale::Linear;
    double floor = 0; ///< the logarithm is ln(1 + (value − floor) / bend), mirrored below the floor
    double bend = 1;
    std::vector<std::pair<double, double>> ranks{}; ///< some values, ascending, each with the share of rows below it
    double center = 0;
    double spread = 1;
    double knee = INFINITY; ///< beyond so many spreads, a value moves out only logarithmically

    double transformed(double value) const;
    /// Before the knee has its say.
    double spreadsOut(double value) const { return (transformed(value) - center) / spread; }
    double operator()(double value) const;
};

/// Such as 9, 98 and −9997.
bool isMadeOfNines(double code);

/// The line through points with ascending x. Beyond its ends it has the given slope.
double alongPolyline(std::span<const std::pair<double, double>> points, double x, double outerSlope);

/// A column's values in some or all rows, ascending, and without its gaps.
class SortedColumn {
public:
    SortedColumn() = default;
    explicit SortedColumn(std::vector<double> values);

    const std::vector<double>& values() const { return values_; }
    std::size_t distinctCount() const;
    /// Like a standard deviation, but a twentieth of the rows at either end cannot move it. Zero if all are equal.
    double spread() const;
    /// The same from its densest quarter, and so without any gap between groups.
    double innerSpread() const;
    /// Whether a logarithm suits it.
    bool isSkewed() const;
    /// The repeated values at its ends that lie too far from all others to be measurements.
    std::vector<double> codesForGaps() const;
    void remove(std::span<const double> codes);
    /// Without a knee.
    ColumnShape shape(ColumnScale scale) const;

private:
    std::vector<double> values_;
};

} // namespace driftmap
