#include "engine/map/dataset/column_values.h"

#include "engine/embedding/prepare/encoded_column.h"
#include "engine/map/cells/answer_order.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/interpret/number_kinds.h"

#include <cmath>
#include <fmt/format.h>
#include <map>

namespace driftmap {
namespace {

constexpr std::size_t rowsInChunk = 16'384;
constexpr std::size_t mostClasses = 12;

/// At most `most` of them, and then one more.
std::set<double> distinctNumbersUpTo(std::span<const double> numbers, std::size_t most) {
    std::set<double> distinct;
    for (std::size_t i = 0; i < numbers.size() && distinct.size() <= most; ++i)
        if (std::isfinite(numbers[i]))
            distinct.insert(numbers[i]);
    return distinct;
}

/// Null unless the column's numbers stand for dates.
std::function<std::string(double)> dateWriterOf(const Column& column) {
    std::vector<double> sample;
    for (const std::size_t row : spreadRows(column.numbers.size(), 500))
        if (std::isfinite(column.numbers[row]))
            sample.push_back(column.numbers[row]);
    return column.role == Role::Id ? nullptr : dateWriterFor(sample);
}

/// A column of dates, as text.
class DateCells {
public:
    explicit DateCells(const Column& column) : cells_(column.cells) {
        if (const auto write = dateWriterOf(column)) {
            for (const double number : column.numbers)
                written_.push_back(std::isfinite(number) ? write(number) : "");
            cells_ = written_;
        }
        order = orderOfDates(cells_);
    }

    /// NaN for a cell that is no date. One that fits only the other order is read in that.
    std::vector<double> days(std::span<const Index> rows, DateOrder chosen) const {
        std::vector<double> found(rows.size());
        parallelFor(rows.size(), rowsInChunk, [&](std::size_t begin, std::size_t end) {
            for (std::size_t i = begin; i < end; ++i) {
                const std::optional<Period> period =
                    parsePeriod(cells_[rows[i]], order == DateOrder::Auto ? chosen : order);
                found[i] =
                    period ? period->start : parsePeriod(cells_[rows[i]], DateOrder::Auto).value_or(Period{NAN}).start;
            }
        });
        return found;
    }

    DateOrder order;

private:
    std::vector<std::string> written_;
    std::span<const std::string> cells_;
};

/// A class for each different number.
PointValues inClasses(const PointValues& values) {
    std::vector<std::string> cells;
    for (const double number : values.numbers)
        cells.push_back(values.spelled(number, 15));
    return {
        .title = values.title, .classes = Classes(cells), .areTimes = values.areTimes, .dateOrder = values.dateOrder};
}

/// "Yes" and "yes" are one answer, under the first spelling. Other names may differ in case alone, as letters do.
Classes classesOfCells(std::vector<std::string> cells) {
    Classes classes(cells);
    if (classes.names.size() > 2 * mostClasses || knownOrder(classes.names).empty())
        return classes;
    std::map<std::string, std::string> spellings;
    for (std::string& name : classes.names)
        name = isMissing(name) ? name : spellings.emplace(categoryOf(name), name).first->second;
    std::ranges::transform(classes.of, cells.begin(), [&classes](Index c) { return classes.names[c]; });
    return Classes(cells);
}

PointValues featureValues(const TableRows& source, const std::string& name, std::size_t feature) {
    PointValues values{.title = name,
                       .numbers = featureOfRows(source.table, feature, source.rows),
                       .ofGene = source.table.genes || source.areCounts};
    return !values.ofGene && distinctNumbersUpTo(values.numbers, 2).size() == 2 ? inClasses(values) : values;
}

} // namespace

std::string PointValues::spelled(double number, int digits) const {
    return std::isnan(number) ? "" : areTimes ? dateText(number) : fmt::format("{:.{}g}", number, digits);
}

std::vector<double> featureOfRows(const Table& table, std::size_t feature, std::span<const Index> rows) {
    std::vector<double> numbers(rows.size());
    parallelFor(rows.size(), rowsInChunk, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
            numbers[i] = table.value(rows[i], feature);
    });
    return numbers;
}

bool holdsDates(const Column& column) {
    return column.numbers.empty() ? looksLikeDates(column.cells) : dateWriterOf(column) != nullptr;
}

PointValues columnValues(const TableRows& source, const std::string& name) {
    constexpr std::size_t mostLabelClasses = 200; // if they are whole numbers
    const Table& table = source.table;
    const auto column = std::ranges::find(table.columns, name, &Column::name);
    if (column == table.columns.end())
        return {};
    if (column->role == Role::Feature)
        return featureValues(source, name, table.featureNumbers()[std::size_t(column - table.columns.begin())]);

    PointValues values{.title = name};
    if (holdsDates(*column)) {
        const DateCells dates(*column);
        values.areAmbiguousDates = dates.order == DateOrder::Auto && source.dates == DateOrder::Auto;
        values.dateOrder = dates.order == DateOrder::Auto ? source.dates : dates.order;
        values.areTimes = !values.areAmbiguousDates;
        values.numbers = values.areTimes ? dates.days(source.rows, source.dates) : std::vector<double>();
        // A few dates are the days of an experiment, or batches, and so are classes.
        if (distinctNumbersUpTo(values.numbers, mostClasses).size() > mostClasses)
            return values;
        if (values.areTimes)
            return inClasses(values);
    } else if (column->kind == ColumnKind::Numbers && column->role != Role::Id) {
        std::vector<double> numbers = valuesAt(column->numbers, source.rows);
        const std::set<double> seen = distinctNumbersUpTo(numbers, mostLabelClasses);
        const bool whole = areWhole(std::vector(seen.begin(), seen.end()));
        if (seen.size() > (whole && column->role == Role::Label ? mostLabelClasses : mostClasses))
            return {.title = name, .numbers = std::move(numbers)};
        values.areTimes = whole && seen.size() > 2 && *seen.begin() >= 1800 && *seen.rbegin() <= 2100;
    }
    values.classes = classesOfCells(valuesAt(column->cells, source.rows));
    return values;
}

PointValues calendarValues(const TableRows& source, const std::string& name, CalendarUnit unit) {
    const auto column = std::ranges::find(source.table.columns, name, &Column::name);
    if (column == source.table.columns.end() || !holdsDates(*column))
        return {};
    const DateCells dates(*column);
    const bool byYear = unit == CalendarUnit::Year;
    if (!byYear && dates.order == DateOrder::Auto && source.dates == DateOrder::Auto)
        throw InputError(questionOnDates({name}));
    std::vector<std::string> cells;
    for (const double day : dates.days(source.rows, byYear ? DateOrder::DayFirst : source.dates))
        cells.push_back(std::isnan(day) ? "" : isoDate(std::int64_t(std::floor(day))).substr(0, byYear ? 4 : 7));
    return {.title = name + (byYear ? " by year" : " by month"), .classes = Classes(cells), .areTimes = true};
}

std::vector<std::string> ambiguousDateColumns(const Table& table) {
    std::vector<std::string> names;
    for (const Column& column : table.columns)
        if (holdsDates(column) && DateCells(column).order == DateOrder::Auto)
            names.push_back(column.name);
    return names;
}

Message questionOnDates(const std::vector<std::string>& columns) {
    return {fmt::format("The dates in {} do not show whether the day or the month comes first.", listed(columns, 3)),
            {{"dates", "day-first", "reads 03/04 as 3 April"}, {"dates", "month-first", "reads it as March 4"}}};
}

} // namespace driftmap
