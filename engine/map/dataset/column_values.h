// A column's values as the user sees them: as classes, as numbers or as dates.
#pragma once

#include "engine/embedding/table/table.h"
#include "engine/map/cells/classes.h"
#include "engine/map/cells/dates.h"

namespace driftmap {

/// A class for each point, or a number for each, or neither if there are no values yet.
struct PointValues {
    std::string title{};
    Classes classes{};
    std::vector<std::uint32_t> classColors{}; ///< as Labeling::Class::color, for the classes that have their own
    std::vector<double> numbers{};            ///< NaN for a gap
    std::optional<std::pair<double, double>> range{}; ///< if the numbers have a natural one
    bool ofGene = false;
    /// What a style knows each class by, where the user's labels may show in its name. Else empty.
    std::vector<std::string> styleKeys{};
    bool areUsersLabels = false;
    bool areNumbered = false;       ///< the classes are also known as 1, 2 and so on, as clusters are
    bool areTimes = false;          ///< the numbers are days since 1970, or the classes are years, months or days
    bool areAmbiguousDates = false; ///< the classes are dates whose day and month cannot be told apart
    DateOrder dateOrder = DateOrder::Auto; ///< in which the column writes them
    std::string doubted{};                 ///< if the numbers are doubt, the title of the labels that it is about
    Classes likely{};                      ///< and the one that each point's neighbors vote for

    bool isEmpty() const { return numbers.empty() && classes.of.empty(); }
    /// A number as it is shown and exported, or nothing for a gap.
    std::string spelled(double number, int digits = 10) const;
};

/// Some rows of a table, and how their dates are written if they do not show it themselves.
struct TableRows {
    const Table& table;
    std::span<const Index> rows;
    DateOrder dates = DateOrder::Auto;
    bool areCounts = false; ///< the features are taken as genes, whatever the table says
};

/// The input's own values. Numbers of which there are only a few are classes. Empty if there is no such column.
PointValues columnValues(const TableRows& source, const std::string& name);

enum class CalendarUnit { Year, Month };
/// A class for each year or month of a column of dates. Empty for any other column. Throws InputError for months that
/// cannot be told from the days.
PointValues calendarValues(const TableRows& source, const std::string& name, CalendarUnit unit);

std::vector<double> featureOfRows(const Table& table, std::size_t feature, std::span<const Index> rows);

bool holdsDates(const Column& column);
/// The names of the columns of dates whose day and month cannot be told apart.
std::vector<std::string> ambiguousDateColumns(const Table& table);
/// Says so, with the ways to settle it.
Message questionOnDates(const std::vector<std::string>& columns);

} // namespace driftmap
