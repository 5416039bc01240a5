// The first records of a delimited text, cut into cells, from which its layout is guessed.
#pragma once

#include "engine/map/cells/records.h"

#include <span>

namespace driftmap {

using CellRow = std::vector<Cell>;

constexpr std::size_t sampledRecords = 200;

/// Whether a record starts with #, % or //.
bool looksCommented(std::string_view record);

/// With either decimal mark.
bool holdsNumber(const Cell& cell);

/// The first records that are not comments, as far as a few megabytes go.
std::vector<CellRow> sampleCells(std::span<const std::string_view> records, char separator);

/// The commonest number of cells, among the records with numbers if there are any, and how many records have it.
std::pair<std::size_t, std::size_t> usualWidth(const std::vector<CellRow>& sample);

} // namespace driftmap
