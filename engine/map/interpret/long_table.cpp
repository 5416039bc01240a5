#include "engine/map/interpret/long_table.h"

#include "engine/map/cells/numbers.h"
#include "engine/map/interpret/names.h"

#include <cmath>
#include <unordered_map>

namespace driftmap {

namespace {

constexpr std::size_t widestLongTable = 20;
constexpr std::size_t fewestPivotedPoints = 5;

bool isVariableName(std::string_view name) {
    return isNamedLike(name, "variable*|var|key|feature*|indicator*|series*|measure|measurement|metric|attribute|"
                             "parameter|question*|trait|analyte|marker|gene*|protein*|taxon|otu|asv|species|term|word|"
                             "token|wavelength|channel|element");
}

/// Above 0 for a name that suggests the features, and below for one that suggests the points.
int leaning(std::string_view name) {
    if (isVariableName(name) || isItemName(name))
        return 3;
    if (isPeriodName(name))
        return 2;
    if (isRaterName(name) || isNamedLike(name, "sample*|cell*|barcode|subject*|patient*|site*|plot*|doc*|country*|"
                                               "entity|respondent*|participant*|student*"))
        return -2;
    return isIdName(name) && lowered(name) != "name" ? -1 : 0; // tidyr calls the variables' column "name"
}

/// `name` as one cell of the option.
std::string pivotCell(const std::string& name) {
    if (name.find_first_of(",\"") == std::string::npos)
        return name;
    std::string cell = "\"";
    for (const char c : name)
        cell.append(c == '"' ? 2 : 1, c);
    return cell + '"';
}

class PivotGuesser {
public:
    PivotGuesser(const Table& table, const ReadOptions& options) : table_(table), options_(options) {}

    std::string run() {
        if (!sortColumns())
            return {};
        for (std::size_t j = 0; j < table_.columns.size(); ++j)
            keys_.emplace_back(table_, std::vector{j});
        for (const std::size_t points : candidates_)
            for (const std::size_t features : candidates_)
                if (points != features)
                    consider(keys_[points], keys_[features]);
        // Several indicators, each for several years.
        const auto first = [this](bool (*isNamed)(std::string_view)) {
            return std::ranges::find_if(
                candidates_, [&](std::size_t j) { return isNamed(nameOf(j)) && keys_[j].levels.size() > 1; });
        };
        const auto variable = first(isVariableName);
        const auto period = first(isPeriodName);
        if (best_.empty() && variable != candidates_.end() && period != candidates_.end() && variable != period) {
            const KeyColumn both(table_, {*variable, *period});
            for (const std::size_t points : candidates_)
                if (points != *variable && points != *period)
                    consider(keys_[points], both);
        }
        return best_;
    }

private:
    const std::string& nameOf(std::size_t j) const { return table_.columns[j].name; }

    /// By a sample of rows, which rules out most ordinary tables before all their cells are looked at.
    bool sortColumns() {
        const std::vector<Index> features = table_.featureNumbers();
        const std::vector<std::size_t> sampled = spreadRows(table_.rows, 300);
        std::size_t fractional = 0;
        for (std::size_t j = 0; j < table_.columns.size(); ++j) {
            if (options_.roleOf(nameOf(j)) == Role::Feature)
                return false;
            std::size_t numbers = 0;
            std::size_t words = 0;
            bool whole = true;
            for (const std::size_t row : sampled) {
                const double value = cellNumber(table_, features, row, j);
                numbers += std::isnan(value) ? 0 : 1;
                words += std::isnan(value) && !isMissing(cellText(table_, features, row, j)) ? 1 : 0;
                whole &= std::isnan(value) || value == std::floor(value);
            }
            numeric_.push_back(numbers > 10 * words);
            const bool axis = isNamedLike(nameOf(j), "x|y|z|row|col|column|lat*|lon*"); // of a grid of heights
            if (numeric_[j] && !whole && leaning(nameOf(j)) <= 0)
                ++fractional;
            else if (numbers + words > 0 && !(axis && numeric_[j]) && options_.roleOf(nameOf(j)) != Role::Ignored)
                candidates_.push_back(j);
        }
        return candidates_.size() >= 2 && fractional <= 4 && std::ranges::count(numeric_, true) > 0;
    }

    /// What may stand beside a value without being a second one.
    bool isAside(std::size_t j) const {
        const bool counter = table_.columns[j].role == Role::Id && keys_[j].levels.size() == table_.rows;
        return counter || options_.roleOf(nameOf(j)) == Role::Ignored ||
               isNamedLike(nameOf(j),
                           "*timestamp|time stamp|ts|*date|datetime|* at|unix*|*flag*|*status|*note|*notes") ||
               (isTimeName(nameOf(j)) && (!numeric_[j] || parseNumber(keys_[j].levels[0]).value_or(0) > 3e8));
    }

    /// The only column that neither key determines, if it holds numbers.
    std::optional<std::size_t> valuesOf(const KeyColumn& points, const KeyColumn& features) const {
        std::optional<std::size_t> values;
        for (std::size_t j = 0; j < keys_.size(); ++j) {
            if (points.determines(keys_[j]))
                continue;
            if (options_.label == nameOf(j)) // which a pivot would take away
                return std::nullopt;
            if (features.determines(keys_[j]) || isAside(j))
                continue;
            if (values || !numeric_[j] || isLabelName(nameOf(j)))
                return std::nullopt;
            values = j;
        }
        return values;
    }

    void consider(const KeyColumn& points, const KeyColumn& features) {
        const std::string& pointsName = nameOf(points.columns[0]);
        const std::string& featuresName = nameOf(features.columns[0]);
        const std::size_t count = points.levels.size();
        const std::size_t width = features.levels.size();
        const int lean = leaning(featuresName) - leaning(pointsName);
        const std::pair merit(lean, count);
        const bool variables = isVariableName(featuresName);
        if (count < fewestPivotedPoints || width < (variables ? 2U : 3U) || 3 * count > 2 * table_.rows ||
            3 * width > 2 * table_.rows || (!best_.empty() && merit <= merit_))
            return;
        // Lines that fill a grid once are evidence enough. In a sparse grid any two columns would seldom repeat a
        // pair, so there the names must speak.
        const double fill = double(table_.rows) / double(count) / double(width);
        const bool named = leaning(featuresName) == 3 && leaning(pointsName) < 0;
        const std::optional<std::size_t> values = fill < 3.5 ? valuesOf(points, features) : std::nullopt;
        if (!values)
            return;
        const bool rated = isNamedLike(nameOf(*values), "*rating|stars|plays|play count") && lean >= 0;
        const bool melted = variables && isNamedLike(nameOf(*values), "value");
        if (!named && !rated && !melted && fill < (isPeriodName(featuresName) ? 0.3 : 0.5))
            return;
        std::vector<std::size_t> cells(table_.rows);
        for (std::size_t row = 0; row < table_.rows; ++row)
            cells[row] = points.levelOf[row] * width + features.levelOf[row];
        std::ranges::sort(cells);
        const double repeats = double(cells.end() - std::unique(cells.begin(), cells.end())) / double(table_.rows);
        if (repeats > (melted && named ? 0.7 : named || rated || melted ? 0.3 : 0.1 * std::min(fill, 1.0)))
            return;
        const std::string second = features.columns.size() > 1 ? '+' + nameOf(features.columns[1]) : "";
        best_ = pivotCell(pointsName) + ',' + pivotCell(featuresName + second) + ',' + pivotCell(nameOf(*values));
        merit_ = merit;
    }

    const Table& table_;
    const ReadOptions& options_;
    std::vector<bool> numeric_;
    std::vector<std::size_t> candidates_; // for keys
    std::vector<KeyColumn> keys_;         // one for each column
    std::string best_;
    std::pair<int, std::size_t> merit_;
};

} // namespace

KeyColumn::KeyColumn(const Table& table, std::vector<std::size_t> chosen) : columns(std::move(chosen)) {
    const std::vector<Index> features = table.featureNumbers();
    std::unordered_map<std::string, Index> known;
    for (std::size_t row = 0; row < table.rows; ++row) {
        std::string text = cellText(table, features, row, columns[0]);
        for (const std::size_t j : std::span(columns).subspan(1))
            text += ' ' + cellText(table, features, row, j);
        const auto [found, added] = known.try_emplace(text, Index(levels.size()));
        if (added)
            levels.push_back(std::move(text));
        levelOf.push_back(found->second);
    }
}

bool KeyColumn::determines(const KeyColumn& other) const {
    if (other.levels.size() > levels.size())
        return false;
    std::vector<Index> partners; // levels first occur in ascending order
    for (std::size_t row = 0; row < levelOf.size(); ++row) {
        if (levelOf[row] == partners.size())
            partners.push_back(other.levelOf[row]);
        if (partners[levelOf[row]] != other.levelOf[row])
            return false;
    }
    return true;
}

std::string cellText(const Table& table, std::span<const Index> features, std::size_t row, std::size_t column) {
    const Column& own = table.columns[column];
    return own.role == Role::Feature ? table.valueText(row, features[column]) : own.cells[row];
}

double cellNumber(const Table& table, std::span<const Index> features, std::size_t row, std::size_t column) {
    const Column& own = table.columns[column];
    if (own.role == Role::Feature)
        return table.value(row, features[column]);
    const bool commas = table.detectedAs("decimal") == "comma";
    return parseSpelledNumber(own.cells[row], commas ? ',' : '.').value_or(NAN);
}

bool isRaterName(std::string_view name) {
    return isNamedLike(name, "user*|reader*|customer*|client*|viewer*|listener*|reviewer*|rater*|voter*|member*|"
                             "buyer*|shopper*|visitor*|basket*|order id|invoice*|session*|person*|actor*|author*");
}

bool isItemName(std::string_view name) {
    return isNamedLike(name, "item*|movie*|film*|book|book *|bookid|isbn|asin|product*|song*|track*|artist*|album*|"
                             "game*|anime*|joke*|article*|paper*|business*|restaurant*|recipe*|sku|stock code|title");
}

bool isPeriodName(std::string_view name) {
    return isNamedLike(name, "year|yr|month|week|day|hour|quarter|period|time period|time|date|datetime|timestamp|"
                             "timepoint|time point|wave|jahr|année|año");
}

std::string guessPivot(const Table& table, const ReadOptions& options) {
    if (table.sparse || table.columns.size() < 3 || table.columns.size() > widestLongTable ||
        table.rows < 3 * fewestPivotedPoints || !table.replaced.empty() || table.cofactor > 0 || table.genes ||
        !options.over.empty())
        return {};
    const bool unnamedNumbers = table.columns[0].name == "f1" && table.codings.size() == table.columns.size();
    return unnamedNumbers ? std::string() : PivotGuesser(table, options).run();
}

} // namespace driftmap
