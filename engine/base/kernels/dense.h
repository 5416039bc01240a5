// Vector kernels on the input's rows: blocked products and distances.
#pragma once

#include "engine/base/core/matrix.h"

#include <span>

namespace driftmap {

/// What is summed over two rows' entries. `Rounded` is the squared difference between the records of bytes.h, and only
/// sumAgainstPanel and sumAgainstRows take it.
enum class RowSum { Product, SquaredDifference, AbsoluteDifference, Rounded };

/// Rows regrouped into panels, each stored column by column, so that one vector load serves many rows.
class Panels {
public:
    static constexpr std::size_t width = 32;

    Panels() = default;
    explicit Panels(const Matrix& rows);

    /// One panel, of up to `width` listed rows, into `width` × columns floats.
    static void pack(const Matrix& rows, std::span<const Index> listed, float* panel);

    /// The number of rows, and that number rounded up to whole panels.
    std::size_t count() const { return count_; }
    std::size_t padded() const { return values_.rows() * width; }
    std::size_t depth() const { return values_.columns() / width; }
    const float* panel(std::size_t p) const { return values_.row(p); }

private:
    std::size_t count_ = 0;
    Matrix values_;
};

/// Sums every one of `count` consecutive rows against every row of `panels`, into `count` rows of `panels.padded()`.
void sumAgainstPanels(RowSum sum, const float* rows, std::size_t count, const Panels& panels, float* out);

/// The differences of the listed rows from one panel, into `Panels::width` sums for each.
void sumAgainstPanel(RowSum sum, const Matrix& rows, std::span<const Index> listed, const float* panel, float* out);

/// For each of `count` rows of such sums, two sets of bits: the sums that are within the row's limit, and those within
/// their column's. Biases, if there are any, are added to the sums first.
struct PanelSide {
    const float* limits;
    const float* biases;
};
struct PanelMarks {
    std::uint32_t byRow;
    std::uint32_t byColumn;
};
void markWithinLimits(const float* sums, std::size_t count, PanelSide rows, PanelSide columns, PanelMarks* marks);

/// Lists of keys have a multiple of this length.
constexpr std::size_t keysAtOnce = 8;
/// Into ascending keys below 2⁶³, which lose their last. Nothing changes if it is there already.
void insertKey(std::uint64_t* keys, std::size_t count, std::uint64_t key);

float sumRows(RowSum sum, const float* a, const float* b, std::size_t length);

/// The differences of `a` from the listed rows. Reading several at once hides the wait for memory.
void sumAgainstRows(RowSum sum, const float* a, const Matrix& rows, std::span<const Index> listed, float* out);

/// How many bits are set in both.
std::size_t countSharedBits(const std::uint64_t* a, const std::uint64_t* b, std::size_t words);

/// out = a − b.
void subtractRows(const float* a, const float* b, std::size_t length, float* out);

} // namespace driftmap
