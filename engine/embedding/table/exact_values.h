// The digits of a table's numbers that their 32-bit floats have lost.
#pragma once

#include "engine/base/core/matrix.h"

#include <atomic>
#include <map>
#include <mutex>

namespace driftmap {

/// The number with the fewest digits that rounds to this float: 0.1 for 0.1F, where a cast gives 0.100000001490116.
double shortestDecimal(float value);

/// Keeps, for each cell, the step from an approximation that the caller can repeat to the exact value. Steps of zero
/// are never written, and so take no memory. That is so for whole numbers and for most decimals of up to seven digits.
/// A column that does need its steps takes four bytes for each row, which with its floats is what doubles would take.
class ExactValues {
public:
    /// For numbers that are floats in the input too.
    ExactValues() = default;
    ExactValues(std::size_t rows, std::size_t columns);

    /// Different cells may be set on different threads.
    void set(std::size_t row, std::size_t column, double approximation, double exact);
    double get(std::size_t row, std::size_t column, double approximation) const;
    /// Whether every approximation is exact.
    bool empty() const;

    void keepColumns(const std::vector<bool>& kept);
    /// Puts the columns of `more` after the first `columns` of these.
    void append(std::size_t columns, const ExactValues& more);

private:
    struct Residuals {
        Matrix ulps; ///< a row for each column: the bits of 32-bit integers, in units in a double's last place
        std::atomic<bool> used = false;
        std::mutex mutex;
        std::map<std::pair<Index, std::size_t>, double> distant; ///< by column and row, where the step is too long
    };
    struct ColumnResiduals {
        std::shared_ptr<Residuals> steps;
        Index column = 0;
    };

    std::vector<ColumnResiduals> columns_;
};

} // namespace driftmap
