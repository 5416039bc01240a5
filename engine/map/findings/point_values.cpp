#include "engine/map/findings/point_values.h"

#include "engine/base/core/text.h"
#include "engine/embedding/live/nearness.h"
#include "engine/map/findings/derived_values.h"
#include "engine/map/findings/doubt.h"
#include "engine/map/findings/network_measures.h"

#include <algorithm>
#include <fmt/format.h>

namespace driftmap {
namespace {

/// The classes keep their order. Points whose number is beyond them come last, without a name.
Classes numberedClasses(std::vector<std::string> names, std::vector<Index> of) {
    const auto unnamed = Index(names.size());
    Classes classes;
    classes.names = std::move(names);
    classes.of = std::move(of);
    if (std::ranges::max(classes.of) >= unnamed)
        classes.names.emplace_back();
    classes.counts.resize(classes.names.size());
    for (Index& c : classes.of) {
        c = std::min(c, unnamed);
        ++classes.counts[c];
    }
    return classes;
}

std::string measureName(const Table& table, const std::string& name) {
    return std::ranges::count(table.columns, name, &Column::name) > 0 ? "driftmap_" + name : name;
}

PointValues sharesOfPoints(std::string title, const std::vector<float>& shares) {
    return {.title = std::move(title), .numbers = {shares.begin(), shares.end()}, .range = std::pair(0.0, 1.0)};
}

} // namespace

ValueRegistry::ValueRegistry(const Dataset& data, Annotations annotations)
    : data_(data), annotations_(std::move(annotations)),
      cache_(annotations_.cache ? annotations_.cache : std::make_shared<ValueCache>()) {}

std::vector<ValueRegistry::Entry> ValueRegistry::entries() const {
    std::vector<Entry> all;
    std::set<std::string> taken;
    const auto addOwn = [&](ValueKey::Kind kind, const char* title, const char* name, bool available) {
        Entry& entry = all.emplace_back();
        entry.key.kind = kind;
        entry.title = title;
        entry.name = name;
        entry.available = available;
        if (available)
            taken.insert(name);
    };
    addOwn(ValueKey::Misplaced, "Misplaced", "misplaced", annotations_.errors != nullptr);
    addOwn(ValueKey::Doubt, "Doubt", "doubt", annotations_.doubt.has_value());
    addOwn(ValueKey::Recall, "Neighbor recall", "", true);
    addOwn(ValueKey::Changed, "Changed neighbors", "", true);
    addOwn(ValueKey::Moved, "Moved", "moved", annotations_.moved != nullptr);
    addOwn(ValueKey::Groups, "Separate groups", "group", annotations_.errors != nullptr);
    addOwn(ValueKey::Clusters, "Clusters", Annotations::clustersTitle, annotations_.clusters != nullptr);
    addOwn(ValueKey::Labels, "My labels", Annotations::labelsTitle, annotations_.labels != nullptr);
    for (const auto& [name, title] :
         data_.graph() ? std::span<const NetworkMeasure>(networkMeasures) : std::span(networkMeasures).first(0)) {
        const ValueKey key{ValueKey::Network, name};
        all.push_back({key, title, measureName(*data_.table, name)});
    }

    const auto add = [&](ValueKey::Kind kind, const std::string& name, Role role) {
        all.push_back({{kind, name}, name, taken.contains(name) ? name + "_input" : name, role});
    };
    for (const Role role : {Role::Id, Role::Label, Role::EncodedFeature, Role::Ignored, Role::Feature}) {
        for (const Column& column : data_.table->columns) {
            if (column.role != role || (role == Role::Feature && data_.table->distances))
                continue;
            add(ValueKey::Column, column.name, role);
            if (holdsDates(column))
                for (const auto& [kind, unit] : {std::pair(ValueKey::Year, " by year"), {ValueKey::Month, " by month"}})
                    all.push_back({{kind, column.name}, column.name + unit, column.name + unit, Role::Label});
        }
    }
    for (const std::string& gene : data_.table->otherGenes)
        add(ValueKey::Gene, gene, Role::Feature);
    return all;
}

ValueKey ValueRegistry::keyNamed(const std::string& name) const {
    std::vector<Entry> all = entries();
    std::erase_if(all, [](const Entry& entry) { return entry.name.empty(); });
    std::stable_partition(all.begin(), all.end(),
                          [](const Entry& entry) { return entry.role.has_value(); }); // the input's own first
    auto found = std::ranges::find(all, name, &Entry::title);
    if (found == all.end())
        found = std::ranges::find_if(all, [wanted = lowered(name)](const Entry& entry) {
            return lowered(entry.name) == wanted || lowered(entry.title) == wanted;
        });
    if (found != all.end())
        return found->key;
    std::vector<std::string> names(all.size());
    std::ranges::transform(all, names.begin(), &Entry::name);
    throw UsageError(fmt::format("There is no column or gene {}. There are {}.", excerpt(name), listed(names, 12)));
}

ValueKey ValueRegistry::usualKey() const {
    if (annotations_.labels)
        return {ValueKey::Labels};
    if (data_.labelColumn)
        return {ValueKey::Column, data_.table->columns[*data_.labelColumn].name};
    return {annotations_.clusters || !annotations_.errors ? ValueKey::Clusters : ValueKey::Groups};
}

PointValues ValueRegistry::values(const ValueKey& key, const Maps& maps, const Progress& progress) const {
    const std::vector<std::string>& genes = data_.table->otherGenes;
    if (key.kind == ValueKey::Column)
        return columnValues(data_.mappedRows(), key.column);
    if (key.kind == ValueKey::Year || key.kind == ValueKey::Month)
        return calendarValues(data_.mappedRows(), key.column,
                              key.kind == ValueKey::Year ? CalendarUnit::Year : CalendarUnit::Month);
    if (key.kind == ValueKey::Doubt)
        return doubtValues(key, progress);
    if (const auto gene = std::ranges::find(genes, key.column); key.kind == ValueKey::Gene && gene != genes.end())
        return {.title = key.column,
                .numbers =
                    featureOfRows(*cache_->genes(data_, progress), std::size_t(gene - genes.begin()), data_.rows),
                .ofGene = true};
    if (key.kind == ValueKey::Network && data_.graph())
        return networkValues(key.column, progress);
    const std::shared_ptr<const PreparedData>& prepared = annotations_.prepared;
    if (key.kind == ValueKey::Score && prepared)
        return meanScore(*cache_->variables(data_, prepared, progress), key.column);
    if (key.kind == ValueKey::Word && prepared)
        return presenceOfWord(*cache_->variables(data_, prepared, progress), key.column);
    if (key.kind == ValueKey::Labels && annotations_.labels)
        return labelValues();
    if (key.kind == ValueKey::Clusters && annotations_.clusters)
        return clusterValues();
    if (key.kind == ValueKey::Groups && annotations_.grouping)
        return groupValues(*annotations_.grouping);
    if (key.kind == ValueKey::Misplaced && annotations_.errors)
        return sharesOfPoints("Misplaced", annotations_.errors->misplaced);
    if (key.kind == ValueKey::Moved && annotations_.moved)
        return sharesOfPoints("Moved", *annotations_.moved);
    if (key.kind == ValueKey::Recall && maps.stages && maps.layout)
        return sharesOfPoints("Neighbors kept near", recallByPoint(*maps.stages, *maps.layout, progress));
    if (key.kind == ValueKey::Changed && maps.layout && maps.second)
        return sharesOfPoints("Neighbors that differ", changeByPoint(*maps.layout, *maps.second, progress));
    return {};
}

PointValues ValueRegistry::doubtedLabels(const ValueKey& doubt) const {
    const std::string column =
        doubt.column.empty() && data_.labelColumn ? data_.table->columns[*data_.labelColumn].name : doubt.column;
    PointValues labels = values({column.empty() ? ValueKey::Labels : ValueKey::Column, column});
    if (labels.classes.of.empty())
        throw InputError(labels.numbers.empty()
                             ? "Doubt is about labels, and this data has none."
                             : "Doubt is about classes, and " + briefName(column) + " holds numbers.",
                         {{"label", "", "chooses a column of labels"}});
    return labels;
}

PointValues ValueRegistry::doubtValues(const ValueKey& key, const Progress& progress) const {
    if (!annotations_.neighbors && !data_.graph())
        return {};
    const PointValues labels = doubtedLabels(key);
    Doubts doubts = data_.graph() ? Doubts(labels.classes, *data_.graph(), progress)
                                  : Doubts(labels.classes, annotations_.neighbors->lists, progress);
    return {.title = "Doubt about " + labels.title,
            .numbers = std::move(doubts.scores),
            .range = std::pair(0.0, 1.0),
            .doubted = labels.title,
            .likely = numberedClasses(labels.classes.names, std::move(doubts.likely))};
}

std::string ValueRegistry::nameInQuery(const ValueKey& key) const {
    if (key.kind == ValueKey::Column || key.kind == ValueKey::Gene)
        return key.column;
    const std::vector<Entry> all = entries();
    const auto found = std::ranges::find(all, key.kind == ValueKey::Doubt ? ValueKey{key.kind} : key, &Entry::key);
    return found != all.end() ? found->title : key.kind == ValueKey::Score ? "Score" : "";
}

QueryScope
ValueRegistry::queryScope(const ValueKey& color,
                          const std::function<std::shared_ptr<const PointValues>(const ValueKey&)>& valuesOf) const {
    std::vector<Entry> all = entries();
    if (color.kind == ValueKey::Score || color.kind == ValueKey::Doubt)
        all.insert(all.begin(), {color, nameInQuery(color), lowered(nameInQuery(color))});
    std::stable_partition(all.begin(), all.end(), [](const Entry& entry) { return entry.role.has_value(); });
    std::vector<std::string> names;
    const auto keys = std::make_shared<std::unordered_map<std::string, ValueKey>>();
    for (const auto spelling : {&Entry::title, &Entry::name})
        for (const Entry& entry : all)
            if (!(entry.*spelling).empty() && keys->emplace(entry.*spelling, entry.key).second)
                names.push_back(entry.*spelling);
    QueryScope scope{data_.mappedRows(), QueryNames(std::move(names)),
                     [keys, valuesOf](const std::string& name) { return valuesOf(keys->at(name)); }};
    if (const auto labels = annotations_.labels)
        scope.moreWords = [labels](Index row) -> std::string_view { return labels->nameOfRow(row); };
    return scope;
}

PointValues ValueRegistry::labelValues() const {
    PointValues values{.title = Annotations::labelsTitle, .areUsersLabels = true};
    std::vector<std::string> names;
    for (const Labeling::Class& each : annotations_.labels->classes) {
        names.push_back(each.name);
        values.classColors.push_back(each.color);
    }
    std::vector<Index> of(data_.points());
    std::ranges::transform(data_.rows, of.begin(), [&](Index row) { return annotations_.labels->of[row]; });
    values.classes = numberedClasses(std::move(names), std::move(of));
    return values;
}

PointValues ValueRegistry::clusterValues() const {
    Annotations unlabeled = annotations_;
    unlabeled.labels.reset();
    return {.title = "Leiden clusters",
            .classes = numberedClasses(annotations_.clusterTitles(data_), annotations_.clusters->found->of),
            .classColors = std::vector<std::uint32_t>(annotations_.clusters->names.size()),
            .styleKeys = unlabeled.clusterTitles(data_),
            .areNumbered = true};
}

PointValues ValueRegistry::networkValues(const std::string& measure, const Progress& progress) const {
    const auto* const found = std::ranges::find(networkMeasures, measure, &NetworkMeasure::name);
    if (found == networkMeasures.end())
        return {};
    const std::vector<double>& numbers = cache_->measure(data_, measure, progress);
    if (std::isnan(numbers[0]))
        throw InputError(
            fmt::format("{} does not converge on this network, which is too much like a long chain.", found->title));
    if (measure != "component")
        return {.title = found->title,
                .numbers = numbers,
                .range = std::pair(std::ranges::min(numbers), std::ranges::max(numbers))};
    std::vector<std::string> cells(numbers.size());
    for (std::size_t i = 0; i < cells.size(); ++i)
        cells[i] = data_.graph()->edgeCount(i) == 0 ? "" : fmt::format("{}", numbers[i]);
    return {.title = found->title, .classes = Classes(cells)};
}

PointValues ValueRegistry::groupValues(const Grouping& grouping) const {
    std::vector<std::string> names;
    for (std::size_t group = 1, count = grouping.sizes().size(); group <= count; ++group)
        names.push_back("Group " + std::to_string(group));
    return {.title = "Separate groups",
            .classes = numberedClasses(names, grouping.groupOf),
            .classColors = std::vector<std::uint32_t>(names.size()),
            .areNumbered = true};
}

std::vector<ExportColumn> ValueRegistry::findingColumns() const {
    std::vector<ExportColumn> columns;
    const auto ofPoint = [&rows = data_.rows](const auto& cell) {
        return [&rows, cell](Index row) {
            const auto found = std::ranges::lower_bound(rows, row);
            return found != rows.end() && *found == row ? cell(std::size_t(found - rows.begin())) : std::string();
        };
    };
    if (const auto clusters = annotations_.clusters) {
        columns.push_back({Annotations::clustersTitle,
                           ofPoint([clusters](std::size_t i) { return std::to_string(clusters->of(i) + 1); })});
        columns.push_back({"cluster_name", ofPoint([clusters](std::size_t i) { return clusters->nameOf(i); })});
    }
    if (annotations_.errors) {
        columns.push_back({"group", ofPoint([grouping = annotations_.grouping](std::size_t i) {
                               return grouping->groupOf[i] == Grouping::none ? ""
                                                                             : std::to_string(grouping->groupOf[i] + 1);
                           })});
        columns.push_back({"misplaced", ofPoint([errors = annotations_.errors](std::size_t i) {
                               return fmt::format("{:.3f}", errors->misplaced[i]);
                           }),
                           true});
    }
    if (const auto moved = annotations_.moved)
        columns.push_back({"moved", ofPoint([moved](std::size_t i) {
                               return std::isnan((*moved)[i]) ? "" : fmt::format("{:.3f}", (*moved)[i]);
                           }),
                           true});
    if (const auto doubt = std::make_shared<PointValues>(values(annotations_.doubt.value_or(ValueKey())));
        !doubt->isEmpty()) {
        columns.push_back({"doubt", ofPoint([doubt](std::size_t i) {
                               return std::isnan(doubt->numbers[i]) ? "" : fmt::format("{:.3f}", doubt->numbers[i]);
                           }),
                           true});
        columns.push_back({"likely_" + doubt->doubted,
                           ofPoint([doubt](std::size_t i) { return doubt->likely.names[doubt->likely.of[i]]; })});
        if (annotations_.labels && doubt->doubted != Annotations::labelsTitle)
            columns.push_back({"corrected_" + doubt->doubted,
                               ofPoint([labels = annotations_.labels, &rows = data_.rows,
                                        given = values({ValueKey::Column, doubt->doubted}).classes](std::size_t i) {
                                   const std::string& own = labels->nameOfRow(rows[i]);
                                   return own.empty() ? given.names[given.of[i]] : own;
                               })});
    }
    if (const auto labels = annotations_.labels)
        columns.push_back({Annotations::labelsTitle, [labels](Index row) { return labels->nameOfRow(row); }});
    for (const Entry& entry : annotations_.centralities&& data_.graph() ? entries() : std::vector<Entry>())
        if (entry.key.kind == ValueKey::Network)
            columns.push_back({entry.key.column,
                               ofPoint([numbers = cache_->measure(data_, entry.key.column)](std::size_t i) {
                                   if (std::isnan(numbers[i]))
                                       return std::string();
                                   return numbers[i] == std::floor(numbers[i]) ? fmt::format("{}", numbers[i])
                                                                               : fmt::format("{:.6g}", numbers[i]);
                               }),
                               true});
    return columns;
}

std::vector<ExportColumn> ValueRegistry::exportColumns(std::set<std::string> taken, bool withFeatures) const {
    const Table& table = *data_.table;
    std::vector<ExportColumn> found = findingColumns();
    for (ExportColumn& column : found) {
        if (std::ranges::count(networkMeasures, column.name, &NetworkMeasure::name) > 0)
            column.name = measureName(table, column.name);
        taken.insert(column.name);
    }
    const auto freeName = [&](std::string name) {
        while (!taken.insert(name).second)
            name += "_input";
        return name;
    };

    std::vector<ExportColumn> columns;
    for (const Column& column : table.columns) {
        const bool isPlainId = column.role == Role::Id && (column.name == "id" || column.name == "row names");
        if (column.role != Role::Feature && !isPlainId)
            columns.push_back({freeName(column.name), [&column](Index row) { return column.cells[row]; }});
    }
    columns.insert(columns.end(), found.begin(), found.end());
    if (withFeatures)
        for (std::size_t feature = 0; const std::string& name : table.featureNames())
            columns.push_back(
                {freeName(name), [&table, own = feature++](Index row) { return table.valueText(row, own); }});
    return columns;
}

} // namespace driftmap
