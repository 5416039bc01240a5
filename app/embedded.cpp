#include "app/embedded.h"

#include "app/batch.h"
#include "engine/base/core/error.h"
#include "engine/embedding/settings/rules.h"
#include "engine/formats/hand_back.h"
#include "engine/formats/saved/reload.h"
#include "engine/formats/stream/input_file.h"
#include "engine/map/findings/clustering.h"
#include "ui/draw/page.h"

namespace driftmap {

namespace {

void finish(Embedded& embedded, const Invocation& invocation, const std::vector<PlannedChange>& changes,
            std::optional<Run> twin = {}) {
    SavedMap& map = embedded.map;
    map.pending =
        complete(embedded.run.value(), Script(changes), consoleProgress(), invocation.stop, twin ? &*twin : nullptr)
            .pending();
    map.run = embedded.run->state();
    if (twin)
        map.twin = twin->state();
}

void requirePicturesDrawable(const Invocation& invocation, const Settings& settings) {
    if (invocation.draws())
        requireDrawable(settings);
}

bool labelIsBatch(const Settings& settings, const Dataset& data) {
    return data.options.read.label.empty() &&
           std::ranges::count(settings.batch, data.table->columns[data.labelColumn.value()].name) > 0;
}

bool picturesBy(const Invocation& invocation, const Dataset& data, const std::function<bool(const ValueKey&)>& isIt) {
    return !invocation.image.empty() && std::ranges::any_of(keysOf(invocation.figure.appliedTo("{}", data)), isIt);
}

void requireOutputsFit(const Invocation& invocation, const Dataset& data) {
    requireFormatFits(mapFormatOf(invocation.output), data);
    if (picturesBy(invocation, data, &ValueKey::isCheck) && !invocation.wantsTrust())
        throw UsageError("Groups and misplaced points have to be found first.", {{"trust", "", "does so"}});
    if (invocation.centralities && data.kind() != DataKind::Graph)
        throw UsageError("--centralities is for networks.");
}

/// A picture of data without labels is colored by its clusters, even if they are not asked for, unless its groups are.
bool showsClusters(const Invocation& invocation, const Dataset& data, const Settings& settings, const Findings& known) {
    const bool pictured = !invocation.image.empty() || !invocation.page.empty();
    return writesClusters(invocation, data, settings) || known.clusters ||
           picturesBy(invocation, data, [](const ValueKey& key) { return key.kind == ValueKey::Clusters; }) ||
           (pictured && !invocation.wantsTrust() && !data.labelColumn && !known.labels);
}

/// Whether the pictures that were asked for can do without the features, the edges and the ignored columns.
bool hasAllForPictures(const Invocation& invocation, const SavedMap& map) {
    ViewState view;
    view.read(map.view, map.data->points());
    const auto isSaved = [&](const ValueKey& key) {
        return key.kind == ValueKey::Nothing || key.kind == ValueKey::Clusters || key.kind == ValueKey::Labels ||
               key.isCheck() ||
               (key.kind == ValueKey::Column &&
                std::ranges::count(map.data->table->columns, key.column, &Column::name) > 0);
    };
    return (invocation.image.empty() && invocation.page.empty()) ||
           (std::ranges::all_of(keysOf(view), isSaved) && !view.look.edges);
}

/// Whether a saved map has all these columns of a page by itself.
bool hasColumnsForPage(const std::vector<std::string>& names, const SavedMap& map) {
    const std::vector<PageColumn> saved = Page{{.data = map.data, .findings = map.findings}}.columns();
    return std::ranges::all_of(
        names, [&](const std::string& name) { return std::ranges::count(saved, name, &PageColumn::name) > 0; });
}

/// For outputs that are better with the data, and can do without. A note says what they lack then.
void attachDataIfFound(const Invocation& invocation, Embedded& embedded) {
    SavedMap& map = embedded.map;
    const bool forPictures = !hasAllForPictures(invocation, map);
    const bool forTable =
        map.data->abridged && !invocation.output.empty() && mapFormatOf(invocation.output) == MapFormat::Csv;
    const bool forSaving = !invocation.save.empty(); // which leaves cells out only if the data is known to have them
    try {
        if (forPictures) {
            Resumed resumed = resumeWithData(map, {});
            embedded.run = std::move(resumed.run);
            embedded.keepsClusters = true;
            map.data = std::move(resumed.data);
        } else if (forTable || forSaving) {
            map.data = std::make_shared<Dataset>(reloadData(*map.data, map.decided, {}, consoleProgress()));
        }
    } catch (const InputError& error) {
        if (forPictures || forTable)
            printNotes({error.message()});
        if (forPictures)
            printNotes({"The picture lacks what its saved view takes from the data."});
        if (forTable)
            printNotes({"The table lacks the ignored columns and the cells of rows that are no points, which only the "
                        "data has."});
    }
}

/// A saved map's checks are made again if it has gone on.
Trust trustOf(const Invocation& invocation, const Embedded& embedded, double resolution) {
    const Trust& saved = embedded.map.findings.trust;
    if (!embedded.outdatesChecks && (saved.errors || !invocation.wantsTrust()))
        return saved;
    if (!saved.errors && !invocation.wantsTrust())
        return {};
    const Run& run = embedded.run.value();
    const auto grouping =
        std::make_shared<Grouping>(findGroups(run.stages(), resolution, run.settings().seed, consoleProgress()));
    return {grouping, std::make_shared<MapErrors>(findMapErrors(run.stages(), *grouping, run.layout(),
                                                                run.settings().seed, consoleProgress()))};
}

} // namespace

ValueKey groupsForMarkers(const Invocation& invocation, const Dataset& data, const Settings& settings) {
    if (invocation.wantsClusters() || !data.labelColumn || labelIsBatch(settings, data))
        return {ValueKey::Clusters};
    const ValueKey label{ValueKey::Column, data.table->columns[*data.labelColumn].name};
    return ValueRegistry(data).values(label).numbers.empty() ? label : ValueKey{ValueKey::Clusters};
}

bool writesClusters(const Invocation& invocation, const Dataset& data, const Settings& settings) {
    return invocation.wantsClusters() || isCopy(mapFormatOf(invocation.output)) ||
           (!invocation.markers.empty() && groupsForMarkers(invocation, data, settings).kind == ValueKey::Clusters);
}

Embedded embedData(const Invocation& invocation) {
    if (invocation.resume || !invocation.data.empty())
        throw UsageError("--continue and --data are for saved maps.");
    const Recipe& recipe = invocation.recipe;
    if (!invocation.save.empty() && isPipe(recipe.import.read.labelsFile))
        throw UsageError("A saved map reads its labels again, so they must be in a file, and not come from a pipe.");
    const bool readsAgain = !invocation.save.empty() || isCopy(mapFormatOf(invocation.output));
    const auto data = std::make_shared<Dataset>(
        (readsAgain ? loadCheckedDataset : loadDataset)(recipe.path, recipe.import, consoleProgress()));
    const Settings settings = recipe.settings(data->shape());
    requirePicturesDrawable(invocation, settings);
    requireOutputsFit(invocation, *data);
    if (invocation.pageColumns) // so that a wrong name fails before the run
        pageColumnsNamed(
            pageColumns(*data, showsClusters(invocation, *data, settings, {}), false, invocation.wantsTrust()),
            *invocation.pageColumns);
    recipe.requireColumnsOf(*data->table);
    Stages stages = stagesOf(*data);
    stages.update(resolve(settings, stages.shape()), Stage::Preparation, consoleProgress());
    printLine(data->describeReading(stages.data().get()));
    Embedded result{{data, std::string(recipe.presetFor(data->kind()).name), {}},
                    Run(std::move(stages), settings, consoleProgress())};
    finish(result, invocation, recipe.changes);
    return result;
}

Embedded embedSaved(const Invocation& invocation, SavedMap saved) {
    const Recipe& recipe = invocation.recipe;
    Embedded result{std::move(saved), {}};
    SavedMap& map = result.map;
    printNotes(map.leftOut);
    requirePicturesDrawable(invocation, map.run.settings);
    recipe.applyDevice(map.run);
    if (map.twin)
        recipe.applyDevice(*map.twin);
    const bool goesOn = invocation.resume || invocation.stop || !recipe.changes.empty();
    const bool reclusters = invocation.resolution || (invocation.clusters && !map.findings.clusters);
    const bool checks = invocation.wantsTrust() && !map.findings.trust.errors;
    const bool needsData = !invocation.report.empty() || !invocation.gradientImage.empty() || invocation.overlay >= 0 ||
                           !invocation.data.empty() || !invocation.markers.empty() ||
                           !invocation.figure.colors.empty() || !invocation.figure.split.empty() ||
                           invocation.centralities ||
                           (invocation.pageColumns && !hasColumnsForPage(*invocation.pageColumns, map)) ||
                           isCopy(mapFormatOf(invocation.output));
    if (!goesOn && !reclusters && !checks && !needsData) {
        attachDataIfFound(invocation, result);
        return result;
    }
    Resumed resumed = resumeWithData(map, invocation.data);
    printNotes(resumed.leftOut);
    result.run = std::move(resumed.run);
    map.data = std::move(resumed.data);
    requireOutputsFit(invocation, *map.data);
    for (const PlannedChange& change : recipe.changes)
        if (change.epoch.value_or(map.run.epoch) < map.run.epoch)
            throw UsageError("--at " + change.text() + " lies before the saved epoch, " +
                             std::to_string(map.run.epoch) + '.');
    map.pending.insert(map.pending.end(), recipe.changes.begin(), recipe.changes.end());
    Script(map.pending).check(map.run, {}, map.data->shape());
    if (goesOn)
        finish(result, invocation, map.pending, std::move(resumed.twin));
    result.outdatesChecks = goesOn || invocation.resolution;
    result.keepsClusters = !result.outdatesChecks;
    return result;
}

Findings findingsToShow(const Invocation& invocation, const Embedded& embedded) {
    Findings findings = embedded.map.findings;
    const Dataset& data = *embedded.map.data;
    if (embedded.run && !(embedded.keepsClusters && findings.clusters) &&
        showsClusters(invocation, data, embedded.map.run.settings, findings)) {
        findings.resolution = invocation.resolution.value_or(findings.resolution);
        findings.clusters = findClusters(data, embedded.run->stages(), findings.resolution,
                                         embedded.run->settings().seed, consoleProgress());
    }
    findings.trust = trustOf(invocation, embedded, findings.resolution);
    findings.cache = std::make_shared<ValueCache>();
    return findings;
}

} // namespace driftmap
