// Recognizes tables whose columns are the points, and turns them.
#pragma once

#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// Turns the table if the options say so, or if the evidence is strong. Notes what it did, or what it might have.
void orient(Table& table, const ReadOptions& options, const Progress& progress);

/// Whether the features are named like genes, or are many and stand beside the barcodes of cells.
bool columnsAreGenes(const Table& table);

} // namespace driftmap
