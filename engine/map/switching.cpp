#include "engine/map/switching.h"

#include "engine/base/core/error.h"
#include "engine/base/core/ranges.h"
#include "engine/base/platform/paths.h"
#include "engine/map/cells/vector_cell.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

std::string presentPartOf(const Dataset& data) {
    const auto vector =
        std::ranges::find_if(data.table->columns, [](const Column& each) { return !each.vector.empty(); });
    return vector != data.table->columns.end() ? vector->vector
                                               : data.table->detectedAs("matrix") + data.table->detectedAs("sheet");
}

bool holdsVectors(const Column& column) {
    return !column.cells.empty() && std::ranges::any_of(spreadRows(column.cells.size(), 5), [&](std::size_t row) {
        return parseVectorCell(column.cells[row]).size() > 1;
    });
}

/// The shortest that tell the two apart.
std::array<std::string, 2> namesOfBoth(const Dataset& earlier, const Dataset& later) {
    const auto namesOf = [](const Dataset& data) {
        const std::filesystem::path path = std::filesystem::absolute(pathOf(data.path + '/')).parent_path();
        return std::array{path.filename().string(), presentPartOf(data),
                          (path.parent_path().filename() / path.filename()).generic_string()};
    };
    const std::array first = namesOf(earlier);
    const std::array second = namesOf(later);
    for (std::size_t way = 0; way < first.size(); ++way)
        if (first[way] != second[way] && !first[way].empty() && !second[way].empty())
            return {first[way], second[way]};
    return {"the data before", first[0]};
}

/// A map of only some rows gains none.
Dataset withPointsLike(const Dataset& earlier, Dataset read, const RowMatch& match, const Progress& progress) {
    constexpr std::size_t fewestCommonRows = 3;
    std::vector<std::string> described;
    for (const Column& column : earlier.table->columns)
        if ((column.describesPoints() || column.role == Role::Id) && !holdsVectors(column))
            described.push_back(column.name);
    Dataset data = withColumnsOf(earlier, described, std::move(read), match.successors);
    std::vector<Index> rows = valuesAt(match.successors, earlier.rows);
    std::erase(rows, RowMatch::none);
    if (rows.size() < fewestCommonRows)
        throw InputError(fmt::format("{} has only {} of the map, and at least {} must be in both.", data.path,
                                     counted(rows.size(), "row"), fewestCommonRows));
    std::ranges::sort(rows);
    if (!earlier.options.rows.empty() || !earlier.options.where.empty())
        data.options.rows = formatRanges(rows);
    choosePoints(data, progress);
    return data;
}

RunState stateFor(const Dataset& later, const Dataset& earlier, RunState state, const std::string& where) {
    for (Settings* settings : {&state.settings, &state.stepped}) {
        *settings = withoutGoneColumns(*settings, *later.table);
        if (settings->metric == earlier.shape().usualMetric)
            settings->metric = later.shape().usualMetric;
    }
    state.log.push_back({state.epoch, std::string(changeOfData), where});
    return state;
}

/// Among the points that both data sets have. `own` has each later point's number in `links`.
Graph commonLinks(const Graph& links, std::span<const Index> own) {
    std::vector<Index> later(links.size(), noPoint);
    for (Index i = 0; i < own.size(); ++i)
        if (own[i] != noPoint)
            later[own[i]] = i;
    Graph common;
    for (const Index i : own) {
        for (const Index j : i == noPoint ? std::span<const Index>() : links.targetsOf(i))
            if (later[j] != noPoint)
                common.add(later[j], 1);
        common.endPoint();
    }
    return common;
}

/// The classes of the label if it has a few, and else the clusters.
Classes groupsToFollow(Map map, const Progress& progress) {
    constexpr std::size_t mostClasses = 100;
    if (Classes classes = map.data->classes(); classes.names.size() > 1 && classes.names.size() <= mostClasses &&
                                               5 * classes.names.size() <= map.data->points())
        return classes;
    map.find(Finding::Leiden, progress);
    Classes clusters;
    clusters.of = map.findings.leiden->of;
    if (map.findings.clusters)
        clusters.names = map.annotations().clusterTitles(*map.data);
    while (clusters.names.size() < map.findings.leiden->count())
        clusters.names.push_back(fmt::format("cluster {}", clusters.names.size() + 1));
    return clusters;
}

void followGroups(Movement& movement, const Map& earlier, Map& later, std::span<const Index> predecessors,
                  const Progress& progress) {
    Classes groups = groupsToFollow(earlier, progress);
    std::vector<Index> kept = allIndices(predecessors.size());
    for (Index& i : kept) {
        movement.groupOf.push_back(predecessors[i] == noPoint ? noPoint : groups.of[predecessors[i]]);
        i = predecessors[i] == noPoint ? noPoint : i;
    }
    groups.of = movement.groupOf;
    later.find(Finding::Leiden, progress);
    movement.groups = fatesOf(groups, commonLinks(*linksOf(earlier.run.value().stages(), progress), predecessors),
                              commonLinks(*linksOf(later.run.value().stages(), progress), kept),
                              later.findings.leiden->of, *later.runState()->moved);
}

std::string likenessOf(const Movement& movement, std::span<const float> moved, bool byId) {
    double mean = 0;
    for (double known = 0; const float share : moved)
        mean += std::isnan(share) ? 0 : (share - mean) / ++known;
    const auto added = std::size_t(std::ranges::count(movement.isNew, true));
    std::vector<std::string> counts;
    for (const auto& [count, what] :
         {std::pair(std::size_t(std::ranges::count_if(moved, [](float share) { return share > 0.5F; })),
                    std::array{" has mostly new neighbors", " have mostly new neighbors"}),
          {added, {" is new", " are new"}},
          {movement.departed.size(), {" is missing", " are missing"}}})
        if (count > 0)
            counts.push_back(grouped(count) + what[count == 1 ? 0 : 1]);
    return fmt::format("From {} to {}, the {} matched by {} keep {} of their neighbors{}.", movement.earlierName,
                       movement.laterName, counted(moved.size() - added, "row"), byId ? "id" : "order",
                       mean == 0 ? "all" : fmt::format("{:.0f}%", std::min(99.0, 100 * (1 - mean))),
                       counts.empty() ? "" : ". Of the rows, " + listed(counts));
}

/// With the later points, each where its host was.
Snapshot carriedSnapshot(Snapshot snapshot, const Carried& carried, std::span<const Index> predecessors,
                         const std::string& name) {
    snapshot.layout = std::make_shared<Layout>(carriedLayout(*snapshot.layout, predecessors, carried.hosts));
    snapshot.model = carried.run.snapshot().model;
    snapshot.source = snapshot.source.empty() ? name : snapshot.source;
    snapshot.measurable = false;
    return snapshot;
}

Past carriedPast(const Past& past, const Carried& carried, std::span<const Index> predecessors,
                 const std::string& name) {
    constexpr std::size_t mostSnapshots = 60;
    Past later;
    for (const std::size_t at : spreadRows(past.snapshots().size(), mostSnapshots))
        later.add(carriedSnapshot(*past.snapshots()[at], carried, predecessors, name), Past::defaultBudget);
    return later;
}

} // namespace

void requireSwitchable(const Map& map) {
    if (!map.run)
        throw UsageError("Other data can come in once the map has begun.");
    if (map.wider)
        throw UsageError("The map of a selection cannot take other data. Go back to the wider map first.");
    map.run->stages().requireOneMap("A change of data");
}

Successor switched(const Map& map, Dataset read, const std::string& where, const Progress& progress) {
    requireSwitchable(map);
    const Run& run = map.run.value();
    RowMatch match = matchOtherRows(*map.data, read, missingRowsOf(map));
    Dataset data = withPointsLike(*map.data, std::move(read), match, progress.stage("Preparing"));
    const Stages stages = stagesOf(data, {}, progress);
    data.decided = data.decidedOptions(*stages.data());
    const std::vector<Index> predecessors = predecessorsOf(*map.data, data, match);
    const auto carry = [&](const Run& own, const Stages& ready) {
        return carryOver(stateFor(data, *map.data, own.state(), where), own.stages(), ready, predecessors, progress);
    };
    Carried carried = carry(run, stages);
    const std::optional<Carried> twin = map.twin ? std::optional(carry(*map.twin, carried.run.stages())) : std::nullopt;

    const auto movement = std::make_shared<Movement>();
    const auto [earlierName, laterName] = namesOfBoth(*map.data, data);
    movement->earlierName = earlierName;
    movement->laterName = laterName;
    movement->epoch = run.epoch();
    movement->before = carried.run.optimizerState().positions();
    movement->lost = std::move(carried.changes.lost);
    movement->gained = std::move(carried.changes.gained);
    std::vector<Index> departed = allIndices(map.data->points());
    for (const Index i : predecessors) {
        movement->isNew.push_back(i == noPoint);
        if (i != noPoint)
            departed[i] = noPoint;
    }
    std::erase(departed, noPoint);
    movement->departed = run.layout().select(departed);
    movement->summary = likenessOf(*movement, carried.changes.moved, match.byId);

    Map later = map;
    later.earlierData.push_back(Origin::of(*map.data));
    later.data = std::make_shared<Dataset>(std::move(data));
    later.cache = std::make_shared<ValueCache>();
    later.lastMovement = movement;
    later.past = carriedPast(map.past, carried, predecessors, earlierName);
    later.twinPast = twin ? carriedPast(map.twinPast, *twin, predecessors, earlierName) : Past();
    if (map.pin)
        later.pin = std::make_shared<Snapshot>(carriedSnapshot(*map.pin, carried, predecessors, earlierName));
    Script script(map.pending);
    script.passDueData(run);
    later.pending = script.pending();
    later.setRuns(carried.run, twin ? std::optional(twin->run) : std::nullopt);
    if (later.activity == Activity::Paused)
        later.activity = Activity::Running;
    if (map.pin && map.pin->isOfEarlierData())
        later.pin = earlierSnapshot(later);
    followGroups(*movement, map, later, predecessors, progress);
    return {std::move(later), std::move(match), movement->summary};
}

std::shared_ptr<const Snapshot> earlierSnapshot(const Map& map) {
    const auto snapshot = std::make_shared<Snapshot>(map.run.value().snapshot());
    snapshot->epoch = map.movement()->epoch;
    snapshot->layout = map.movement()->before;
    snapshot->source = map.movement()->earlierName;
    snapshot->measurable = false;
    return snapshot;
}

std::vector<std::string> otherPartsOf(const Dataset& data) {
    std::vector<std::string> parts;
    for (const auto& [option, choices] : data.table->choices)
        parts.insert(parts.end(), choices.begin(), choices.end());
    for (const Column& column : data.table->columns)
        if (holdsVectors(column))
            parts.push_back(column.name);
    std::erase(parts, presentPartOf(data));
    return parts;
}

ImportOptions optionsForPart(const Dataset& data, const std::string& part) {
    ImportOptions options{.read = data.options.read, .rows = {}, .where = {}, .dates = data.options.dates};
    if (part == presentPartOf(data))
        return options;
    if (const std::vector<std::string> parts = otherPartsOf(data); std::ranges::count(parts, part) == 0)
        throw UsageError(fmt::format("{} is no file, and no matrix, sheet or column of vectors in {}{}.", excerpt(part),
                                     data.path, parts.empty() ? "" : ", which has " + listed(parts, 12)));
    for (const auto& [option, choices] : data.table->choices) {
        if (std::ranges::count(choices, part) > 0) {
            (option == "sheet" ? options.read.sheet : options.read.matrix) = part;
            options.read.mayLackColumns = true;
            return options;
        }
    }
    for (const Column& column : data.table->columns)
        if (!column.vector.empty())
            options.read.roles[column.vector] = Role::Ignored;
    options.read.roles[part] = Role::Feature;
    return options;
}

} // namespace driftmap
