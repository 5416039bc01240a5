// Numbers that a sheet stores as text, with decimal commas.
#pragma once

#include "engine/formats/workbook/grid.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// Rewrites them with a point, as the sheet's real numbers are. A column's own texts decide whether it has decimal
/// commas, or else those of the whole sheet. Returns whether any column has.
bool convertDecimalCommas(std::span<SheetRow> rows, const ReadOptions& options, Notes& notes);

} // namespace driftmap
