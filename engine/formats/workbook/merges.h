// Merged cells: values that hold for a range, titles, and headings over groups of columns.
#pragma once

#include "driftmap/message.h"
#include "engine/formats/workbook/grid.h"

namespace driftmap {

/// Gives each range's value to its cells, in the rows and columns that hold anything. A banner, which is a row of one
/// text merged across columns, is a title or a remark: it stays one cell above the table, and is dropped within it.
void spreadMerges(SheetGrid& grid, Notes& notes);

/// Makes one row of names from a header of several rows that starts at `rows[first]`. A group's heading goes before
/// its columns' names only if those repeat, as in "Height mean" and "Weight mean".
void joinHeadings(SheetGrid& grid, std::size_t first, Notes& notes);

} // namespace driftmap
