// Reads one sheet's XML into a grid.
#pragma once

#include "engine/formats/workbook/cells.h"
#include "engine/formats/workbook/grid.h"

namespace driftmap {

/// `doubtZeros` says that the workbook asks to be computed when it is opened. XlsxWriter, which computes nothing, marks
/// its files so, and gives every formula the result 0. A column whose formulas all say 0 then counts as uncomputed.
SheetGrid readWorksheet(const Zip& archive, const std::string& part, const CellDecoder& decoder, bool doubtZeros,
                        bool skipsHidden, const Progress& progress);

} // namespace driftmap
