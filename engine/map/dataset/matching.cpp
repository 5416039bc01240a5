#include "engine/map/dataset/matching.h"

#include "engine/map/cells/answer_order.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/unicode_words.h"

#include <cmath>
#include <fmt/format.h>

namespace driftmap {
namespace {

/// One for each row. Unlike bits, these can be set by several threads.
using RowFlags = std::vector<std::uint8_t>;

bool meansGap(const Query::Value& value) {
    return !value.quoted && lowered(value.text) == "missing";
}

std::optional<bool> truthOf(const std::string& folded) {
    if (folded == "yes" || folded == "true" || folded == "y" || folded == "1")
        return true;
    return folded == "no" || folded == "false" || folded == "n" || folded == "0" ? std::optional(false) : std::nullopt;
}

/// The class of a yes-or-no column that a word means, however the two spell it.
std::vector<Index> classesAgreeingWith(const std::string& word, const std::vector<std::string>& names) {
    std::vector<Index> found;
    for (Index c = 0; c < names.size(); ++c) {
        const std::optional<bool> truth = truthOf(foldedForm(trimmed(names[c])));
        if (!truth && !isMissing(names[c]))
            return {};
        if (truth && truth == truthOf(foldedForm(word)))
            found.push_back(c);
    }
    return found;
}

/// Such as 60,000, 1,5 or 60k.
std::optional<double> numberInQuery(std::string_view text) {
    for (const char mark : {'.', ','})
        if (const std::optional<double> number = parseSpelledNumber(text, mark))
            return std::isnan(*number) ? std::nullopt : number;
    const std::optional<Quantity> quantity = parseQuantity(text, '.');
    return quantity && quantity->unit.empty() && text.find_first_of("<>") == std::string_view::npos
               ? std::optional(quantity->value)
               : std::nullopt;
}

/// Where texts lie on the scale of some values: of numbers, of times, or of answers that have an order.
class ValueScale {
public:
    explicit ValueScale(const PointValues& values) : areTimes_(values.areTimes), dates_(values.dateOrder) {
        constexpr std::size_t longestScale = 24;
        const std::vector<std::string>& names = values.classes.names;
        const bool areNumbers =
            std::ranges::all_of(names, [](const std::string& name) { return isMissing(name) || numberInQuery(name); });
        if (!areNumbers && names.size() <= longestScale)
            answers_ = knownOrder(names);
        exists = areTimes_ || areNumbers || !answers_.empty();
    }

    /// A year, a month or a day stands for all of it.
    std::optional<Period> stretchOf(std::string_view text) const {
        const std::optional<double> number = numberInQuery(text);
        if (areTimes_ && number && *number >= 1000 && *number < 3000 && *number == std::floor(*number))
            return Period{firstDayOfMonth(12 * int(*number)), firstDayOfMonth(12 * int(*number) + 12)};
        if (areTimes_)
            return parsePeriod(text, dates_);
        if (answers_.empty())
            return number ? std::optional(Period{*number, std::nextafter(*number, INFINITY)}) : std::nullopt;
        const auto rank = double(std::ranges::find(answers_, categoryOf(text)) - answers_.begin());
        return rank < double(answers_.size()) ? std::optional(Period{rank, rank + 1}) : std::nullopt;
    }

    std::string whyNotOnIt(const std::string& column) const {
        return areTimes_          ? column + " holds dates. Write one as 2021, 2021-04 or 2021-04-30."
               : answers_.empty() ? column + " holds numbers, and this is not one."
                                  : fmt::format("{} has the answers {}.", column, listed(answers_, 8));
    }

    bool exists;

private:
    bool areTimes_;
    DateOrder dates_;
    std::vector<std::string> answers_;
};

/// The part of a scale that a relation asks for.
Period stretchAskedFor(Query::Kind relation, Period value) {
    switch (relation) {
    case Query::Less:
        return {-INFINITY, value.start};
    case Query::AtMost:
        return {-INFINITY, value.end};
    case Query::Greater:
        return {value.end, INFINITY};
    case Query::AtLeast:
        return {value.start, INFINITY};
    default:
        return value;
    }
}

class SoughtWords {
public:
    explicit SoughtWords(const Query& query) {
        for (const Query::Value& value : query.values) {
            std::string word = foldedForm(value.text);
            while (!value.quoted && word.size() > 1 &&
                   std::string_view(",.;?!").find(word.back()) != std::string_view::npos)
                word.pop_back();
            const bool isStart = !value.quoted && word.size() > 1 && word.ends_with('*');
            words_.emplace_back(word.substr(0, word.size() - (isStart ? 1 : 0)), isStart);
        }
    }

    bool areAllIn(std::string_view cell) const {
        const std::string text = foldedForm(cell);
        return std::ranges::all_of(words_, [&](const auto& word) { return hasWord(text, word.first, word.second); });
    }

private:
    std::vector<std::pair<std::string, bool>> words_; // each with whether it is only the start of one
};

class Matcher {
public:
    Matcher(std::string_view text, const QueryScope& scope, const Progress& progress)
        : text_(text), scope_(scope), progress_(progress) {}

    RowFlags rowsOf(const Query& query) const {
        if (query.kind == Query::Words)
            return query.column.empty() ? withWordsOrMeaning(query) : withWordsInColumn(query);
        if (query.kind > Query::Words)
            return comparing(query);
        RowFlags flags(scope_.source.rows.size(), query.kind == Query::Any ? 0 : 1);
        for (const Query& part : query.parts) {
            const RowFlags own = rowsOf(part);
            if (query.kind == Query::Any)
                std::ranges::transform(flags, own, flags.begin(), std::bit_or());
            else
                std::ranges::transform(
                    flags, own, flags.begin(),
                    [flips = int(query.kind == Query::Not)](int a, int b) { return a & (b ^ flips); });
        }
        return flags;
    }

    RowFlags withMeaning(const std::string& phrase) const {
        RowFlags flags(scope_.source.rows.size());
        for (const Index i : scope_.meaning(phrase))
            flags[i] = 1;
        return flags;
    }

private:
    RowFlags withWordsOrMeaning(const Query& query) const {
        const auto isExact = [](const Query::Value& value) { return value.quoted || value.text.ends_with('*'); };
        if (!scope_.meaning || std::ranges::any_of(query.values, isExact))
            return withWordsAnywhere(query);
        if (RowFlags flags = query.values.size() == 1 ? withWordsAnywhere(query) : RowFlags();
            std::ranges::count(flags, 1) > 0)
            return flags;
        std::string phrase;
        for (const Query::Value& value : query.values)
            phrase += value.text + ' ';
        return withMeaning(phrase);
    }

    template <typename Test>
    RowFlags where(const Test& test) const {
        RowFlags flags(scope_.source.rows.size());
        const auto fill = [&](std::size_t begin, std::size_t end) {
            for (std::size_t i = begin; i < end; ++i)
                flags[i] = test(i) ? 1 : 0;
        };
        parallelFor(flags.size(), 16'384, fill, progress_);
        return flags;
    }

    RowFlags withWordsAnywhere(const Query& query) const {
        const SoughtWords words(query);
        std::vector<const Column*> together;
        std::vector<const Column*> alone;
        for (const Column& column : scope_.source.table.columns)
            if (column.describesPoints() || column.role == Role::Id)
                (column.role == Role::Id || column.kind == ColumnKind::Numbers ? alone : together).push_back(&column);
        const bool hasIds = std::ranges::count(scope_.source.table.columns, Role::Id, &Column::role) > 0;
        return where([&](std::size_t i) {
            const Index row = scope_.source.rows[i];
            std::string text(scope_.moreWords ? scope_.moreWords(row) : "");
            for (const Column* column : together)
                text.append("\n").append(column->cells[row]);
            return words.areAllIn(text) || (!hasIds && words.areAllIn(std::to_string(row + 1))) ||
                   std::ranges::any_of(alone, [&](const Column* column) { return words.areAllIn(column->cells[row]); });
        });
    }

    RowFlags withWordsInColumn(const Query& query) const {
        const SoughtWords words(query);
        const std::vector<Column>& columns = scope_.source.table.columns;
        if (const auto own = std::ranges::find(columns, query.column, &Column::name);
            own != columns.end() && !own->cells.empty())
            return where([&](std::size_t i) { return words.areAllIn(own->cells[scope_.source.rows[i]]); });
        const std::shared_ptr<const PointValues> values = valuesOf(query);
        if (!values->numbers.empty())
            throw QueryError(text_, query.span, briefName(query.column) + " holds numbers. Compare them by =, < or >.");
        RowFlags fits;
        for (const std::string& name : values->classes.names)
            fits.push_back(words.areAllIn(name) ? 1 : 0);
        return where([&](std::size_t i) { return fits[values->classes.of[i]] != 0; });
    }

    std::shared_ptr<const PointValues> valuesOf(const Query& query) const {
        std::shared_ptr<const PointValues> values = scope_.valuesOf(query.column);
        if (values->isEmpty())
            throw QueryError(text_, query.span, briefName(query.column) + " has no values yet.");
        return values;
    }

    [[noreturn]] void refuse(const Query& query, const Query::Value& value, const PointValues& values,
                             const std::string& reason) const {
        if (const Message question = questionOnDates({query.column}); values.areAmbiguousDates)
            throw QueryError(text_, value.span, question.text, question.remedies);
        if (query.kind == Query::Equal && !value.quoted && value.text.find_first_of("<>") == 0)
            throw QueryError(text_, value.span, "Write <= or >=, with the = last.");
        const bool runsOn = !value.quoted && value.text.find_first_of("=<>", 2) != std::string::npos;
        throw QueryError(text_, value.span, runsOn ? "Put “and” or “or” between two conditions." : reason);
    }

    Period stretchOf(const Query& query, const Query::Value& value, const PointValues& values,
                     const ValueScale& scale) const {
        const std::optional<Period> stretch = scale.stretchOf(value.text);
        if (!stretch)
            refuse(query, value, values, scale.whyNotOnIt(briefName(query.column)));
        return stretchAskedFor(query.kind, *stretch);
    }

    /// A name in quotes means the class that is spelled just so, if there is one.
    static std::vector<Index> classesCalled(const Query::Value& value, const PointValues& values) {
        const std::vector<std::string>& names = values.classes.names;
        if (const auto same = std::ranges::find(names, value.text); value.quoted && same != names.end())
            return {Index(same - names.begin())};
        const std::string wanted = foldedForm(trimmed(value.text));
        std::vector<Index> found = allIndices(names.size());
        std::erase_if(found, [&](Index c) {
            const bool byNumber = values.areNumbered && !names[c].empty() && std::to_string(c + 1) == wanted;
            return meansGap(value) ? !isMissing(names[c]) : !byNumber && foldedForm(trimmed(names[c])) != wanted;
        });
        return found.empty() ? classesAgreeingWith(value.text, names) : found;
    }

    std::vector<Index> classesFitting(const Query& query, const Query::Value& value, const PointValues& values) const {
        const std::vector<std::string>& names = values.classes.names;
        const std::string column = briefName(query.column);
        if (query.kind == Query::Equal)
            if (std::vector<Index> called = classesCalled(value, values); !called.empty() || meansGap(value))
                return called;
        const ValueScale scale(values);
        if (!scale.exists)
            refuse(query, value, values,
                   query.kind == Query::Equal ? column + " has no such value. " + QueryNames(names).adviceOn(value.text)
                                              : "The values of " + column + " have no order. Compare them by = or !=.");
        const Period wanted = stretchOf(query, value, values, scale);
        std::vector<Index> found = allIndices(names.size());
        std::erase_if(found, [&](Index c) {
            const std::optional<Period> own = scale.stretchOf(names[c]);
            return !own || own->start < wanted.start || own->start >= wanted.end;
        });
        return found;
    }

    RowFlags comparing(const Query& query) const {
        const std::shared_ptr<const PointValues> values = valuesOf(query);
        if (values->numbers.empty()) {
            RowFlags fits(values->classes.names.size());
            for (const Query::Value& value : query.values)
                for (const Index c : classesFitting(query, value, *values))
                    fits[c] = 1;
            return where([&](std::size_t i) { return fits[values->classes.of[i]] != 0; });
        }
        const ValueScale scale(*values);
        std::vector<Period> stretches;
        bool takesGaps = false;
        for (const Query::Value& value : query.values)
            if (query.kind == Query::Equal && meansGap(value))
                takesGaps = true;
            else
                stretches.push_back(stretchOf(query, value, *values, scale));
        return where([&, numbers = values->numbers.data()](std::size_t i) {
            bool fits = takesGaps && !std::isfinite(numbers[i]);
            for (const Period& stretch : stretches)
                fits |=
                    int(numbers[i] >= stretch.start) + int(numbers[i] < stretch.end) + int(numbers[i] > -INFINITY) == 3;
            return fits;
        });
    }

    std::string_view text_;
    const QueryScope& scope_;
    const Progress& progress_;
};

} // namespace

QueryScope QueryScope::of(const TableRows& source) {
    std::vector<std::string> names;
    for (const Column& column : source.table.columns)
        names.push_back(column.name);
    return {source, QueryNames(std::move(names)), [source](const std::string& name) {
                return std::make_shared<const PointValues>(columnValues(source, name));
            }};
}

std::vector<bool> rowsMatching(std::string_view query, const QueryScope& scope, const Progress& progress) {
    const Matcher matcher(query, scope, progress);
    // In a sentence, "and", "or" and "not" are words like any other.
    const bool isSentence = scope.meaning && trimmed(query).find(' ') != std::string_view::npos &&
                            query.find_first_of("=<>:\"*()") == std::string_view::npos;
    const RowFlags flags =
        isSentence ? matcher.withMeaning(std::string(query)) : matcher.rowsOf(parseQuery(query, scope.names));
    return {flags.begin(), flags.end()};
}

std::string conditionOnClasses(const std::string& name, const PointValues& values, std::span<const Index> classes) {
    const std::vector<std::string>& names = values.classes.names;
    std::string list;
    for (const Index c : classes) {
        const auto isAlike = [&, own = foldedForm(trimmed(names[c]))](const std::string& other) {
            return isMissing(names[c]) ? isMissing(other) : foldedForm(trimmed(other)) == own;
        };
        const bool hasTwin = std::ranges::count_if(names, isAlike) > 1;
        list += (list.empty() ? "" : ", ") + (isMissing(names[c]) && !hasTwin ? "missing"
                                              : values.areNumbered            ? std::to_string(c + 1)
                                                                              : spelledInQuery(names[c], hasTwin));
    }
    return classes.empty() ? "" : spelledInQuery(name) + " = " + list;
}

} // namespace driftmap
