// driftmap embed: from a file or a saved map to coordinates, pictures and a report.
#include "app/batch.h"
#include "app/commands.h"
#include "app/wording.h"
#include "engine/core/error.h"
#include "engine/document/coordinates.h"
#include "engine/document/hand_back.h"
#include "engine/document/marker_csv.h"
#include "engine/document/report.h"
#include "engine/document/saved_map.h"
#include "engine/findings/clustering.h"
#include "engine/findings/point_values.h"
#include "engine/settings/rules.h"
#include "ui/draw/figure.h"
#include "ui/draw/gradient_plot.h"
#include "ui/draw/page.h"
#include "ui/state/wording.h"

namespace driftmap {

namespace {

struct Embedded {
    SavedMap map;
    std::optional<Run> run; ///< empty if a saved map was only read
    bool outdatesChecks = false;
    bool keepsClusters = false; ///< those that were saved

    void finish(const Invocation& invocation, const std::vector<PlannedChange>& changes) {
        map.pending = complete(run.value(), Script(changes), consoleProgress(), invocation.stop).pending();
        map.run = run->state();
    }
};

void requirePicturesDrawable(const Invocation& invocation, const Settings& settings) {
    if (invocation.draws())
        requireDrawable(settings);
}

bool labelIsBatch(const Settings& settings, const Dataset& data) {
    return data.options.read.label.empty() &&
           std::ranges::count(settings.batch, data.table->columns[data.labelColumn.value()].name) > 0;
}

/// The label, unless it is a measurement or the batch, or clusters are asked for.
ValueKey groupsForMarkers(const Invocation& invocation, const Dataset& data, const Settings& settings) {
    if (invocation.wantsClusters() || !data.labelColumn || labelIsBatch(settings, data))
        return {ValueKey::Clusters};
    const ValueKey label{ValueKey::Column, data.table->columns[*data.labelColumn].name};
    return ValueRegistry(data).values(label).numbers.empty() ? label : ValueKey{ValueKey::Clusters};
}

/// Whether they go into the coordinates.
bool writesClusters(const Invocation& invocation, const Dataset& data, const Settings& settings) {
    return invocation.wantsClusters() || mapFormatOf(invocation.output) != MapFormat::Csv ||
           (!invocation.markers.empty() && groupsForMarkers(invocation, data, settings).kind == ValueKey::Clusters);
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

std::vector<PageColumn> columnsForPage(const Invocation& invocation, const Dataset& data, bool clusters, bool labels,
                                       bool checked) {
    std::vector<PageColumn> all = pageColumns(data, clusters, labels, checked);
    if (invocation.pageColumns)
        return pageColumnsNamed(all, *invocation.pageColumns);
    std::erase_if(all, [](const PageColumn& column) { return !column.usual; });
    return all;
}

Embedded embedData(const Invocation& invocation) {
    if (invocation.resume || !invocation.data.empty())
        throw UsageError("--continue and --data are for saved maps.");
    const Recipe& recipe = invocation.recipe;
    const auto data = std::make_shared<Dataset>(
        invocation.save.empty() ? loadDataset(recipe.path, recipe.import, consoleProgress())
                                : loadCheckedDataset(recipe.path, recipe.import, consoleProgress()));
    const Settings settings = recipe.settings(data->shape());
    requirePicturesDrawable(invocation, settings);
    requireOutputsFit(invocation, *data);
    columnsForPage(invocation, *data, showsClusters(invocation, *data, settings, {}), false,
                   invocation.wantsTrust()); // so that a wrong name fails before the run
    recipe.requireColumnsOf(*data->table);
    Stages stages = stagesOf(*data);
    stages.update(resolve(settings, stages.shape()), Stage::Preparation, consoleProgress());
    printLine(data->describeReading(stages.data().get()));
    Embedded result{{data, std::string(recipe.presetFor(data->kind()).name), {}},
                    Run(std::move(stages), settings, consoleProgress())};
    result.finish(invocation, recipe.changes);
    return result;
}

/// A saved map has its own labels and findings, but not its features or edges. Without the data, it gets its usual
/// colors.
void attachDataForView(Embedded& embedded) {
    SavedMap& map = embedded.map;
    ViewState view;
    view.read(map.view, map.data->points());
    const auto isSaved = [&](const ValueKey& key) {
        return key.kind == ValueKey::Nothing || key.kind == ValueKey::Clusters || key.kind == ValueKey::Labels ||
               key.isCheck() ||
               (key.kind == ValueKey::Column &&
                std::ranges::count(map.data->table->columns, key.column, &Column::name) > 0);
    };
    if (std::ranges::all_of(keysOf(view), isSaved) && !view.look.edges)
        return;
    try {
        Resumed resumed = resumeWithData(map, {});
        embedded.run = std::move(resumed.run);
        embedded.keepsClusters = true;
        map.data = std::move(resumed.data);
    } catch (const InputError& error) {
        printNotes({error.message(), "The picture lacks what its saved view takes from the data."});
    }
}

Embedded embedSaved(const Invocation& invocation, const std::vector<std::string>& outputs) {
    const Recipe& recipe = invocation.recipe;
    recipe.requireOnlyChanges();
    Embedded result{readSavedMap(recipe.path), {}};
    SavedMap& map = result.map;
    printNotes(map.leftOut);
    requirePicturesDrawable(invocation, map.run.settings);
    recipe.applyDevice(map.run);
    for (const std::string& output : outputs)
        if (!output.empty())
            requireNotInput(output, invocation.data.empty() ? map.data->path : invocation.data, map.data->options);
    const bool goesOn = invocation.resume || invocation.stop || !recipe.changes.empty();
    const bool reclusters = invocation.resolution || (invocation.clusters && !map.findings.clusters);
    const bool checks = invocation.wantsTrust() && !map.findings.trust.errors;
    const bool needsData = !invocation.report.empty() || !invocation.gradientImage.empty() || invocation.overlay >= 0 ||
                           !invocation.data.empty() || !invocation.markers.empty() ||
                           !invocation.figure.colors.empty() || !invocation.figure.split.empty() ||
                           invocation.centralities || mapFormatOf(invocation.output) != MapFormat::Csv;
    if (!goesOn && !reclusters && !checks && !needsData) {
        if (!invocation.image.empty())
            attachDataForView(result);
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
        result.finish(invocation, map.pending);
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
    return findings;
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

std::string pageOf(const Invocation& invocation, const Embedded& embedded, Findings findings) {
    const SavedMap& map = embedded.map;
    if (embedded.run && findings.clusters)
        findings.finerClusters =
            findFinerClusters(*map.data, embedded.run->stages(), *findings.clusters, findings.resolution,
                              map.run.settings.seed, consoleProgress().quiet());
    Page page{sceneOf(map.data, map.run.optimizerState.positions(), findings), {}};
    page.scene.look.styles = FigureOptions().appliedTo(map.view, *map.data).look.styles;
    if (const std::optional<RunState>& second = map.twin ? map.twin : map.pin) {
        page.scene.other = second->optimizerState.positions();
        page.titles = {methodName(map.run.settings),
                       map.twin || map.pinSource.empty() ? methodName(second->settings) : qtText(map.pinSource)};
        if (page.titles[0] == page.titles[1])
            page.titles[1] = map.twin ? "Compared" : "Pinned";
    }
    const std::vector<PageColumn> columns =
        columnsForPage(invocation, *map.data, findings.clusters != nullptr, findings.labels != nullptr,
                       findings.trust.errors != nullptr);
    std::vector<std::string> names(columns.size());
    std::ranges::transform(columns, names.begin(), &PageColumn::name);
    printNotes({{"The page holds " + (names.empty() ? "no column" : listed(names, 20)) + '.',
                 {{"page-columns", "", "chooses others"}}}});
    return page.html(columns);
}

void writeCoordinates(const Invocation& invocation, const SavedMap& map, Outputs& outputs) {
    const Layout& layout = *map.run.optimizerState.positions();
    if (mapFormatOf(invocation.output) == MapFormat::Csv)
        return outputs.write(invocation.output,
                             [&] { return coordinatesCsv(*map.data, layout, invocation.keepFormulas, map.findings); });
    handBack(
        *map.data, layout, map.findings, [&](std::string_view piece) { outputs.file(invocation.output).write(piece); },
        consoleProgress().stage("Writing"));
}

std::string markersOf(const Invocation& invocation, const SavedMap& map, const Findings& findings) {
    const Dataset& data = *map.data;
    const ValueKey groups = groupsForMarkers(invocation, data, map.run.settings);
    const bool ofClusters = groups.kind == ValueKey::Clusters;
    const MarkerTable table =
        findMarkers(ValueCache().variables(data, consoleProgress().quiet()),
                    ValueRegistry(data, findings).values(groups).classes, groups, consoleProgress());
    printNotes({ofClusters ? Message(MarkerTable::caveat)
                           : Message("The markers are those of the classes of " + groups.column +
                                         ". If those were found in the same data, the p-values are too small.",
                                     {{"clusters", "", "gives those of the clusters"}})});
    return markersCsv(table, ofClusters, invocation.keepFormulas);
}

/// A figure that has been designed by options goes into the map's view, so that it is saved with it.
void writePictures(const Invocation& invocation, Embedded& embedded, const Findings& findings, Outputs& outputs) {
    outputs.write(invocation.page, [&] { return pageOf(invocation, embedded, findings); });
    outputs.write(invocation.image, [&] {
        SavedMap& map = embedded.map;
        ViewState view = invocation.figure.appliedTo(map.view, *map.data);
        view.figure = invocation.figure.styleFor(invocation.image, view.figure);
        if (invocation.figure.choosesAny()) {
            map.view = view.json();
            map.findings = findings;
        }
        if (map.twin || map.pin)
            printNotes({"The picture shows the first of the two maps that were saved. The window exports both."});
        view.following |= embedded.outdatesChecks; // the map has moved from under its camera
        view.look.errors = invocation.overlay == Invocation::errorsOverlay;
        if (invocation.overlay >= 0 && !view.look.errors)
            view.look.overlay = static_cast<ForcePart>(invocation.overlay);
        const Scene scene = embedded.run ? sceneOf(map.data, *embedded.run, view.look, findings)
                                         : sceneOf(map.data, map.run.optimizerState.positions(), findings);
        const Figure figure =
            figureOf(scene, view, {embedded.run ? std::optional(embedded.run->stages()) : std::nullopt, scene.layout});
        return encodePicture(figure.picture(view.figure), pictureFormatOf(invocation.image));
    });
    outputs.write(invocation.gradientImage, [&] {
        const Snapshot snapshot = embedded.run.value().snapshot();
        GradientPlot plot{GradientPanel::published()};
        plot.panels.insert(plot.panels.begin(), GradientPanel::of(snapshot, PointForces(snapshot).weight, true));
        return encodePicture(plot.picture(invocation.figure.styleFor(invocation.gradientImage)),
                             pictureFormatOf(invocation.gradientImage));
    });
}

} // namespace

void embedCommand(const Invocation& invocation) {
    const std::vector<std::string> paths{invocation.output, invocation.image, invocation.gradientImage,
                                         invocation.report, invocation.save,  invocation.page,
                                         invocation.markers};
    if (std::ranges::all_of(paths, &std::string::empty))
        throw UsageError(
            "There is nothing to write. Name a file with -o, --image, --page, --markers, --report or --save.");
    for (const std::string& picture : {invocation.image, invocation.gradientImage})
        if (!picture.empty())
            pictureFormatOf(picture);
    for (const char* ending : {".png", ".svg", ".pdf", ".driftmap"})
        if (lowered(invocation.output).ends_with(ending))
            throw UsageError("-o writes coordinates as CSV. For a picture use --image, and for a saved map --save.");
    if (invocation.resolution && !(*invocation.resolution > 0 && *invocation.resolution <= 1000))
        throw UsageError("--resolution must be above 0, and at most 1000.");
    const bool saved = isSavedMap(invocation.recipe.path);
    if (!saved)
        invocation.recipe.check();
    Outputs outputs(paths, invocation.recipe);

    Embedded embedded = saved ? embedSaved(invocation, paths) : embedData(invocation);
    const SavedMap& map = embedded.map;
    if (embedded.run)
        printNotes(embedded.run->notes());
    else if (map.run.verdict.ruin)
        printNotes({*map.run.verdict.ruin});
    Findings findings = findingsToShow(invocation, embedded);
    findings.trust = embedded.map.findings.trust = trustOf(invocation, embedded, findings.resolution);
    if (invocation.wantsTrust())
        printLine(findings.trust.grouping->summary() + ". The map has " + findings.trust.errors->summary() + '.');
    if (writesClusters(invocation, *map.data, map.run.settings) || map.findings.clusters)
        embedded.map.findings = findings;
    for (const Column& column : map.data->table->columns)
        if (findings.trust.errors && column.role != Role::Feature &&
            (column.name == "group" || column.name == "misplaced"))
            printNotes({{"The input's own column " + column.name + " is written as " + column.name + "_input."}});
    embedded.map.findings.centralities = invocation.centralities;
    writeCoordinates(invocation, map, outputs);
    outputs.write(invocation.markers, [&] { return markersOf(invocation, map, findings); });
    outputs.write(invocation.report,
                  [&] { return reportJson(*map.data, embedded.run.value(), asFlag, consoleProgress(), map.findings); });
    if (invocation.draws())
        withoutDisplay([&] { writePictures(invocation, embedded, findings, outputs); });
    outputs.write(invocation.save, [&] { return encodeSavedMap(map, invocation.save); });
    outputs.commit();
}

} // namespace driftmap
