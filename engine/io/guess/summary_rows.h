// Finds the rows of totals or means that spreadsheets put around their data.
#pragma once

#include "engine/io/table/read_options.h"

namespace driftmap {

/// Takes them out of a table of features, with a note, unless the options keep them.
void dropSummaryRows(Table& table, const ReadOptions& options, const Progress& progress);

} // namespace driftmap
