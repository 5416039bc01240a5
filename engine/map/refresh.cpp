#include "engine/map/refresh.h"

#include "engine/base/core/ranges.h"
#include "engine/base/core/text.h"
#include "engine/embedding/run/carry.h"
#include "engine/embedding/table/column_groups.h"
#include "engine/map/findings/point_values.h"
#include "engine/map/resume.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

Classes classesOfColor(const Map& map) {
    const ValueKey key = map.color();
    return key.kind == ValueKey::Column || key.kind == ValueKey::Labels
               ? ValueRegistry(*map.data, map.annotations()).values(key).classes
               : Classes();
}

/// The same points stay selected or hidden, and so do the classes of the same names.
void carryView(const Map& earlier, Map& later, const RowMatch& match) {
    View& view = later.view = earlier.view;
    view.forgetClasses();
    view.focus.reset();
    const auto isGone = [&later](const ValueKey& key) {
        return key.kind == ValueKey::Column &&
               std::ranges::count(later.data->table->columns, key.column, &Column::name) == 0;
    };
    std::erase_if(view.panelColors, isGone);
    view.splitBy = isGone(view.splitBy) ? ValueKey() : view.splitBy;
    view.color = view.color && isGone(*view.color) ? std::nullopt : view.color;
    view.edges &= later.data->kind() == earlier.data->kind();
    for (std::shared_ptr<const Selection>* points : {&view.selection, &view.hiddenPoints}) {
        std::vector<bool> has;
        for (const Index before : predecessorsOf(*earlier.data, *later.data, match))
            has.push_back(before != noPoint && *points && (*points)->has[before]);
        *points = Selection::of(std::move(has));
    }
    if (earlier.view.hidden.empty())
        return;
    const std::vector<std::string> before = classesOfColor(earlier).names;
    const std::vector<std::string> after = classesOfColor(later).names;
    for (const Index c : earlier.view.hidden)
        if (const auto found = c < before.size() ? std::ranges::find(after, before[c]) : after.end();
            found != after.end())
            view.hidden.insert(Index(found - after.begin()));
}

std::string summaryOfChange(const Dataset& earlier, const Dataset& later, const RowMatch& match) {
    const std::vector<Index> predecessors = predecessorsOf(earlier, later, match);
    const auto added = std::size_t(std::ranges::count(predecessors, noPoint));
    const auto changed = std::size_t(std::ranges::count_if(later.rows, [&](Index row) { return match.changed[row]; }));
    const std::size_t features = later.table->codings.size();
    const std::size_t formerFeatures = earlier.table->codings.size();
    const bool canTellChanges = earlier.source || earlier.savedHashes;
    return fmt::format(
        "The data has {} new{} and {} missing {}{}.", grouped(added),
        canTellChanges ? ", " + grouped(changed) + " changed" : "", grouped(earlier.points() + added - later.points()),
        later.kind() == DataKind::Graph ? "nodes" : "rows",
        features == formerFeatures || later.kind() != DataKind::Table
            ? ""
            : fmt::format(", and {} in place of {}", counted(features, "numeric feature"), grouped(formerFeatures)));
}

/// One map of the chain, without its labels and its view.
Map refreshedAlone(const Map& earlier, const Dataset& read, const RowMatch& match, const Progress& progress) {
    std::vector<Index> rows;
    for (const Index row : earlier.data->rows)
        if (match.successors[row] != RowMatch::none)
            rows.push_back(match.successors[row]);
    if (rows.size() < 2)
        throw InputError(
            fmt::format("Of the {} of {}, {} could be found in {}.{}", counted(earlier.data->points(), "row"),
                        earlier.wider ? "the selection" : "the map", rows.empty() ? "none" : "only one", read.path,
                        read.kind() == DataKind::Table && !earlier.wider
                            ? " If its columns have changed, the rows need ids that are more than a count."
                            : ""));
    std::ranges::sort(rows);

    Map map = earlier;
    map.detach();
    map.start.reset();
    map.findings = {{.resolution = earlier.findings.basis.resolution}};
    Stages stages =
        attachData(map,
                   withPointsAsDecided(read, *earlier.data,
                                       earlier.data->options.rows.empty() ? "" : formatRanges(rows), progress.quiet()),
                   progress);
    stages.update(resolve(map.settings, stages.shape()), Stage::Affinities, progress);

    const std::vector<Index> predecessors = predecessorsOf(*earlier.data, *map.data, match);
    // A few changed rows are placed as new ones are. If most have changed, there is nothing to place them by.
    std::vector<Index> unchanged = predecessors;
    for (std::size_t i = 0; i < unchanged.size(); ++i)
        unchanged[i] = match.changed[map.data->rows[i]] ? noPoint : unchanged[i];
    const bool mostAreUnchanged = 2 * std::size_t(std::ranges::count(unchanged, noPoint)) < unchanged.size();
    const std::vector<Index>& kept = mostAreUnchanged ? unchanged : predecessors;
    const std::vector<Index> hosts = hostsOf(kept, *stages.affinities());
    const auto carried = [&](const Layout& layout) { return carriedLayout(layout, kept, hosts); };
    const bool isUntouched = std::ranges::equal(unchanged, allIndices(earlier.data->points())) &&
                             (earlier.data->source || earlier.data->savedHashes);
    if (isUntouched) {
        map.findings = earlier.findings;
    } else {
        const auto runs = std::make_shared<StoredRuns>(*map.stored);
        for (RunState* run : {&runs->run, runs->twin ? &*runs->twin : nullptr})
            if (run)
                *run = carriedRun(*run, carried(*run->optimizerState.positions()), stages.shape());
        runs->run.notes.emplace_back(fmt::format("At epoch {} the run went on with changed data. {}", runs->run.epoch,
                                                 summaryOfChange(*earlier.data, *map.data, match)));
        map.lastMovement.reset();
        map.dataChanges.push_back(runs->run.epoch);
        map.stored = runs;
    }
    if (earlier.pin) {
        const auto pin = std::make_shared<Snapshot>(*earlier.pin);
        pin->layout = std::make_shared<Layout>(carried(*pin->layout));
        map.pin = pin;
    }
    if (earlier.start) {
        map.start = selectionStart(carried(earlier.start->start.value()), earlier.start->startStandsFor);
        stages = Stages(stages.given(), map.start);
    }
    resumeRuns(map, stages, progress);
    if (map.activity == Activity::Paused && !isUntouched)
        map.activity = Activity::Running;
    if (earlier.wider) {
        const auto wider = std::make_shared<Map>(refreshedAlone(*earlier.wider, read, match, progress));
        carryView(*earlier.wider, *wider, match);
        map.wider = wider;
    }
    return map;
}

} // namespace

std::vector<RowKey> missingRowsOf(const Map& map) {
    std::vector<RowKey> keys;
    for (const auto& [key, c] :
         map.labels ? std::span(map.labels->missing) : std::span<const std::pair<RowKey, Index>>())
        keys.push_back(key);
    return keys;
}

std::vector<Index> predecessorsOf(const Dataset& earlier, const Dataset& later, const RowMatch& match) {
    std::vector<Index> ofRow(later.table->rows, noPoint);
    for (Index i = 0; i < earlier.points(); ++i)
        if (const Index row = match.successors[earlier.rows[i]]; row != RowMatch::none)
            ofRow[row] = i;
    std::vector<Index> ofPoint(later.points());
    std::ranges::transform(later.rows, ofPoint.begin(), [&](Index row) { return ofRow[row]; });
    return ofPoint;
}

Settings withoutGoneColumns(Settings settings, const Table& table) {
    const auto isGone = [&](const std::string& name) {
        return std::ranges::count(columnGroups(table), name, &ColumnGroup::name) == 0;
    };
    const auto isOfGone = [&](const auto& entry) { return isGone(entry.first); };
    std::erase_if(settings.columnWeights, isOfGone);
    std::erase_if(settings.columnScales, isOfGone);
    std::erase_if(settings.missingValues, isOfGone);
    std::erase_if(settings.batch, isGone);
    const auto needsModel = [&](const Column& column) {
        return column.role == Role::EncodedFeature ||
               (column.kind == ColumnKind::Text && settings.columnWeights.contains(column.name));
    };
    if (std::ranges::none_of(table.columns, needsModel))
        settings.model.clear();
    return settings;
}

Map Successor::after(const Map& earlier) const {
    Map later = map;
    later.labels = earlier.labels;
    if (earlier.labels && !match.keys.empty()) {
        const auto labels = std::make_shared<Labeling>(later.data->table->rows);
        labels->classes = earlier.labels->classes;
        const auto carry = [&](const RowKey& key, Index c, Index successor) {
            if (successor != RowMatch::none)
                labels->of[successor] = c;
            else if (c != Labeling::none)
                labels->missing.emplace_back(key, c);
        };
        for (std::size_t row = 0; row < match.keys.size(); ++row)
            carry(match.keys[row], earlier.labels->of[row], match.successors[row]);
        for (const auto& [key, c] : earlier.labels->missing) {
            const auto found = match.returned.find(key);
            carry(key, c, found == match.returned.end() ? RowMatch::none : found->second);
        }
        later.labels = labels;
    }
    if (later.run) {
        carryView(earlier, later, match);
        return later;
    }
    later.view = earlier.view.forOtherData(later.data->shape());
    later.view.styles = earlier.view.styles;
    if (earlier.color().kind == ValueKey::Labels &&
        later.data->decided.read.transpose == earlier.data->decided.read.transpose)
        later.view.color = earlier.view.color;
    return later;
}

Successor refreshed(const Map& map, const Dataset& read, bool keepsNumbers, const Progress& progress) {
    RowMatch match = matchRows(*map.data, read, missingRowsOf(map), keepsNumbers);
    Map later =
        refreshedAlone(map, withColumnsOf(*map.data, map.data->carried, read, match.successors), match, progress);
    const Map* widestBefore = &map;
    const Map* widest = &later;
    for (; widest->wider; widest = widest->wider.get())
        widestBefore = widestBefore->wider.get();
    std::string summary = summaryOfChange(*widestBefore->data, *widest->data, match);
    return {std::move(later), std::move(match), std::move(summary)};
}

Successor reread(const Map& map, Dataset data, const Progress& progress) {
    if (!map.data->carried.empty() && haveSameRows(*map.data, data)) {
        data = withColumnsOf(*map.data, map.data->carried, data, allIndices(data.table->rows));
        data.notes = data.table->notes;
        choosePoints(data, progress);
    }
    Map later = mapOf(std::move(data), {}, progress);
    const DataShape before = map.data->shape();
    const DataShape after = later.data->shape();
    if (before.kind == after.kind && before.usualMetric == after.usualMetric) {
        later.preset = map.preset;
        later.settings = withoutGoneColumns(map.settings, *later.data->table);
        later.settings.scale = Scale::Auto; // the import options have their say again
    }
    later.findings.basis.resolution = map.findings.basis.resolution;
    RowMatch match = matchRows(*map.data, *later.data, missingRowsOf(map));
    return {std::move(later), std::move(match)};
}

} // namespace driftmap
