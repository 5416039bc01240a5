// Joins a file of labels to a table by their ids.
#pragma once

#include "engine/formats/stream/text_file.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// The file's other columns, with a cell for each of the table's rows. None if no column of it has the table's ids.
/// Notes the join, and the rows that either side lacks.
std::vector<Column> joinLabels(const TextFile& file, Table& table, const Progress& progress = {});

} // namespace driftmap
