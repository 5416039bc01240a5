// Finds the rows of totals or means that spreadsheets put around their data.
#pragma once

#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// Lists them in `summaryRows`, unless the options keep them. A name alone never makes a row one.
void markSummaryRows(Table& table, const ReadOptions& options);

/// Takes the marked rows out, with a note. This is for a table whose rows are about to become something else than
/// points.
void dropSummaryRows(Table& table, const Progress& progress);

/// Says that the marked rows are left out.
Message noteOnSummaryRows(const Table& table);

} // namespace driftmap
