// A folder of Parquet files that are one table, as Spark, Hive, Dask and Arrow write it.
#pragma once

#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// The folder's Parquet files, with those in its `key=value` folders, in the order of their numbers. Names that start
/// with a dot or an underscore are passed over. None if the path is no folder.
std::vector<std::string> parquetParts(const std::string& folder);

/// Joins the parts' columns by name, and adds a column for each key.
Table readParquetParts(const std::string& folder, const ReadOptions& options, const Progress& progress = {});

} // namespace driftmap
