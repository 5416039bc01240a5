// Recognizes long tables, which have one value to a line, and the columns that say whose value it is, and of what.
#pragma once

#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// One or more columns whose distinct cells are numbered in the order in which they first occur.
struct KeyColumn {
    std::vector<std::size_t> columns;
    std::vector<std::string> levels;
    std::vector<Index> levelOf; ///< for each row

    KeyColumn(const Table& table, std::vector<std::size_t> chosen);
    /// Whether rows that agree in this key also agree in the other.
    bool determines(const KeyColumn& other) const;
};

/// A cell of any column, be it a feature or not. `features` are the table's `featureNumbers`.
std::string cellText(const Table& table, std::span<const Index> features, std::size_t row, std::size_t column);
double cellNumber(const Table& table, std::span<const Index> features, std::size_t row, std::size_t column);

/// Those who rate or buy, and what they rate or buy.
bool isRaterName(std::string_view name);
bool isItemName(std::string_view name);
/// Such as "Year" or "week".
bool isPeriodName(std::string_view name);

/// The option `pivot` for this table if the evidence is strong, or else nothing.
std::string guessPivot(const Table& table, const ReadOptions& options);

} // namespace driftmap
