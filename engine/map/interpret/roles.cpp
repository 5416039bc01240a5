#include "engine/map/interpret/roles.h"

#include "engine/base/core/error.h"
#include "engine/base/core/statistics.h"
#include "engine/map/interpret/cytometry.h"
#include "engine/map/interpret/known_programs.h"
#include "engine/map/interpret/names.h"
#include "engine/map/interpret/number_kinds.h"

#include <fmt/format.h>
#include <set>

namespace driftmap {

namespace {

bool isCounter(const ColumnSample& sample, std::size_t rows) {
    for (std::size_t s = 0; s < sample.numbers.size(); ++s)
        if (sample.numbers[s] - double(sample.rows[s]) != sample.numbers[0] - double(sample.rows[0]))
            return false;
    return rows >= 5 && sample.numbers.size() >= 5 && areWhole(sample.numbers);
}

/// Decides for a column of numbers. `alone` says that no other column is named like it apart from a number.
RoleGuess guessNumeric(const Table& table, std::size_t j, const ColumnSample& sample, bool alone, bool amidSeries) {
    const std::string& name = table.columns[j].name;
    const bool whole = areWhole(sample.numbers);
    const auto isX = [](const Column& column) { return lowered(column.name) == "x"; };
    if (isCounter(sample, table.rows) && !isOneOf(name, {"x", "y", "z"}))
        return {Role::Id, "counts the rows"};
    if (isCounter(sample, table.rows) && j == 0 && name == "X" && table.columns.size() > 3) // from R's read.csv
        return {Role::Id, "counts the rows"};
    if (!alone)
        return {};
    if (whole && isIdName(name))
        return {Role::Id, "is named like an id"};
    if (endsInOneOf(name, {"date", "timestamp", "datetime"}) || dateWriterFor(sample.numbers))
        return {Role::Ignored, "is a date"};
    const bool years =
        endsInOneOf(name, {"year"}) && (wordsOf(name).size() == 1 || std::ranges::min(sample.numbers) >= 10);
    if (whole && (years || isOneOf(name, {"month", "day", "yr"})))
        return {Role::Label, "is a date"};
    if (isLabelName(name) && (whole || isOneOf(name, {"label", "target", "class"})))
        return {Role::Label, "is named like a label"};
    const bool fewValues =
        whole && 4 * std::set(sample.numbers.begin(), sample.numbers.end()).size() <= sample.numbers.size();
    if (fewValues && (amidSeries || (lowered(name) == "y" && std::ranges::none_of(table.columns, isX))))
        return {Role::Label, "looks like a label"};
    return {};
}

RoleGuess guessOther(const ColumnSample& sample) {
    if (sample.numbers.size() + sample.words == 0)
        return {Role::Ignored, "is empty"};
    if (2 * sample.dates > sample.words + sample.numbers.size())
        return {Role::Ignored};
    return {Role::Label, sample.numbers.size() >= sample.words ? "mixes numbers with words" : ""};
}

/// The values of a column of whole numbers, with how often each occurs. None for other columns.
std::map<double, std::size_t> tally(const ColumnSample& sample) {
    std::map<double, std::size_t> counts;
    if (areWhole(sample.numbers))
        for (const double value : sample.numbers)
            ++counts[value];
    return counts;
}

class RoleGuesser {
public:
    RoleGuesser(Table& table, std::span<const ColumnSample> samples, const ReadOptions& options, bool named)
        : table_(table), samples_(samples), options_(options), named_(named), guesses_(samples.size()),
          fixed_(samples.size()) {
        for (const Column& column : table.columns)
            ++stems_[wordsOf(column.name)];
    }

    std::vector<std::size_t> run() {
        guessByName();
        std::vector<std::size_t> vectors = chooseVectors();
        table_.dummies = options_.dummies;
        if (vectors.empty() && !keepComponentsAlone() && !findChannels()) {
            guessByContent();
            findIdsAndCategories();
        }
        apply(vectors);
        return vectors;
    }

private:
    const std::string& nameOf(std::size_t j) const { return table_.columns[j].name; }
    std::size_t namedAlike(std::size_t j) const { return stems_.at(wordsOf(nameOf(j))); }

    std::vector<std::size_t> features() const {
        std::vector<std::size_t> found;
        for (std::size_t j = 0; j < guesses_.size(); ++j)
            if (guesses_[j].role == Role::Feature && !samples_[j].holdsVectors())
                found.push_back(j);
        return found;
    }

    void demote(std::size_t j, Role role, std::string reason) {
        if (!fixed_[j])
            guesses_[j] = {role, std::move(reason)};
    }

    void guessByName() {
        const std::vector<std::optional<RoleGuess>> exported = applyKnownPrograms(table_, samples_, options_.plan);
        std::size_t longestSeries = 0;
        for (const auto& [stem, count] : stems_)
            longestSeries = std::max(longestSeries, count);
        const bool series = longestSeries >= 16 && longestSeries + 3 >= table_.columns.size();
        // In a square matrix, or one that is to be turned, the columns are named after the points, and a name says
        // nothing.
        const bool square = (options_.input == Input::Graph || options_.input == Input::Distances) &&
                            samples_.size() <= table_.rows + 1;
        const bool turns = options_.transpose == Answer::Yes ||
                           (options_.transpose == Answer::Auto && !table_.samplesInColumns.empty());
        for (std::size_t j = 0; j < samples_.size(); ++j) {
            const ColumnSample& sample = samples_[j];
            std::optional<Role> role = options_.roleOf(nameOf(j));
            if (const std::optional<RoleGuess>& known = exported[j]; known && !role && !options_.rolesAreDecided) {
                guesses_[j] = *known;
                fixed_[j] = true;
                continue;
            }
            if (!role && options_.rolesAreDecided)
                role = sample.words <= sample.numbers.size() || sample.holdsVectors() ? Role::Feature : Role::Label;
            else if (!role)
                role = sample.declared;
            if (!role && sample.words == 0 &&
                ((square && j + table_.rows >= samples_.size()) ||
                 (turns && j > 0 && !sample.numbers.empty() && !isIdName(nameOf(j)))))
                role = Role::Feature;
            const bool holdsWords =
                sample.categorical || (sample.words > sample.numbers.size() && !sample.holdsVectors());
            if (holdsWords && options_.roleOf(nameOf(j)) == Role::Feature)
                role = Role::EncodedFeature;
            fixed_[j] = role.has_value();
            if (role)
                guesses_[j] = {*role, role == sample.declared && role != Role::Feature && sample.holdsNumbers()
                                          ? "is declared no feature"
                                          : ""};
            else if (!sample.holdsNumbers())
                guesses_[j] = guessOther(sample);
            else if (namedAlike(j) <= 3 && areWhole(sample.numbers) && isLongerIdName(nameOf(j)))
                guesses_[j] = {Role::Id, "is named like an id"};
            else
                guesses_[j] = guessNumeric(table_, j, sample, namedAlike(j) <= 3, series);
        }
    }

    /// Those that the user chose, or else the likeliest one, if it says more than the plain numbers do.
    std::vector<std::size_t> chooseVectors() {
        std::vector<std::size_t> chosen;
        std::optional<std::size_t> best;
        const auto merit = [this](std::size_t j) {
            const std::string name = lowered(nameOf(j));
            const auto says = [&](const char* word) { return name.find(word) != std::string::npos; };
            return std::tuple(says("emb") || says("vec") || says("fingerprint") || says("feature"),
                              samples_[j].vectorLength);
        };
        for (std::size_t j = 0; j < samples_.size(); ++j) {
            if (!samples_[j].holdsVectors())
                continue;
            if (fixed_[j] && guesses_[j].role == Role::Feature)
                chosen.push_back(j);
            else if (!fixed_[j] && (!best || merit(j) > merit(*best)))
                best = j;
        }
        const std::vector<std::size_t> plain = features();
        if (chosen.empty() && best && samples_[*best].vectorLength > plain.size() &&
            (samples_[*best].vectorLength >= 5 || plain.size() < 2)) {
            chosen = {*best};
            table_.notes.push_back({fmt::format("The features are the {} in each cell of {}.",
                                                counted(samples_[*best].vectorLength, "number"), nameOf(*best)),
                                    {{"ignore", nameOf(*best), "leaves them out"}}});
        }
        for (const std::size_t j : chosen.empty() ? std::vector<std::size_t>() : plain)
            demote(j, Role::Label, "stands beside vectors");
        return chosen;
    }

    bool keepComponentsAlone() {
        const std::vector<std::size_t> plain = features();
        std::optional<std::size_t> longest;
        for (const std::size_t j : plain)
            if (isComponentName(nameOf(j)) && namedAlike(j) > (longest ? namedAlike(*longest) : 2))
                longest = j;
        // A few components amid many other numbers are an earlier map of those numbers.
        if (!longest || (namedAlike(*longest) < 10 && 3 * namedAlike(*longest) < plain.size()))
            return false;
        for (const std::size_t j : plain)
            if (wordsOf(nameOf(j)) != wordsOf(nameOf(*longest)))
                demote(j, Role::Label, "stands beside a series of components");
        return true;
    }

    bool findChannels() {
        table_.cofactor = table_.cofactor > 0 ? table_.cofactor : guessCofactor(table_, samples_);
        for (const std::size_t j : table_.cofactor > 0 ? features() : std::vector<std::size_t>())
            if (isBookkeepingChannel(nameOf(j)))
                demote(j, Role::Ignored, "is the cytometer's bookkeeping");
        return table_.cofactor > 0;
    }

    /// Ids and classes that no name gives away stand at either end.
    void guessByContent() {
        constexpr std::size_t fewestRows = 20;
        for (const bool last : {false, true, false}) { // a class may follow an id
            std::vector<std::size_t> others = features();
            if (others.size() < 3 || table_.rows < fewestRows || others.size() == table_.rows)
                return;
            const std::size_t j = last ? others.back() : others.front();
            std::erase(others, j);
            if (fixed_[j] || !offered_.insert(j).second)
                continue;
            const bool speaks = named_ && namedAlike(j) <= 3;
            if (std::string reason = whyId(j, others, speaks); !reason.empty())
                demote(j, Role::Id, reason);
            else if (looksLikeClass(j, others))
                decideClass(j, others, speaks);
        }
    }

    std::string whyId(std::size_t j, std::span<const std::size_t> others, bool speaks) const {
        const std::vector<double>& values = samples_[j].numbers;
        if (10 * tally(samples_[j]).size() < 9 * values.size())
            return {};
        const double least = std::ranges::min(values);
        if (speaks || least < 0)
            return {};
        const auto rises = [this](std::size_t column) { return std::ranges::is_sorted(samples_[column].numbers); };
        if (rises(j) && std::ranges::none_of(others, rises))
            return "rises from row to row";
        const auto typical = [this](std::size_t column) {
            std::vector<double> sizes = samples_[column].numbers;
            for (double& size : sizes)
                size = std::abs(size);
            return quantile(sizes, 0.5);
        };
        const bool dwarfs =
            std::ranges::all_of(others, [&](std::size_t other) { return 50 * typical(other) < typical(j); });
        return least >= 1000 && dwarfs ? "has a large whole number of its own in each row" : "";
    }

    /// A few small whole numbers, in a table whose other columns are of another kind.
    bool looksLikeClass(std::size_t j, std::span<const std::size_t> others) const {
        const std::map<double, std::size_t> counts = tally(samples_[j]);
        const std::size_t sampled = samples_[j].numbers.size();
        if (counts.size() < 2 || counts.size() > 100 || 4 * counts.size() > sampled)
            return false;
        const double low = counts.begin()->first;
        const double high = counts.rbegin()->first;
        const std::size_t commonest =
            std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })->second;
        if (low < -1 || high > 2 * double(counts.size()) + 5)
            return false;
        std::size_t richer = 0; // columns with fractions, or with three times as many values
        std::size_t alike = 0;  // columns with the same range
        std::size_t constant = 0;
        for (const std::size_t other : others) {
            const std::map<double, std::size_t> theirs = tally(samples_[other]);
            constant += theirs.size() == 1 ? 1 : 0;
            richer += theirs.empty() || theirs.size() >= 3 * counts.size() ? 1 : 0;
            alike += theirs.size() > 1 && theirs.begin()->first == low && theirs.rbegin()->first == high ? 1 : 0;
        }
        const bool balanced = commonest * counts.size() < 3 * sampled && 10 * commonest < 9 * sampled;
        const std::size_t varying = others.size() - constant;
        if (others.size() < 16) // in a narrow table, most other columns must have many more values
            return richer > 0 && 5 * richer >= 4 * varying;
        if (richer == varying) // amid measurements alone, even a rare class stands out
            return 100 * commonest < 99 * sampled;
        // Amid other small whole numbers, such as answers or pixels, a class is balanced and has a range of its own.
        return balanced && 20 * alike < others.size();
    }

    /// A column with a name of its own may well be a count of something, so it takes more evidence.
    void decideClass(std::size_t j, std::span<const std::size_t> others, bool speaks) {
        const std::vector<double>& values = samples_[j].numbers;
        const bool inBlocks = std::ranges::is_sorted(values) || std::ranges::is_sorted(values, std::greater());
        const bool amidSeries = namedAlike(others[0]) >= std::max<std::size_t>(3, others.size());
        if (!speaks || inBlocks || amidSeries)
            return demote(j, Role::Label, "has a few whole numbers, unlike the other columns");
        if (constexpr std::size_t few = 12; tally(samples_[j]).size() > few || areFlagsOrCodes(values))
            return;
        table_.notes.push_back({fmt::format("{} has only a few whole numbers, and is among the features.", nameOf(j)),
                                {{"label", nameOf(j), "takes it as the class instead"}}});
    }

    /// Anywhere in a table that is narrow enough for each column to be a thing of its own.
    void findIdsAndCategories() {
        constexpr std::size_t mostColumns = 300;
        constexpr std::size_t longestSeries = 31;
        if (samples_.size() > mostColumns || table_.rows < std::max<std::size_t>(20, samples_.size() + 2))
            return;
        std::vector<bool> open(samples_.size());
        for (std::size_t j = 0; j < open.size(); ++j)
            open[j] = !fixed_[j] && (guesses_[j].role == Role::Feature || guesses_[j].role == Role::Label);
        for (auto& [name, members] : findDummies(table_, samples_, open)) {
            for (std::size_t j = 0; j < open.size(); ++j)
                if (std::ranges::count(members, nameOf(j)) > 0)
                    demote(j, Role::Ignored, {});
            table_.notes.push_back(
                remark(fmt::format("{} are dummies, and count as the one column {}.", listed(members, 3), name)));
            table_.dummies.emplace(name, std::move(members));
        }
        std::vector<std::size_t> coded;
        std::size_t flags = 0;
        for (const std::size_t j : features()) {
            if (fixed_[j] || namedAlike(j) > longestSeries)
                continue;
            if (std::string reason =
                    whyIds(samples_[j].numbers, table_.rows, j == 0 || (j == 1 && guesses_[0].role == Role::Id));
                !reason.empty() && features().size() > 2) {
                demote(j, Role::Id, std::move(reason));
            } else if (areFlagsOrCodes(samples_[j].numbers)) {
                coded.push_back(j);
                flags += isFlag(j) ? 1 : 0;
            }
        }
        // A table that is mostly flags is a matrix of them, as a metric of sets needs it.
        const std::size_t measures = features().size() - coded.size();
        const bool allCoarse = std::ranges::all_of(features(), [this](std::size_t j) { return distinctIn(j) <= 10; });
        for (const std::size_t j : coded) {
            if (isFlag(j) ? (allCoarse ? 2 : 1) * flags > measures || measures < 2 : measures + flags < 2)
                continue;
            demote(j, Role::Label, {});
            table_.codedColumns.insert(nameOf(j));
        }
    }

    std::size_t distinctIn(std::size_t j) const {
        return std::set(samples_[j].numbers.begin(), samples_[j].numbers.end()).size();
    }
    bool isFlag(std::size_t j) const { return distinctIn(j) == 2; }

    void apply(std::span<const std::size_t> vectors) {
        const bool alone = samples_.size() == 1 && samples_[0].words == 0 && !samples_[0].numbers.empty() && !fixed_[0];
        std::vector<std::string> kept;
        for (std::size_t j = 0; j < samples_.size() && !alone; ++j) {
            const bool expands = std::ranges::find(vectors, j) != vectors.end();
            table_.columns[j].role = expands ? Role::Label : guesses_[j].role;
            if (expands || guesses_[j].role != Role::Feature)
                table_.fileRoles[nameOf(j)] = expands ? Role::Feature : guesses_[j].role;
            if (!guesses_[j].reason.empty() && !expands)
                kept.push_back(fmt::format("{} ({}{})", nameOf(j), guesses_[j].reason,
                                           samples_[j].words > 1 ? " such as " + excerpt(samples_[j].firstWord) : ""));
        }
        if (!kept.empty())
            table_.notes.push_back({fmt::format("Left out of the distances: {}.", listed(kept)),
                                    {{"features", "", "puts a column back in"}}});
    }

    Table& table_;
    std::span<const ColumnSample> samples_;
    const ReadOptions& options_;
    bool named_;
    std::vector<RoleGuess> guesses_;
    std::vector<bool> fixed_; // by the user or by the file
    std::map<std::vector<std::string>, std::size_t> stems_;
    std::set<std::size_t> offered_;
};

} // namespace

std::vector<std::size_t> guessRoles(Table& table, std::span<ColumnSample> samples, const ReadOptions& options,
                                    bool named) {
    for (std::size_t j = 0; j < samples.size(); ++j) {
        const std::string& name = table.columns[j].name;
        if (const auto decided = options.units.find(name); decided != options.units.end())
            samples[j].unit = decided->second;
        samples[j].settle(options.roleOf(name) == Role::Feature);
        if (const std::string unit = samples[j].unit.value_or(""); !unit.empty())
            table.units[name] = unit;
    }
    return RoleGuesser(table, samples, options, named).run();
}

} // namespace driftmap
