#include "engine/map/dataset/things_and_times.h"

#include "engine/base/core/error.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/interpret/long_table.h"
#include "engine/map/interpret/names.h"
#include "engine/map/interpret/number_kinds.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

constexpr std::size_t fewestRowsAtATime = 5;

/// How well a column would name the things.
struct Recurrence {
    std::size_t things = 0;
    std::size_t repeats = 0; ///< rows whose thing and time an earlier row has
    std::size_t returns = 0; ///< rows whose thing an earlier row has, at another time

    Recurrence(const Table& table, std::size_t column, const KeyColumn& times) {
        const KeyColumn key(table, {column});
        std::vector<std::pair<Index, Index>> pairs;
        for (std::size_t row = 0; row < table.rows; ++row)
            if (!trimmed(key.levels[key.levelOf[row]]).empty())
                pairs.emplace_back(key.levelOf[row], times.levelOf[row]);
        std::ranges::sort(pairs);
        for (std::size_t at = 0; at < pairs.size(); ++at)
            ++(at == 0 || pairs[at].first != pairs[at - 1].first ? things
               : pairs[at] == pairs[at - 1]                      ? repeats
                                                                 : returns);
    }
};

/// The columns of words and ids, or else the first few features, if they hold whole numbers.
std::vector<std::size_t> candidatesForThings(const Table& table, std::size_t time, bool features) {
    constexpr std::size_t mostCandidates = 20;
    const std::vector<Index> numbers = table.featureNumbers();
    std::vector<std::size_t> found;
    for (std::size_t j = 0; j < table.columns.size() && found.size() < mostCandidates; ++j) {
        const Column& column = table.columns[j];
        if (j == time || (column.role == Role::Feature) != features || (features && numbers[j] >= 3))
            continue;
        const auto isWhole = [&](std::size_t row) { return std::fmod(table.value(row, numbers[j]), 1) == 0; };
        if (!features || std::ranges::all_of(spreadRows(table.rows, 200), isWhole))
            found.push_back(j);
    }
    return found;
}

/// The month that a name is, or else the year that it has amid other words, as in "Q1 2021". NaN if it has neither.
double calendarRankOf(const std::string& name) {
    if (const std::optional<Period> month =
            parseNumber(name) ? std::nullopt : parsePeriod(name + " 2000", DateOrder::Auto))
        return month->start;
    std::string_view last = std::string_view(name).substr(0, name.find_last_of("0123456789") + 1);
    last.remove_prefix(last.find_last_not_of("0123456789") + 1);
    return last.size() == 4 ? parseNumber(last).value_or(NAN) : NAN;
}

/// For each time, how many rows of the same thing come before one of its own, on average.
std::vector<double> usualTurns(const Dataset& data, const Classes& times) {
    std::vector<double> turns(times.names.size());
    std::unordered_map<std::string, double> seen;
    for (std::size_t i = 0; i < data.points(); ++i)
        turns[times.of[i]] += seen[data.id(data.rows[i])]++ / double(times.counts[times.of[i]]);
    return turns;
}

/// Dates and numbers in their order. Words such as "before" and "after" come in the order in which the things have
/// them.
Classes timesInOrder(Dataset& data) {
    const std::string& name = data.options.read.over;
    PointValues values = columnValues(data.mappedRows(), name);
    if (values.areAmbiguousDates)
        throw InputError(questionOnDates({name}));
    if (!values.numbers.empty()) {
        std::vector<std::string> cells;
        for (const double number : values.numbers)
            cells.push_back(values.spelled(number, 15));
        return Classes(cells);
    }
    const std::vector<std::string>& names = values.classes.names;
    const auto holdsForAll = [&names](const auto& test) {
        return std::ranges::all_of(names, [&](const std::string& text) { return isMissing(text) || test(text); });
    };
    if (values.areTimes || holdsForAll([](const std::string& text) { return parseNumber(text).has_value(); }))
        return values.classes;
    std::vector<double> ranks(names.size());
    if (holdsForAll([](const std::string& text) { return !std::isnan(calendarRankOf(text)); }))
        std::ranges::transform(names, ranks.begin(),
                               [](const std::string& text) { return isMissing(text) ? 0 : calendarRankOf(text); });
    else if (!holdsForAll(
                 [](const std::string& text) { return text.find_first_of("0123456789") != std::string::npos; }))
        ranks = usualTurns(data, values.classes);
    const std::vector<std::string>& declared = std::ranges::find(data.table->columns, name, &Column::name)->order;
    std::vector<Index> order = allIndices(names.size());
    std::ranges::stable_sort(order, {},
                             [&](Index c) { return std::pair(std::ranges::find(declared, names[c]), ranks[c]); });
    Classes classes;
    classes.names = valuesAt(names, order);
    classes.counts = valuesAt(values.classes.counts, order);
    classes.of = valuesAt(inversePermutation(order), values.classes.of);
    data.notes.emplace_back(
        fmt::format("The times in {} are taken in this order: {}.", name, listed(classes.names, 12)));
    return classes;
}

InputError singleTimeIn(const std::string& column) {
    return InputError(fmt::format("{} has only one value, and maps over time need two or more.", column));
}

void requireEnoughTimes(const Times& times) {
    if (times.count() < 2)
        throw singleTimeIn(times.column);
    for (std::size_t time = 0; time < times.count(); ++time)
        if (times.points[time].size() < fewestRowsAtATime)
            throw InputError(fmt::format("There {} only {} where {} is {}, and the map of a time needs {}.",
                                         times.points[time].size() == 1 ? "is" : "are",
                                         counted(times.points[time].size(), "row"), times.column,
                                         briefName(times.names[time]), fewestRowsAtATime),
                             {{"where", "", "can leave them out"}});
}

void linkThings(Times& times, const Dataset& data) {
    const std::string& idName = data.table->columns[data.idColumn.value()].name;
    std::unordered_map<std::string, Index> numbers;
    for (const Index row : data.rows) { // a row without an id is a thing of its own
        const std::string id(trimmed(data.id(row)));
        times.thingOf.push_back(id.empty() ? Index(times.things) : numbers.try_emplace(id, times.things).first->second);
        times.things += times.thingOf.back() == times.things ? 1 : 0;
    }
    times.before = times.after = std::vector<Index>(data.points(), noPoint);
    std::vector<Index> latest(times.things, noPoint);
    for (Index time = 0; time < times.count(); ++time) {
        for (const Index i : times.points[time]) {
            const Index last = std::exchange(latest[times.thingOf[i]], i);
            if (last != noPoint && times.timeOf[last] == time)
                throw InputError(fmt::format("The id {} repeats in {} where {} is {}: rows {} and {}. A thing can "
                                             "have only one row at a time.",
                                             excerpt(data.id(data.rows[i])), idName, times.column,
                                             briefName(times.names[time]), data.rows[last] + 1, data.rows[i] + 1),
                                 {{"id", "", "names another column for the things"}});
            if (last != noPoint && times.timeOf[last] + 1 == time)
                times.after[times.before[i] = last] = i;
        }
    }
    if (std::ranges::count(times.before, noPoint) == std::ssize(times.before))
        throw InputError(
            fmt::format("No id in {} occurs at two times in a row, so the maps have no ids in common.", idName));
}

} // namespace

std::size_t columnOfThings(const Table& table, std::size_t time, const ReadOptions& options) {
    for (std::size_t j = 0; j < table.columns.size(); ++j)
        if (j != time && options.roleOf(table.columns[j].name) == Role::Id)
            return j;
    const KeyColumn times(table, {time});
    if (times.levels.size() < 2)
        throw singleTimeIn(table.columns[time].name);
    std::optional<std::size_t> best;
    std::pair<std::size_t, std::size_t> fewest{SIZE_MAX, 0}; // repeats, and then rows that are no returns
    for (const bool features : {false, true}) {
        for (const std::size_t j :
             features&& fewest.first == 0 ? std::vector<std::size_t>() : candidatesForThings(table, time, features)) {
            const Recurrence found(table, j, times);
            const std::pair faults(found.repeats, table.rows - found.returns);
            // A class repeats within a time more often than it returns, and a measurement returns only by chance.
            const bool fits =
                features ? found.repeats == 0 && found.returns >= found.things : found.returns > found.repeats;
            if (fits && faults < fewest) {
                fewest = faults;
                best = j;
            }
        }
    }
    if (!best)
        throw InputError(fmt::format("The times in {} have no ids in common: no column names things that come back, "
                                     "with one row at a time.",
                                     table.columns[time].name),
                         {{"id", "", "names the column of the things"}});
    return *best;
}

void chooseTimes(Dataset& data) {
    const auto times = std::make_shared<Times>();
    times->column = data.options.read.over;
    const Classes classes = timesInOrder(data);
    std::vector<Index> numbers;
    for (const std::string& name : classes.names) {
        numbers.push_back(isMissing(name) ? noPoint : Index(times->names.size()));
        if (numbers.back() != noPoint)
            times->names.push_back(name);
    }
    times->points.resize(times->count());
    std::vector<Index> rows;
    for (std::size_t i = 0; i < data.points(); ++i) {
        if (const Index time = numbers[classes.of[i]]; time != noPoint) {
            times->points[time].push_back(Index(rows.size()));
            times->timeOf.push_back(time);
            rows.push_back(data.rows[i]);
        }
    }
    if (rows.size() < data.points())
        data.notes.emplace_back(
            fmt::format("Left out {} with no {}.", counted(data.points() - rows.size(), "row"), times->column));
    data.rows = std::move(rows);
    requireEnoughTimes(*times);
    linkThings(*times, data);
    data.times = times;
}

std::optional<std::string> likelyTimeColumn(const Dataset& data, const Progress& progress) {
    const Table& table = *data.table;
    for (std::size_t time = 0; time < table.columns.size() && !data.times && data.kind() == DataKind::Table; ++time) {
        const Column& column = table.columns[time];
        if (!holdsDates(column) && !isPeriodName(column.name) && !isTimeName(column.name) &&
            !isNamedLike(column.name, "step|epoch|visit|round|season|checkpoint|frame"))
            continue;
        const KeyColumn times(table, {time});
        std::vector<std::size_t> sizes(times.levels.size());
        for (const Index row : data.rows)
            ++sizes[times.levelOf[row]];
        std::erase(sizes, 0);
        if (sizes.size() < 2 || std::ranges::min(sizes) < fewestRowsAtATime)
            continue;
        for (const std::size_t j : candidatesForThings(table, time, false)) {
            progress.check();
            if (const Recurrence found(table, j, times); found.repeats == 0 && 3 * found.returns >= table.rows)
                return column.name;
        }
    }
    return std::nullopt;
}

} // namespace driftmap
