// What becomes of missing and infinite cells.
#pragma once

#include "engine/io/table.h"

namespace driftmap {

/// Replaces each with its column's median, and notes how many there were and where.
void imputeMissing(Table& table, const Progress& progress = {});

} // namespace driftmap
