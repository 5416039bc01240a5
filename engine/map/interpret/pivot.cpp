#include "engine/map/interpret/pivot.h"

#include "engine/base/core/limits.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/records.h"
#include "engine/map/cells/words.h"
#include "engine/map/interpret/long_table.h"
#include "engine/map/interpret/names.h"
#include "engine/map/interpret/summary_rows.h"

#include <cmath>
#include <fmt/format.h>
#include <unordered_map>

namespace driftmap {

namespace {

/// By name, by number from 1, or several joined by +. None if the table lacks one.
std::vector<std::size_t> pivotColumns(const Table& table, std::string_view text) {
    if (const auto found = std::ranges::find(table.columns, text, &Column::name); found != table.columns.end())
        return {std::size_t(found - table.columns.begin())};
    if (const std::size_t number = parseCount(text).value_or(0); number >= 1 && number <= table.columns.size())
        return {number - 1};
    const std::size_t plus = text.rfind('+');
    if (plus == std::string_view::npos)
        return {};
    std::vector<std::size_t> columns = pivotColumns(table, text.substr(0, plus));
    const std::vector<std::size_t> last = pivotColumns(table, text.substr(plus + 1));
    if (columns.empty() || last.empty())
        return {};
    columns.push_back(last[0]);
    return columns;
}

class Pivot {
public:
    Pivot(const Table& table, const std::array<std::vector<std::size_t>, 3>& columns, const ReadOptions& options)
        : table_(table), options_(options), points_(table, columns[0]), features_(table, columns[1]),
          values_(columns[2][0]) {
        nameFeatures();
        collectCells();
    }

    Table take(const std::string& choice, const Progress& progress) const {
        const double fill = double(listed_) / double(points_.levels.size()) / double(names_.size());
        const bool series = features_.columns.size() == 1 && isPeriodName(nameOf(features_));
        const bool zeros =
            options_.pivotedLike
                ? options_.pivotedLike->sparse
                : options_.plan.decideWhether("absent-cells-are-zeros", [&] { return fill < (series ? 0.2 : 0.5); });
        Table wide = zeros ? sparseTable() : denseTable(progress);
        for (std::size_t j = 0; j < names_.size(); ++j)
            wide.columns[j].name = names_[j];
        carryColumns(wide);
        wide.genes = isNamedLike(nameOf(features_), "gene|gene *|geneid|transcript*|otu*|asv*|taxon");
        wide.oneUnit = zeros || series || wide.genes;
        wide.fileRoles = table_.fileRoles;
        wide.detected = table_.detected;
        wide.detected.emplace_back("pivot", choice);
        wide.notes = table_.notes;
        std::erase_if(wide.notes, [](const Message& note) { // on the roles of columns that are gone
            return !note.remedies.empty() &&
                   (note.remedies[0].option == "features" || note.remedies[0].option == "label");
        });
        describe(wide, zeros);
        return wide;
    }

private:
    struct Entry {
        Index point = 0;
        Index feature = 0;
        double value = 0;
    };
    static constexpr Index unknown = ~Index{0};

    std::string nameOf(const KeyColumn& key) const {
        std::string name;
        for (const std::size_t j : key.columns)
            name += (name.empty() ? "" : " and ") + table_.columns[j].name;
        return name;
    }

    /// Years and other numbers ascend. New rows get the features of their map.
    void nameFeatures() {
        const auto spelled = [](const std::string& level) { return level.empty() ? "(blank)" : level; };
        std::ranges::transform(features_.levels, std::back_inserter(names_), spelled);
        if (options_.pivotedLike)
            names_ = options_.pivotedLike->features;
        else if (std::ranges::all_of(
                     names_, [](const std::string& name) { return std::isfinite(parseNumber(name).value_or(NAN)); }))
            std::ranges::stable_sort(names_, {}, [](const std::string& name) { return parseNumber(name); });
        requireShape(points_.levels.size(), names_.size(), {});
        std::unordered_map<std::string, Index> numbers;
        for (Index j = 0; j < names_.size(); ++j)
            numbers.emplace(names_[j], j);
        for (const std::string& level : features_.levels) {
            const auto found = numbers.find(spelled(level));
            featureOf_.push_back(found == numbers.end() ? unknown : found->second);
        }
    }

    /// Sorts them by point and feature, and takes the mean of those that repeat.
    void collectCells() {
        const std::vector<Index> features = table_.featureNumbers();
        std::vector<Entry> lines;
        for (std::size_t row = 0; row < table_.rows; ++row) {
            const Index feature = featureOf_[features_.levelOf[row]];
            if (feature != unknown)
                lines.push_back({points_.levelOf[row], feature, cellNumber(table_, features, row, values_)});
        }
        const auto cellOf = [](const Entry& entry) { return std::pair(entry.point, entry.feature); };
        std::ranges::stable_sort(lines, {}, cellOf);
        for (std::size_t begin = 0, end = 0; begin < lines.size(); begin = end) {
            double sum = 0;
            std::size_t count = 0;
            for (; end < lines.size() && cellOf(lines[end]) == cellOf(lines[begin]); ++end) {
                sum += std::isfinite(lines[end].value) ? lines[end].value : 0;
                count += std::isfinite(lines[end].value) ? 1 : 0;
            }
            ++listed_;
            repeated_ += count > 1 ? 1 : 0;
            if (count > 0)
                cells_.push_back({lines[begin].point, lines[begin].feature, sum / double(count)});
        }
        if (cells_.empty())
            throw InputError(lines.empty() ? fmt::format("no {} in it is among the map's features.", nameOf(features_))
                                           : fmt::format("column {} has no numbers to be the values of a pivot.",
                                                         table_.columns[values_].name));
    }

    Table sparseTable() const {
        const auto entries = [this](const auto& add) {
            for (const Entry& cell : cells_)
                if (cell.value != 0)
                    add(cell.point, cell.feature, Coding().encode(cell.value));
        };
        return tableOfNumbers(collectLists(points_.levels.size(), entries), names_.size());
    }

    Table denseTable(const Progress& progress) const {
        const std::size_t width = names_.size();
        requireDense(points_.levels.size(), width, {});
        std::vector<double> grid(points_.levels.size() * width, NAN);
        for (const Entry& cell : cells_)
            grid[cell.point * width + cell.feature] = cell.value;
        const auto value = [&](std::size_t i, std::size_t j) { return grid[i * width + j]; };
        return tableOfNumbers(points_.levels.size(), width, value, progress);
    }

    /// The points' names, and the columns that are constant within each point.
    void carryColumns(Table& wide) const {
        const bool composite = points_.columns.size() > 1;
        std::vector<Column> carried{{composite ? "id" : nameOf(points_), Role::Id, points_.levels}};
        for (std::size_t j = 0; j < table_.columns.size(); ++j) {
            const Column& column = table_.columns[j];
            if (!composite && j == points_.columns[0])
                continue;
            const bool consumed = j == values_ || std::ranges::count(features_.columns, j) > 0;
            const std::optional<KeyColumn> own = consumed ? std::nullopt : std::optional(KeyColumn(table_, {j}));
            if (!own || !points_.determines(*own)) {
                wide.replaced.insert(column.name);
                continue;
            }
            Column& label =
                carried.emplace_back(Column{.name = column.name, .role = Role::Label, .decimal = column.decimal});
            for (std::size_t row = 0; row < table_.rows; ++row)
                if (points_.levelOf[row] == label.cells.size())
                    label.cells.push_back(own->levels[own->levelOf[row]]);
        }
        wide.columns.insert(wide.columns.begin(), carried.begin(), carried.end());
        makeNamesUnique(wide.columns);
    }

    void describe(Table& wide, bool zeros) const {
        std::string text =
            fmt::format("Pivoted the long table: each {} is a point, each {} a feature, and {} has the values.",
                        nameOf(points_), nameOf(features_), table_.columns[values_].name);
        if (repeated_ > 0)
            text += fmt::format(" Took the mean for {} with several lines.", counted(repeated_, "cell"));
        if (const std::size_t absent = wide.rows * names_.size() - cells_.size(); absent > 0)
            text += fmt::format(" Took {} with no value as {}.", counted(absent, "cell"),
                                zeros ? "zeros, since the table is sparse" : "gaps");
        if (const auto unseen = std::size_t(std::ranges::count(featureOf_, unknown)); unseen > 0)
            text += fmt::format(" Left out {} that the map was made without.", counted(unseen, "feature"));
        wide.notes.push_back(
            {text, {{"pivot", "none", "keeps each line as a point"}, {"pivot", "", "names other columns"}}});
    }

    const Table& table_;
    const ReadOptions& options_;
    KeyColumn points_;
    KeyColumn features_;
    std::size_t values_;
    std::vector<std::string> names_;
    std::vector<Index> featureOf_; // for each level of features_
    std::vector<Entry> cells_;
    std::size_t listed_ = 0; // cells that have a line, even one without a value
    std::size_t repeated_ = 0;
};

} // namespace

bool pivotIfLong(Table& table, const ReadOptions& options, const Progress& progress) {
    if (options.asksForPivot() && (table.kind() != DataKind::Table || table.sparse || options.input > Input::Table))
        throw UsageError("Only a long table can be pivoted, and not a graph or a matrix.",
                         {{"pivot", "none", "reads it as it is"}});
    std::string choice = options.pivot;
    if (choice.empty() && options.input == Input::Auto && options.transpose != Answer::Yes &&
        table.kind() == DataKind::Table)
        choice = options.plan.decide("pivot", [&] { return guessPivot(table, options); });
    if (choice.empty() || choice == "none")
        return false;

    const std::vector<Cell> names = splitCells(choice, ',');
    std::array<std::vector<std::size_t>, 3> columns;
    if (names.size() != columns.size())
        throw UsageError(
            fmt::format("pivot must be none or three columns, as in POINTS,FEATURES,VALUES, not {}.", excerpt(choice)));
    std::set<std::size_t> used;
    for (std::size_t part = 0; part < columns.size(); ++part) {
        columns[part] = pivotColumns(table, names[part].text());
        if (columns[part].empty() && options.pivotedLike) // new rows may be wide already
            return false;
        if (columns[part].empty()) {
            std::vector<std::string> present;
            std::ranges::transform(table.columns, std::back_inserter(present), &Column::name);
            throw InputError(fmt::format("there is no column {} to pivot by. It has {}.", excerpt(names[part].text()),
                                         listed(present, 12)));
        }
        used.insert(columns[part].begin(), columns[part].end());
    }
    if (used.size() != columns[0].size() + columns[1].size() + 1 || columns[2].size() > 1)
        throw UsageError("A pivot needs different columns for its points and its features, and one for its values.");
    markSummaryRows(table, options);
    dropSummaryRows(table, progress);
    table = Pivot(table, columns, options).take(choice, progress);
    return true;
}

} // namespace driftmap
