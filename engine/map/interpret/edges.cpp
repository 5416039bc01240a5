#include "engine/map/interpret/edges.h"

#include "engine/map/cells/numbers.h"
#include "engine/map/cells/words.h"
#include "engine/map/interpret/long_table.h"
#include "engine/map/interpret/names.h"
#include "engine/map/interpret/pair_distances.h"

#include <fmt/format.h>
#include <unordered_set>

namespace driftmap {

namespace {

using NameSet = std::unordered_set<std::string_view>;

/// None unless all the cells that are not missing are numbers.
std::vector<double> numbersIn(const std::vector<std::string>& cells) {
    std::vector<double> numbers;
    for (const std::string& cell : cells) {
        if (isMissing(cell))
            continue;
        std::optional<double> number = parseSpelledNumber(cell, '.');
        number = number ? number : parseSpelledNumber(cell, ',');
        if (!number)
            return {};
        numbers.push_back(*number);
    }
    return numbers;
}

/// Whole numbers could as well be coordinates. Nodes are counted from 0 or 1, or are codes with wide gaps between them.
bool areNodeNumbers(const NameSet& nodes, const EdgeSample& sample, std::size_t first) {
    std::vector<std::size_t> numbers;
    for (const std::string_view node : nodes)
        numbers.push_back(parseCount(node).value_or(0));
    const auto [low, high] = std::ranges::minmax(numbers);
    if (sample.columns.size() > first + 2) { // a third coordinate has the range of the other two
        const std::vector<double> third = numbersIn(sample.columns[first + 2]);
        const double top = third.empty() ? 0 : std::ranges::max(third);
        if (2 * top > double(high) && top < 2 * double(high) &&
            3 * std::set(third.begin(), third.end()).size() > nodes.size())
            return false;
    }
    std::size_t step = 0;
    for (const std::size_t number : numbers)
        step = std::gcd(step, number - low);
    const bool cutShort = sample.columns[0].size() == EdgeSample::mostRows;
    const bool counted = low <= 1 && (cutShort || 10 * nodes.size() >= 8 * (high - low));
    return counted || (step == 1 && 10 * nodes.size() < high - low);
}

std::string whyEnds(const EdgeSample& sample, std::size_t a, std::size_t b) {
    const std::vector<std::string>& from = sample.columns[a];
    const std::vector<std::string>& to = sample.columns[b];
    const bool named = !sample.names.empty() && nameEnds(sample.names[a], sample.names[b]);
    const auto isCount = [](const std::string& cell) { return parseCount(cell).has_value(); };
    const auto isName = [](const std::string& cell) {
        return parseCount(cell) ||
               (!cell.empty() && !parseSpelledNumber(cell, '.') && !parseSpelledNumber(cell, ',') && !isDate(cell));
    };
    if (!std::ranges::all_of(from, isName) || !std::ranges::all_of(to, isName))
        return {};
    const bool whole = std::ranges::all_of(from, isCount) && std::ranges::all_of(to, isCount);
    const auto isMeasured = [](const std::vector<std::string>& cells) { return !numbersIn(cells).empty(); };
    const auto measured = std::size_t(std::ranges::count_if(sample.columns, isMeasured)) - (whole ? 2 : 0) -
                          (a > 0 && isMeasured(sample.columns[0]) ? 1 : 0);
    if (measured > (named && !whole ? EdgeSample::mostColumns : 2) || (whole && !sample.names.empty() && !named))
        return {};

    const NameSet starts(from.begin(), from.end());
    const NameSet stops(to.begin(), to.end());
    NameSet nodes = starts;
    nodes.insert(stops.begin(), stops.end());
    std::set<std::pair<std::string_view, std::string_view>> pairs;
    for (std::size_t i = 0; i < from.size(); ++i)
        if (from[i] != to[i])
            pairs.emplace(from[i], to[i]);
    const std::size_t shared = starts.size() + stops.size() - nodes.size();
    // A true and a predicted class share their names too, but those are few, and so are their pairs.
    const bool varied = nodes.size() >= (named ? 4U : 10U) &&
                        (2 * pairs.size() >= from.size() || (nodes.size() >= 50 && 20 * pairs.size() >= from.size()) ||
                         (named && !whole && measured <= 2));
    const bool recurring = 2 * from.size() >= (whole && !named ? 3 * nodes.size() / 2 : nodes.size());
    const std::size_t fewer = std::min(starts.size(), stops.size());
    // A table of nodes has a key, and beside it a class or a name that is often the key again.
    const bool keyed = !named && starts.size() == from.size() &&
                       (10 * stops.size() < starts.size() || 10 * pairs.size() < 9 * from.size());
    if (keyed || !varied || !recurring || (named ? 10 : 3) * shared < fewer ||
        (whole && !named && !areNodeNumbers(nodes, sample, a)))
        return {};
    return fmt::format("columns {} and {} draw on one set of names", sample.nameOf(a), sample.nameOf(b));
}

/// Seconds, or thousandths of them and finer, since 1970 and from 1980 to 2040.
bool areTimes(const std::vector<double>& numbers) {
    const auto range = std::ranges::minmax(numbers);
    return std::ranges::any_of(std::array{1.0, 1e3, 1e6, 1e9},
                               [&](double unit) { return range.min > 3e8 * unit && range.max < 2.3e9 * unit; });
}

} // namespace

std::string EdgeSample::nameOf(std::size_t column) const {
    return column < names.size() && !names[column].empty() ? names[column] : std::to_string(column + 1);
}

bool isWeightName(std::string_view name) {
    return isOneOf(name, {"weight", "weights", "value", "w", "count", "score"}) || lowered(name) == "combined_score";
}

bool nameEnds(std::string_view from, std::string_view to) {
    constexpr std::pair<std::string_view, std::string_view> pairs[] = {{"source", "target"},
                                                                       {"source", "destination"},
                                                                       {"source", "dest"},
                                                                       {"src", "dst"},
                                                                       {"src", "dest"},
                                                                       {"src", "tgt"},
                                                                       {"src", "trg"},
                                                                       {"from", "to"},
                                                                       {"origin", "destination"},
                                                                       {"origin", "dest"},
                                                                       {"sender", "receiver"},
                                                                       {"sender", "recipient"},
                                                                       {"parent", "child"},
                                                                       {"citing", "cited"},
                                                                       {"follower", "followee"},
                                                                       {"head", "tail"},
                                                                       {"u", "v"},
                                                                       {"i", "j"},
                                                                       {"1", "2"},
                                                                       {"a", "b"}};
    const std::string first = lowered(from);
    for (const auto& [start, stop] : pairs) {
        for (std::size_t at = first.find(start); at != std::string::npos; at = first.find(start, at + 1)) {
            if (std::string(first).replace(at, start.size(), stop) != lowered(to))
                continue;
            // Measurements are numbered too, as in x1 and x2.
            const std::vector<std::string> words = wordsOf(first);
            return (start != "1" && start != "a") ||
                   (!words.empty() &&
                    isOneOf(words[0], {"node",   "id",   "vertex",    "protein", "gene",       "user",     "author",
                                       "person", "name", "character", "hero",    "interactor", "actor",    "player",
                                       "team",   "city", "country",   "word",    "item",       "official", "numeric"}));
        }
    }
    return false;
}

std::optional<EdgeEnds> guessEnds(const EdgeSample& sample) {
    const std::size_t width = sample.columns.size();
    if (width < 2 || width > EdgeSample::mostColumns || sample.columns[0].size() < 3)
        return std::nullopt;
    for (std::size_t a = 0; a + 1 < std::min<std::size_t>(sample.names.size(), 3); ++a)
        if (width <= a + 4 && isOneOf(sample.names[a], {"source", "src", "from"}) &&
            nameEnds(sample.names[a], sample.names[a + 1]))
            return EdgeEnds{a, a + 1,
                            fmt::format("it has the columns {} and {}", sample.names[a], sample.names[a + 1])};
    for (const auto& [a, b] : {std::pair<std::size_t, std::size_t>{0, 1}, {1, 2}, {0, 2}}) {
        const bool numbered = b < width && parseCount(sample.columns[b].back()) && sample.names.empty();
        if (b < width && (b == 1 || !numbered))
            if (std::string evidence = whyEnds(sample, a, b); !evidence.empty())
                return EdgeEnds{a, b, std::move(evidence)};
    }
    return guessPairEnds(sample);
}

std::optional<std::size_t> guessWeight(const EdgeSample& sample, const EdgeEnds& ends, const ReadOptions& options,
                                       Notes& notes) {
    if (options.weight == "none")
        return std::nullopt;
    std::vector<std::size_t> others;
    std::vector<std::string> names;
    for (std::size_t j = 0; j < sample.columns.size(); ++j) {
        if (j == ends.from || j == ends.to)
            continue;
        if (options.weight.empty() ? j < sample.names.size() && isWeightName(sample.names[j])
                                   : options.weight == sample.nameOf(j) || options.weight == std::to_string(j + 1))
            return j;
        others.push_back(j);
        names.push_back(sample.nameOf(j));
    }
    if (!options.weight.empty())
        throw InputError(fmt::format("there is no column {} to weigh the edges. There {}.", excerpt(options.weight),
                                     names.empty() ? "are only their ends" : "is " + listed(names, 12)));

    std::vector<std::size_t> candidates;
    for (const std::size_t j : others) {
        const std::string name = sample.nameOf(j);
        const std::vector<double> numbers = numbersIn(sample.columns[j]);
        const std::string_view first = sample.columns[j].empty() ? "" : std::string_view(sample.columns[j][0]);
        if (sample.names.empty() && j == 2 && numbers.empty() && !isDate(first) &&
            (first.empty() || first.starts_with('{') || parseNumber(first)))
            return j; // NetworkX's attributes, or weights with a fault that reading will name
        if (numbers.empty() || isIdName(name) || (j == 0 && !sample.names.empty() && sample.names[0].empty()))
            continue;
        const bool signs = std::ranges::min(numbers) < 0 && (!sample.names.empty() || !ends.evidence.empty());
        if (isDistanceName(name))
            notes.push_back(
                {fmt::format("Column {} is a distance, and so no weight.", name), {{"weight", name, "makes it one"}}});
        else if (isTimeName(name) || areTimes(numbers))
            notes.push_back(
                {fmt::format("Column {} is a time, and so no weight.", name), {{"weight", name, "makes it one"}}});
        else if (signs)
            notes.emplace_back(fmt::format("Column {} has negative values, and so is no weight.", name));
        else if (!sample.names.empty() || j == 2)
            candidates.push_back(j);
    }
    if (candidates.size() == 1)
        notes.push_back({fmt::format("Took column {} as the edges' weights.", sample.nameOf(candidates[0])),
                         {{"weight", "none", "makes all edges equal"}}});
    else if (!candidates.empty())
        notes.push_back(
            {"All edges count equally, since several columns could be their weights.", {{"weight", "", "names one"}}});
    return candidates.size() == 1 ? std::optional(candidates[0]) : std::nullopt;
}

EdgeEnds decidedEnds(const ReadPlan& plan, EdgeEnds sniffed) {
    const std::string decided =
        plan.decide("edge-ends", [&] { return fmt::format("{} {}", sniffed.from + 1, sniffed.to + 1); });
    const std::vector<std::string_view> numbers = splitWords(decided);
    if (numbers.size() != 2)
        return sniffed;
    const auto column = [](std::string_view number) {
        return std::clamp<std::size_t>(parseCount(number).value_or(1), 1, EdgeSample::mostColumns) - 1;
    };
    return {column(numbers[0]), column(numbers[1]), std::move(sniffed.evidence)};
}

std::optional<EdgeModes> decidedModes(const EdgeSample& sample, const EdgeEnds& ends, const ReadOptions& options,
                                      Notes& notes) {
    if (std::max(ends.from, ends.to) >= sample.names.size())
        return std::nullopt;
    const std::string& from = sample.names[ends.from];
    const std::string& to = sample.names[ends.to];
    const auto areTwoKinds = [&] {
        const bool rated = std::ranges::any_of(
            sample.names, [](const std::string& name) { return isNamedLike(name, "*rating|stars"); });
        const bool named = isItemName(from) != isItemName(to) && (rated || isRaterName(from) || isRaterName(to));
        const NameSet starts(sample.columns[ends.from].begin(), sample.columns[ends.from].end());
        const auto mayCollide = [&](const std::string& name) { return parseCount(name) || starts.contains(name); };
        return named && options.pivot != "none" && !nameEnds(from, to) &&
               std::ranges::any_of(sample.columns[ends.to], mayCollide);
    };
    if (!options.plan.decideWhether("named-modes", areTwoKinds))
        return std::nullopt;
    notes.push_back({fmt::format("Took {} and {} as two kinds of node, even where their names agree.", from, to),
                     {{"pivot", "none", "makes them one kind"}}});
    return EdgeModes{from, to};
}

} // namespace driftmap
