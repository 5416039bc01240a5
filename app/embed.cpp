// driftmap embed: from a file or a saved map to coordinates, pictures and a report.
#include "app/batch.h"
#include "app/commands.h"
#include "app/embedded.h"
#include "app/wording.h"
#include "engine/base/core/error.h"
#include "engine/formats/hand_back.h"
#include "engine/map/exports/coordinates.h"
#include "engine/map/exports/file_ending.h"
#include "engine/map/exports/marker_csv.h"
#include "engine/map/exports/report.h"
#include "engine/map/findings/clustering.h"
#include "engine/map/findings/point_values.h"
#include "ui/draw/figure.h"
#include "ui/draw/gradient_plot.h"
#include "ui/draw/method_name.h"
#include "ui/draw/page.h"

namespace driftmap {

namespace {

/// The files that were asked for, some of which are empty. Throws UsageError if a name ends like another format.
std::vector<std::string> outputPaths(const Invocation& invocation) {
    std::vector<std::string> paths{invocation.output, invocation.image, invocation.gradientImage, invocation.report,
                                   invocation.save,   invocation.page,  invocation.markers};
    if (std::ranges::all_of(paths, &std::string::empty))
        throw UsageError(
            "There is nothing to write. Name a file with -o, --image, --page, --markers, --report or --save.");
    for (const std::string& picture : {invocation.image, invocation.gradientImage})
        if (!picture.empty())
            pictureFormatOf(picture);
    for (const char* ending : {"png", "svg", "pdf", "driftmap"})
        if (endingOf(invocation.output) == ending)
            throw UsageError("-o writes coordinates. For a picture use --image, and for a saved map --save.");
    mapFormatOf(invocation.output);
    TableStyle::of(invocation.markers, false);
    requireEnding(invocation.report, {"json"}, "A report");
    requireEnding(invocation.page, {"html"}, "A page");
    requireEnding(invocation.save, {"driftmap"}, "A saved map");
    return paths;
}

std::string pageOf(const Invocation& invocation, const Embedded& embedded, Findings findings) {
    const SavedMap& map = embedded.map;
    if (embedded.run && findings.clusters)
        findings.finerClusters =
            findFinerClusters(*map.data, embedded.run->stages(), *findings.clusters, findings.resolution,
                              map.run.settings.seed, consoleProgress().quiet());
    const ViewState view = invocation.figure.appliedTo(map.view, *map.data);
    const ValueRegistry registry(*map.data, findings);
    Page page{sceneOf(map.data, map.run.optimizerState.positions(), findings), view.color.value_or(registry.usualKey()),
              map.run.settings.columnWeights};
    page.scene.look = view.look;
    page.scene.coloring = std::make_shared<Coloring>(*map.data, registry.values(page.color));
    if (!view.look.hidden.empty() && page.scene.coloring->classes.of.empty())
        throw InputError("The saved view hides classes that cannot be told without the data, so no page was written.");
    if (const std::optional<RunState>& second = map.twin ? map.twin : map.pin) {
        page.scene.other = second->optimizerState.positions();
        page.titles = {methodName(map.run.settings),
                       map.twin || map.pinSource.empty() ? methodName(second->settings) : qtText(map.pinSource)};
        if (page.titles[0] == page.titles[1])
            page.titles[1] = map.twin ? "Compared" : "Pinned";
    }
    std::vector<PageColumn> columns = page.columns();
    if (invocation.pageColumns)
        columns = pageColumnsNamed(columns, *invocation.pageColumns);
    else
        std::erase_if(columns, [&](const PageColumn& column) { return !page.holdsUnasked(column); });
    std::vector<std::string> names(columns.size());
    std::ranges::transform(columns, names.begin(), &PageColumn::name);
    printNotes({{"The page holds " + (names.empty() ? "no column" : listed(names, 20)) + '.',
                 {{"page-columns", "", "chooses others"}}}});
    return page.html(columns);
}

void writeCoordinates(const Invocation& invocation, const SavedMap& map, Outputs& outputs) {
    const Layout& layout = *map.run.optimizerState.positions();
    const MapFormat format = mapFormatOf(invocation.output);
    if (format == MapFormat::NumPy)
        return outputs.write(invocation.output, [&] { return coordinatesNpy(*map.data, layout); });
    if (map.data->graph() && (invocation.centralities || isCopy(format)) &&
        std::isnan(map.findings.cache->measure(*map.data, "eigenvector", consoleProgress().quiet())[0]))
        printNotes({"Eigenvector centrality does not converge on this network, and is left blank."});
    if (format == MapFormat::Csv)
        return outputs.write(invocation.output, [&] {
            return coordinatesCsv(*map.data, layout, TableStyle::of(invocation.output, invocation.keepFormulas),
                                  map.findings);
        });
    handBack(
        *map.data, layout, map.findings, [&](std::string_view piece) { outputs.file(invocation.output).write(piece); },
        consoleProgress().stage("Writing"));
}

std::string markersOf(const Invocation& invocation, const Embedded& embedded, const Findings& findings) {
    const Dataset& data = *embedded.map.data;
    const ValueKey groups = groupsForMarkers(invocation, data, embedded.map.run.settings);
    const bool ofClusters = groups.kind == ValueKey::Clusters;
    const MarkerTable table =
        findMarkers(findings.cache->variables(data, embedded.run.value().stages().data(), consoleProgress().quiet()),
                    ValueRegistry(data, findings).values(groups).classes, groups, consoleProgress());
    if (!ofClusters)
        printNotes({{"The markers are those of the classes of " + groups.column + '.',
                     {{"clusters", "", "gives those of the clusters"}}}});
    if (areFoundGroups(groups))
        printNotes({MarkerTable::whyNoPValues});
    return markersCsv(table, ofClusters, TableStyle::of(invocation.markers, invocation.keepFormulas));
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
        std::ranges::copy(GradientPanel::steps(snapshot, PointForces(snapshot).weight),
                          std::back_inserter(plot.panels));
        return encodePicture(plot.picture(invocation.figure.styleFor(invocation.gradientImage)),
                             pictureFormatOf(invocation.gradientImage));
    });
}

} // namespace

void embedCommand(const Invocation& invocation) {
    const Recipe& recipe = invocation.recipe;
    const std::vector<std::string> paths = outputPaths(invocation);
    if (invocation.resolution && !(*invocation.resolution > 0 && *invocation.resolution <= 1000))
        throw UsageError("--resolution must be above 0, and at most 1000.");
    std::optional<SavedMap> saved;
    if (isSavedMap(recipe.path)) {
        recipe.requireOnlyChanges();
        saved = readSavedMap(recipe.path);
    } else {
        recipe.check();
    }
    Outputs outputs(paths, saved ? OutputRules{dataFilesOf(*saved, invocation.data), invocation.force, &*saved,
                                               recipe.path, invocation.save}
                                 : OutputRules{inputFiles(recipe.path, recipe.import.read), invocation.force});

    Embedded embedded = saved ? embedSaved(invocation, *saved) : embedData(invocation);
    const SavedMap& map = embedded.map;
    if (embedded.run)
        printNotes(embedded.run->notes());
    else if (map.run.verdict.ruin)
        printNotes({*map.run.verdict.ruin});
    const Findings findings = findingsToShow(invocation, embedded);
    embedded.map.findings.trust = findings.trust;
    embedded.map.findings.cache = findings.cache;
    if (invocation.wantsTrust())
        printLine(findings.trust.grouping->summary() + ". The map has " + findings.trust.errors->summary() + '.');
    if (writesClusters(invocation, *map.data, map.run.settings) || map.findings.clusters)
        embedded.map.findings = findings;
    for (const Column& column : map.data->table->columns)
        if (findings.trust.errors && !invocation.output.empty() && mapFormatOf(invocation.output) == MapFormat::Csv &&
            column.role != Role::Feature && (column.name == "group" || column.name == "misplaced"))
            printNotes({{"The input's own column " + column.name + " is written as " + column.name + "_input."}});
    embedded.map.findings.centralities = invocation.centralities;
    writeCoordinates(invocation, map, outputs);
    outputs.write(invocation.markers, [&] { return markersOf(invocation, embedded, findings); });
    outputs.write(invocation.report,
                  [&] { return reportJson(*map.data, embedded.run.value(), asFlag, consoleProgress(), map.findings); });
    if (invocation.draws())
        withoutDisplay([&] { writePictures(invocation, embedded, findings, outputs); });
    outputs.write(invocation.save, [&] { return encodeSavedMap(map, invocation.save); });
    outputs.commit();
}

} // namespace driftmap
