#include "app/embedded.h"

#include "app/batch.h"
#include "engine/embedding/prepare/cautions.h"
#include "engine/embedding/settings/rules.h"
#include "engine/formats/hand_back.h"
#include "engine/formats/load.h"
#include "engine/formats/other_data.h"
#include "engine/formats/reload.h"
#include "engine/formats/stream/input_file.h"
#include "engine/map/exports/page.h"
#include "engine/map/findings/point_values.h"
#include "engine/map/resume.h"
#include "engine/media/picture_table.h"

namespace driftmap {

namespace {

void finishRun(Map& map, const Invocation& invocation) {
    Run run = map.run.value();
    std::optional<Run> twin = map.twin;
    map.pending =
        complete(run, Script(map.pending), consoleProgress(), invocation.stop, twin ? &*twin : nullptr).pending();
    const std::optional<PlannedChange> due = Script(map.pending).dueData(run);
    map.setRuns(std::move(run), std::move(twin));
    if (!due)
        return;
    printNotes(map.notes());
    const Successor next = switchedTo(map, due->value, consoleProgress());
    map = next.after(map);
    printLine(map.data->describeReading(*map.prepared()));
    printLine(next.summary);
    finishRun(map, invocation);
}

bool switchesData(const Map& map) {
    return std::ranges::any_of(map.pending, &PlannedChange::isOfData);
}

/// So that a wrong name fails before the run.
void requireOtherDataExists(const Map& map) {
    const auto first = std::ranges::find_if(map.pending, &PlannedChange::isOfData);
    if (first == map.pending.end())
        return;
    map.presentStages()->requireOneMap("A change of data");
    if (const auto [file, part] = fileAndPartOf(first->value); file.empty())
        optionsForPart(*map.data, part);
}

bool picturesBy(const Invocation& invocation, const Dataset& data, const std::function<bool(const ValueKey&)>& isIt) {
    return !invocation.image.empty() && std::ranges::any_of(keysOf(invocation.figure.appliedTo({}, data)), isIt);
}

void requireOutputsFit(const Invocation& invocation, const Map& map) {
    const Dataset& data = *map.data;
    requireOtherDataExists(map);
    if (invocation.wantsTrust())
        map.presentStages()->requireOneMap("Checking where the points lie");
    if (invocation.overlay >= 0 || !invocation.gradientImage.empty())
        map.presentStages()->requireOneMap("A picture of the forces");
    if (switchesData(map)) // the outputs are of the later data
        return;
    requireFormatFits(mapFormatOf(invocation.output), data);
    if (picturesBy(invocation, data, &ValueKey::isCheck) && !invocation.wantsTrust())
        throw UsageError("Groups and misplaced points have to be found first.", {{"trust", "", "does so"}});
    if (invocation.centralities && data.kind() != DataKind::Graph)
        throw UsageError("--centralities is for networks.");
    if (invocation.doubt && (invocation.output.empty() || mapFormatOf(invocation.output) == MapFormat::NumPy))
        throw UsageError("--doubt adds columns to a table of coordinates. Name one with -o.");
    if (invocation.doubt) // so that data without labels fails before the run
        ValueRegistry(data, map.annotations()).doubtedLabels({ValueKey::Doubt});
}

/// Whether they go into the coordinates.
bool writesClusters(const Invocation& invocation, const Map& map) {
    return invocation.wantsClusters() || isCopy(mapFormatOf(invocation.output)) ||
           (!invocation.markers.empty() && groupsForMarkers(invocation, map).kind == ValueKey::Clusters);
}

/// A picture of data without labels is colored by its clusters, even if they are not asked for, unless its groups are.
bool showsClusters(const Invocation& invocation, const Map& map) {
    const auto areClusters = [](const ValueKey& key) { return key.kind == ValueKey::Clusters; };
    const bool pictured = !invocation.image.empty() || !invocation.page.empty();
    return writesClusters(invocation, map) || picturesBy(invocation, *map.data, areClusters) ||
           (pictured && (std::ranges::any_of(keysOf(map.view), areClusters) ||
                         (!invocation.wantsTrust() && !map.data->labelColumn && !map.labels)));
}

/// Those that are asked for, and those that the map `had` before they became stale.
void findForOutputs(Map& map, const Invocation& invocation, const Findings& had) {
    if (invocation.resolution) { // anew even if it is the same, which renames the clusters
        map.findings = {{.resolution = *invocation.resolution}};
        map.dropStaleFindings();
    }
    if (had.clusters || writesClusters(invocation, map))
        map.find(Finding::Clusters, consoleProgress());
    if (had.errors || invocation.wantsTrust())
        map.find(Finding::Errors, consoleProgress());
}

/// Looks for them unasked only where that is quick, and someone is told.
void warnOfIslands(Map map, const Invocation& invocation) {
    constexpr std::size_t mostRows = 20'000;
    if (!map.findings.grouping &&
        (invocation.quiet || map.data->points() > mostRows || !mayHaveIslands(map.run.value().data())))
        return;
    map.find(Finding::Groups, consoleProgress());
    if (const std::optional<Caution> caution = cautionAbout(map.findings.grouping->islands))
        printNotes({{"In the data, " + caution->clause + '.', {removalOf(caution->columns)}}});
}

/// Whether the pictures that were asked for can do without the features, the edges, the ignored columns and the rows'
/// own pictures.
bool hasAllForPictures(const Invocation& invocation, const Map& map) {
    const auto isSaved = [&](const ValueKey& key) {
        return key.kind == ValueKey::Nothing || key.kind == ValueKey::Clusters || key.kind == ValueKey::Labels ||
               key.isCheck() || key.kind == ValueKey::Moved ||
               ((key.kind == ValueKey::Column || key.kind == ValueKey::Year || key.kind == ValueKey::Month) &&
                std::ranges::count(map.data->table->columns, key.column, &Column::name) > 0);
    };
    return (invocation.image.empty() && invocation.page.empty()) ||
           (std::ranges::all_of(keysOf(map.view), isSaved) && !map.view.edges && !pathsOfPictures(*map.data->table));
}

/// Whether a saved map has all these columns of a page by itself.
bool hasColumnsForPage(const std::vector<std::string>& names, const Map& map) {
    const std::vector<PageColumn> saved = Page(map).columns();
    return std::ranges::all_of(
        names, [&](const std::string& name) { return std::ranges::count(saved, name, &PageColumn::name) > 0; });
}

/// For outputs that are better with the data, and can do without. A note says what they lack then.
Map withDataIfFound(const Invocation& invocation, Map map) {
    const bool forPictures = !hasAllForPictures(invocation, map);
    const bool forTable =
        map.data->abridged && !invocation.output.empty() && mapFormatOf(invocation.output) == MapFormat::Csv;
    const bool forSaving = !invocation.save.empty(); // which leaves cells out only if the data is known to have them
    try {
        if (forPictures)
            return withData(map, {});
        if (forTable || forSaving)
            if (std::optional<Dataset> data =
                    asSaved(*map.data, reloadData(*map.data, {}, false, consoleProgress()).read))
                map.data = std::make_shared<Dataset>(std::move(*data));
    } catch (const InputError& error) {
        if (forPictures || forTable)
            printNotes({error.message()});
    }
    if (forPictures)
        printNotes({"The picture lacks what its saved view takes from the data."});
    if (forTable && !map.data->source)
        printNotes(
            {"The table lacks the ignored columns and the cells of rows that are no points, which only the data has."});
    return map;
}

} // namespace

ValueKey groupsForMarkers(const Invocation& invocation, const Map& map) {
    const Dataset& data = *map.data;
    if (invocation.wantsClusters() || !data.labelColumn)
        return {ValueKey::Clusters};
    const ValueKey label{ValueKey::Column, data.table->columns[*data.labelColumn].name};
    const bool isBatch = data.options.read.label.empty() && std::ranges::count(map.settings.batch, label.column) > 0;
    return !isBatch && ValueRegistry(data).values(label).numbers.empty() ? label : ValueKey{ValueKey::Clusters};
}

Map embedData(const Invocation& invocation) {
    if (invocation.resume || invocation.refresh || !invocation.data.empty())
        throw UsageError("--continue, --refresh and --data are for saved maps.");
    const Recipe& recipe = invocation.recipe;
    if (!invocation.save.empty() && isPipe(recipe.import.read.labelsFile))
        throw UsageError("A saved map reads its labels again, so they must be in a file, and not come from a pipe.");
    const bool readsAgain = !invocation.save.empty() || isCopy(mapFormatOf(invocation.output)) ||
                            std::ranges::any_of(recipe.changes, &PlannedChange::isOfData);
    Map map = mapOf((readsAgain ? loadCheckedDataset : loadDataset)(recipe.path, recipe.import, consoleProgress()),
                    recipe, consoleProgress());
    if (invocation.draws())
        requireDrawable(map.settings);
    requireOutputsFit(invocation, map);
    if (invocation.pageColumns && !switchesData(map)) // so that a wrong name fails before the run
        pageColumnsNamed(pageColumns(*map.data, showsClusters(invocation, map), false, invocation.wantsTrust(),
                                     map.data->times != nullptr),
                         *invocation.pageColumns);
    Stages stages = map.stages.value();
    stages.update(resolve(map.settings, stages.shape()), Stage::Preparation, consoleProgress());
    printLine(map.data->describeReading(*stages.data()));
    map.setRuns(Run(std::move(stages), map.settings, consoleProgress()));
    const bool switches = switchesData(map);
    finishRun(map, invocation);
    if (switches)
        requireOutputsFit(invocation, map);
    findForOutputs(map, invocation, {});
    warnOfIslands(map, invocation);
    return map;
}

Map embedSaved(const Invocation& invocation, const Map& saved) {
    const Recipe& recipe = invocation.recipe;
    if (invocation.draws())
        requireDrawable(saved.settings);
    for (const PlannedChange& change : recipe.changes)
        if (const int epoch = saved.stored->run.epoch; change.epoch.value_or(epoch) < epoch)
            throw UsageError("--at " + change.text() + " lies before the saved epoch, " + std::to_string(epoch) + '.');
    const bool goesOn = invocation.resume || invocation.refresh || invocation.stop || !recipe.changes.empty();
    const bool finds = invocation.resolution || (invocation.clusters && !saved.findings.clusters) ||
                       (invocation.wantsTrust() && !saved.findings.errors);
    const bool needsData = !invocation.report.empty() || !invocation.gradientImage.empty() || invocation.overlay >= 0 ||
                           !invocation.data.empty() || !invocation.markers.empty() ||
                           !invocation.figure.colors.empty() || !invocation.figure.split.empty() ||
                           invocation.centralities || invocation.doubt ||
                           (invocation.pageColumns && !hasColumnsForPage(*invocation.pageColumns, saved)) ||
                           isCopy(mapFormatOf(invocation.output));
    if (!goesOn && !finds && !needsData)
        return withDataIfFound(invocation, saved);

    Map map = withData(saved, invocation.data, invocation.refresh);
    requireOutputsFit(invocation, map);
    Script(map.pending).check(map.run.value().state(), {}, map.data->shape());
    if (goesOn)
        finishRun(map, invocation);
    if (map.view.camera && map.layout != saved.layout) // the map has moved from under its camera
        map.view.camera->following = true;
    findForOutputs(map, invocation, saved.findings);
    return map;
}

Map withFindingsForPictures(const Invocation& invocation, Map map) {
    if (map.run && showsClusters(invocation, map))
        map.find(Finding::Clusters, consoleProgress());
    return map;
}

} // namespace driftmap
