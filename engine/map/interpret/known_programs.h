// What is known about the programs that export tables, and the one mechanism that applies it.
#pragma once

#include "engine/map/interpret/roles.h"

namespace driftmap {

/// Its names are patterns, as `matchesPattern` takes them.
struct KnownProgram {
    std::string_view name;
    std::vector<std::string_view> signs{}; ///< each must match some column
    std::string_view id{};
    std::string_view bookkeeping{};
    std::string_view labels{}; ///< numbers that are no features, but are worth coloring by
    /// Families of samples, best first, matched with their digits. The first that the table has is kept alone.
    std::vector<std::string_view> samples{};
    bool samplesInColumns = false;     ///< as they also are if one of those families is found
    std::size_t subheadings = 0;       ///< at most so many rows stand between the names and the data
    std::string_view subheadingCell{}; ///< if its signs are weak, a cell that each of those rows must have
    bool yields = false;               ///< its bookkeeping stays among the features if little else would be left
    /// For signs that ordinary tables have too.
    bool (*confirms)(const Table&, std::span<const ColumnSample>) = nullptr;
};

/// In the order in which they are applied.
std::span<const KnownProgram> knownPrograms();

/// Time, event counters, and a mass cytometer's measures of a pulse.
bool isBookkeepingChannel(std::string_view name);
/// Such as a gene's length or position, which may stand beside the samples of any expression table.
bool isGeneFact(std::string_view name);

/// How many of the rows `below` a header are further headings of the program that wrote it.
std::size_t countSubheadings(const std::vector<std::string>& names, std::span<const std::vector<std::string>> below);

struct RoleGuess {
    Role role = Role::Feature;
    std::string reason{}; ///< for a column of numbers
};

/// For each column, the role that the table's programs give it, if any. Sets `table.samplesInColumns` if they say so.
std::vector<std::optional<RoleGuess>> applyKnownPrograms(Table& table, std::span<const ColumnSample> samples,
                                                         const ReadPlan& plan);

} // namespace driftmap
