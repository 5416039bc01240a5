// Apache Parquet: flat columns, the fields of structs, and lists of numbers.
#pragma once

#include "engine/formats/stream/input_file.h"
#include "engine/map/interpret/typed_column.h"

namespace driftmap {

/// Skips, with a note, each column that cannot be used. The columns are as the file declares them.
std::vector<TypedColumn> readParquetColumns(std::string_view bytes, Notes& notes, const Progress& progress = {});

Table readParquet(InputFile& file, const ReadOptions& options, const Progress& progress = {});

} // namespace driftmap
