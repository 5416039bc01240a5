// Tables with a row for each thing and time.
#pragma once

#include "engine/map/dataset/dataset.h"

namespace driftmap {

/// The column that names the things: the user's id, or else the one that comes back from time to time and repeats
/// least within one. Throws InputError if there is none.
std::size_t columnOfThings(const Table& table, std::size_t time, const ReadOptions& options);

/// Gives the data its times, by `options.read.over` and its ids. Rows without a time stop being points. Throws
/// InputError for an id that repeats within a time, a single time, a time with too few rows, or no id in common.
void chooseTimes(Dataset& data);

/// If an id repeats across a column of times, that column's name.
std::optional<std::string> likelyTimeColumn(const Dataset& data, const Progress& progress = {});

} // namespace driftmap
