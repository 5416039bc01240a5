// A whole vector that is written in one cell.
#pragma once

#include <string_view>
#include <vector>

namespace driftmap {

/// Takes numbers between commas, semicolons, bars or spaces, in any brackets and perhaps in array(…) or c(…), or a
/// string of at least 32 bits. Empty if the cell is something else.
std::vector<double> parseVectorCell(std::string_view cell);

/// Whether a cell is a list that its writer has shortened with "...".
bool isShortenedVector(std::string_view cell);

} // namespace driftmap
