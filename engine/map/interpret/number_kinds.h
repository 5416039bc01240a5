// Tells by their values which columns of numbers are no measurements.
#pragma once

#include "engine/map/interpret/column_sample.h"

namespace driftmap {

bool areWhole(std::span<const double> values);
/// Two values, or a few that are spaced as codes are and as no count, rating or dose is. Gaps are passed over.
bool areFlagsOrCodes(std::span<const double> values);
/// If the values are dates, such as 20210512, seconds since 1970 or a spreadsheet's days, it writes one as a date.
/// Otherwise it is null.
std::function<std::string(double)> dateWriterFor(std::span<const double> values);
/// Why the values, in the order of a table with so many rows, name those rows. Empty if they do not.
std::string whyIds(std::span<const double> values, std::size_t rows, bool standsFirst);

/// Among the `candidates`, the runs of columns that are true in one row only one at a time.
Dummies findDummies(const Table& table, std::span<const ColumnSample> samples, const std::vector<bool>& candidates);
/// What the dummies' names start with, which the names of their categories lack.
std::string_view commonStart(std::span<const std::string> names);

} // namespace driftmap
