// A sheet's cells as a table.
#pragma once

#include "engine/formats/workbook/grid.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// `table` brings the notes so far. Columns without any cell are left out. Throws InputError.
Table tableOfSheet(Table table, std::span<const SheetRow> rows, const ReadOptions& options, const Progress& progress);

} // namespace driftmap
