// Finds out whether expression values are logarithms, and to which base.
#pragma once

#include "engine/embedding/table/table.h"

namespace driftmap {

/// How a gene's value v relates to its amount x.
struct ExpressionScale {
    enum Kind { Unknown, Linear, Logarithmic, PlainLog2 };

    Kind kind = Unknown;
    double lnBase = 1; ///< if logarithmic, ln(1 + x) = v · lnBase
};

/// Under the right scale, a cell's amounts are multiples of one step, since they were counts, or else all cells have
/// the same total. Where the values show neither, the file's declaration decides.
ExpressionScale expressionScaleOf(const Table& genes, std::span<const Index> rows);

} // namespace driftmap
