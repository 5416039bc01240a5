#include "engine/io/table/roles.h"

#include <fmt/format.h>
#include <set>

namespace driftmap {

namespace {

/// "sampleID 2" as "sample", "id".
std::vector<std::string> wordsOf(std::string_view name) {
    std::vector<std::string> words;
    char before = ' ';
    const auto isLetter = [](char c) { return ((c | 32) >= 'a' && (c | 32) <= 'z') || (c & 0x80) != 0; };
    for (const char c : name) {
        if (isLetter(c) && (!isLetter(before) || (c >= 'A' && c <= 'Z' && before >= 'a')))
            words.emplace_back();
        if (isLetter(c))
            words.back() += lowered({&c, 1});
        before = c;
    }
    return words;
}

bool endsInOneOf(std::string_view name, std::initializer_list<std::string_view> choices) {
    const std::vector<std::string> words = wordsOf(name);
    const bool counts =
        words.size() > 1 && (words[0] == "n" || words[0] == "num" || words[0] == "number" || words.end()[-2] == "per");
    return !words.empty() && !counts && std::ranges::find(choices, words.back()) != choices.end();
}

bool isOneOf(std::string_view name, std::initializer_list<std::string_view> choices) {
    return wordsOf(name).size() == 1 && endsInOneOf(name, choices);
}

bool isWhole(const ColumnSample& sample) {
    return std::ranges::all_of(sample.numbers, [](double value) { return value == std::floor(value); });
}

bool isCounter(const ColumnSample& sample, std::size_t rows) {
    for (std::size_t s = 0; s < sample.numbers.size(); ++s)
        if (sample.numbers[s] - double(sample.rows[s]) != sample.numbers[0] - double(sample.rows[0]))
            return false;
    return rows >= 5 && sample.numbers.size() >= 5 && isWhole(sample);
}

struct Guess {
    Role role = Role::Feature;
    std::string_view reason{}; ///< for a column of numbers
};

/// Decides for a column of numbers. `alone` says that no other column is named like it apart from a number.
Guess guessNumeric(const Table& table, std::size_t j, const ColumnSample& sample, bool alone, bool amidSeries) {
    const std::string& name = table.columns[j].name;
    const bool whole = isWhole(sample);
    const auto isX = [](const Column& column) { return lowered(column.name) == "x"; };
    if (isCounter(sample, table.rows) && !isOneOf(name, {"x", "y", "z"}))
        return {Role::Id, "counts the rows"};
    if (isCounter(sample, table.rows) && j == 0 && name == "X" && table.columns.size() > 3) // from R's read.csv
        return {Role::Id, "counts the rows"};
    if (!alone)
        return {};
    if (whole && isIdName(name))
        return {Role::Id, "is named like an id"};
    if (endsInOneOf(name, {"date", "timestamp", "datetime"}))
        return {Role::Ignored, "is a date"};
    if (whole && (endsInOneOf(name, {"year"}) || isOneOf(name, {"month", "day", "yr"})))
        return {Role::Label, "is a date"};
    if (isLabelName(name) && (whole || isOneOf(name, {"label", "target", "class"})))
        return {Role::Label, "is named like a label"};
    const bool fewValues =
        whole && 4 * std::set(sample.numbers.begin(), sample.numbers.end()).size() <= sample.numbers.size();
    if (fewValues && (amidSeries || (lowered(name) == "y" && std::ranges::none_of(table.columns, isX))))
        return {Role::Label, "looks like a label"};
    return {};
}

Guess guessOther(const ColumnSample& sample) {
    if (sample.numbers.size() + sample.words == 0)
        return {Role::Ignored, "is empty"};
    if (2 * sample.dates > sample.words + sample.numbers.size())
        return {Role::Ignored};
    return {Role::Label, sample.numbers.size() >= sample.words ? "mixes numbers with words" : ""};
}

} // namespace

bool isLabelName(std::string_view name) {
    return endsInOneOf(name, {"label", "labels", "class", "target", "cluster", "clusters", "group", "category", "type",
                              "celltype", "species", "digit", "batch", "outcome", "diagnosis", "condition", "louvain",
                              "leiden"}) ||
           isOneOf(name, {"part", "object", "kind", "cultivar", "variety", "fold", "split", "community", "subject",
                          "classes"});
}

bool isIdName(std::string_view name) {
    return endsInOneOf(name, {"id", "uid", "uuid", "rowid", "barcode"}) || name == "#" || name == "row names" ||
           name == "Unnamed: 0" || isOneOf(name, {"index", "idx", "row", "nr", "key", "name", "sample"});
}

bool isKnownName(std::string_view name) {
    return isLabelName(name) || isIdName(name);
}

void guessRoles(Table& table, std::span<const ColumnSample> samples, const ReadOptions& options) {
    std::map<std::vector<std::string>, std::size_t> stems;
    std::size_t longestSeries = 0;
    for (const Column& column : table.columns)
        longestSeries = std::max(longestSeries, ++stems[wordsOf(column.name)]);
    const bool series = longestSeries >= 16 && longestSeries + 3 >= table.columns.size();

    // In a square matrix the columns are named after the rows, and a name says nothing.
    const bool square =
        (options.input == Input::Graph || options.input == Input::Distances) && samples.size() <= table.rows + 1;
    std::vector<Guess> guesses;
    for (std::size_t j = 0; j < samples.size(); ++j) {
        const ColumnSample& sample = samples[j];
        const std::size_t strays = std::max<std::size_t>(1, sample.numbers.size() / 10);
        if (const std::optional<Role> chosen = options.roleOf(table.columns[j].name))
            guesses.push_back({*chosen});
        else if (square && sample.words == 0 && j + table.rows >= samples.size())
            guesses.emplace_back();
        else if (!sample.numbers.empty() && sample.words <= strays)
            guesses.push_back(guessNumeric(table, j, sample, stems[wordsOf(table.columns[j].name)] <= 3, series));
        else
            guesses.push_back(guessOther(sample));
    }
    const bool anyFeature =
        std::ranges::any_of(guesses, [](const Guess& guess) { return guess.role == Role::Feature; });
    std::vector<std::string> kept;
    for (std::size_t j = 0; j < samples.size(); ++j) {
        const bool onlyNumbers = samples[j].words == 0 && !samples[j].numbers.empty();
        if (!anyFeature && !guesses[j].reason.empty() && onlyNumbers && samples.size() == 1)
            continue;
        table.columns[j].role = guesses[j].role;
        if (!guesses[j].reason.empty())
            kept.push_back(fmt::format("{} ({}{})", table.columns[j].name, guesses[j].reason,
                                       samples[j].words > 1 ? " such as " + excerpt(samples[j].firstWord) : ""));
    }
    if (!kept.empty())
        table.notes.push_back(
            {fmt::format("Left out of the distances: {}.", listed(kept)), {{"features", "", "puts a column back in"}}});
}

} // namespace driftmap
