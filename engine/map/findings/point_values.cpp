#include "engine/map/findings/point_values.h"

#include "engine/base/core/text.h"
#include "engine/embedding/live/nearness.h"
#include "engine/map/findings/derived_values.h"
#include "engine/map/findings/network_measures.h"

#include <algorithm>
#include <fmt/format.h>

namespace driftmap {
namespace {

std::vector<double> featureOfPoints(const Table& table, std::size_t feature, std::span<const Index> rows) {
    std::vector<double> numbers(rows.size());
    std::ranges::transform(rows, numbers.begin(), [&](Index row) { return table.value(row, feature); });
    return numbers;
}

/// Whether there are too many different numbers to take each as a class. A label may have many whole ones.
bool areMeasurements(std::span<const double> numbers, bool isLabel) {
    constexpr std::size_t mostClasses = 12;
    constexpr std::size_t mostLabelClasses = 200;
    std::set<double> distinct;
    bool whole = true;
    for (const double number : numbers) {
        if (std::isfinite(number) && distinct.size() <= mostLabelClasses) {
            distinct.insert(number);
            whole &= number == std::floor(number);
        }
    }
    return distinct.size() > (whole && isLabel ? mostLabelClasses : mostClasses);
}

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
    addOwn(ValueKey::Recall, "Neighbor recall", "", true);
    addOwn(ValueKey::Changed, "Changed neighbors", "", true);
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
    for (const Role role : {Role::Id, Role::Label, Role::EncodedFeature, Role::Ignored, Role::Feature})
        for (const Column& column : data_.table->columns)
            if (column.role == role && !(role == Role::Feature && data_.table->distances))
                add(ValueKey::Column, column.name, role);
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
        return columnValues(key.column);
    if (const auto gene = std::ranges::find(genes, key.column); key.kind == ValueKey::Gene && gene != genes.end())
        return {.title = key.column,
                .numbers =
                    featureOfPoints(*cache_->genes(data_, progress), std::size_t(gene - genes.begin()), data_.rows),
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
    if (key.kind == ValueKey::Recall && maps.stages && maps.layout)
        return sharesOfPoints("Neighbors kept near", recallByPoint(*maps.stages, *maps.layout, progress));
    if (key.kind == ValueKey::Changed && maps.layout && maps.second)
        return sharesOfPoints("Neighbors that differ", changeByPoint(*maps.layout, *maps.second, progress));
    return {};
}

PointValues ValueRegistry::columnValues(const std::string& name) const {
    const Table& table = *data_.table;
    const auto column = std::ranges::find(table.columns, name, &Column::name);
    if (column == table.columns.end())
        return {};
    const auto number = std::size_t(column - table.columns.begin());
    if (column->role == Role::Feature)
        return {.title = name,
                .numbers = featureOfPoints(table, table.featureNumbers()[number], data_.rows),
                .ofGene = table.genes || (data_.source && data_.source->preprocessing.counts)};
    if (column->kind == ColumnKind::Numbers && column->role != Role::Id) {
        std::vector<double> numbers(data_.points());
        std::ranges::transform(data_.rows, numbers.begin(), [&](Index row) { return column->numbers[row]; });
        if (areMeasurements(numbers, column->role == Role::Label))
            return {.title = name, .numbers = std::move(numbers)};
    }
    return {.title = name, .classes = Classes(data_.cellsOf(number))};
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
            .styleKeys = unlabeled.clusterTitles(data_)};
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
    return {"Separate groups", numberedClasses(names, grouping.groupOf), std::vector<std::uint32_t>(names.size())};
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
