// driftmap embed: from a file or a saved map to coordinates, pictures and a report.
#include "app/batch.h"
#include "app/commands.h"
#include "app/embedded.h"
#include "app/pictures.h"
#include "app/wording.h"
#include "engine/base/core/error.h"
#include "engine/formats/hand_back.h"
#include "engine/formats/other_data.h"
#include "engine/map/exports/coordinates.h"
#include "engine/map/exports/file_ending.h"
#include "engine/map/exports/marker_csv.h"
#include "engine/map/exports/page.h"
#include "engine/map/exports/report.h"
#include "engine/map/findings/point_values.h"
#include "engine/media/picture_table.h"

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
            requirePictureName(picture);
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

std::string pageOf(const Invocation& invocation, Map map) {
    map.view = invocation.figure.appliedTo(map.view, *map.data);
    Page page(std::move(map));
    offerPictures(page);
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

void writeCoordinates(const Invocation& invocation, const Map& map, Outputs& outputs) {
    const Layout& layout = *map.layout;
    Annotations annotations = map.annotations();
    annotations.centralities = invocation.centralities;
    annotations.doubt = invocation.doubt ? std::optional(ValueKey{ValueKey::Doubt}) : std::nullopt;
    const MapFormat format = mapFormatOf(invocation.output);
    if (format == MapFormat::NumPy)
        return outputs.write(invocation.output, [&] { return coordinatesNpy(*map.data, layout); });
    if (map.data->graph() && (invocation.centralities || isCopy(format)) &&
        std::isnan(map.cache->measure(*map.data, "eigenvector", consoleProgress().quiet())[0]))
        printNotes({"Eigenvector centrality does not converge on this network, and is left blank."});
    if (format == MapFormat::Csv)
        return outputs.write(invocation.output, [&] {
            return coordinatesCsv(*map.data, layout, TableStyle::of(invocation.output, invocation.keepFormulas),
                                  annotations);
        });
    handBack(
        *map.data, layout, annotations, [&](std::string_view piece) { outputs.file(invocation.output).write(piece); },
        consoleProgress().stage("Writing"));
}

std::string markersOf(const Invocation& invocation, const Map& map) {
    const Dataset& data = *map.data;
    const ValueKey groups = groupsForMarkers(invocation, map);
    const bool ofClusters = groups.kind == ValueKey::Clusters;
    const MarkerTable table =
        findMarkers(map.cache->variables(data, map.prepared(), consoleProgress().quiet()),
                    ValueRegistry(data, map.annotations()).values(groups).classes, groups, consoleProgress());
    if (!ofClusters)
        printNotes({{"The markers are those of the classes of " + groups.column + '.',
                     {{"clusters", "", "gives those of the clusters"}}}});
    if (areFoundGroups(groups))
        printNotes({MarkerTable::whyNoPValues});
    return markersCsv(table, ofClusters, TableStyle::of(invocation.markers, invocation.keepFormulas));
}

/// A figure that has been designed by options goes into the map's view, so that it is saved with it.
void writePictures(const Invocation& invocation, Map& map, Outputs& outputs) {
    Map shown = withFindingsForPictures(invocation, map);
    outputs.write(invocation.page, [&] { return pageOf(invocation, shown); });
    outputs.write(invocation.image, [&] {
        View& view = shown.view = invocation.figure.appliedTo(shown.view, *map.data);
        view.figure = invocation.figure.styleFor(invocation.image, view.figure);
        if (invocation.figure.choosesAny())
            map = shown;
        if (map.storedRuns().twin || map.pin)
            printNotes({"The picture shows the first of the two maps that were saved. The window exports both."});
        view.errors = invocation.overlay == Invocation::errorsOverlay;
        if (invocation.overlay >= 0 && !view.errors)
            view.overlay = static_cast<ForcePart>(invocation.overlay);
        return pictureOfMap(shown, invocation.image);
    });
    const std::string& gradient = invocation.gradientImage;
    outputs.write(gradient,
                  [&] { return pictureOfGradient(map.run.value(), invocation.figure.styleFor(gradient), gradient); });
}

} // namespace

void embedCommand(const Invocation& invocation) {
    const Recipe& recipe = invocation.recipe;
    const std::vector<std::string> paths = outputPaths(invocation);
    if (invocation.resolution && !(*invocation.resolution > 0 && *invocation.resolution <= 1000))
        throw UsageError("--resolution must be above 0, and at most 1000.");
    std::optional<Map> saved;
    if (isSavedMap(recipe.path))
        saved = savedMapOf(recipe);
    else
        recipe.check();
    std::vector<std::string> inputs =
        saved ? dataFilesOf(*saved, invocation.data) : inputFiles(recipe.path, recipe.import.read);
    std::ranges::copy(otherDataFiles({}, recipe.changes), std::back_inserter(inputs));
    Outputs outputs(paths, saved ? OutputRules{inputs, invocation.force, &*saved, recipe.path, invocation.save}
                                 : OutputRules{inputs, invocation.force});

    Map map = saved ? embedSaved(invocation, *saved) : embedData(invocation);
    printNotes(map.run ? map.notes() : map.leftOut);
    if (const std::optional<Message> ruin = map.run ? std::nullopt : map.stored->run.verdict.ruin)
        printNotes({*ruin});
    if (const std::optional<Message> question = map.data->openQuestion(); question && invocation.draws() && !saved)
        printNotes({*question});
    const Findings& findings = map.findings;
    if (invocation.wantsTrust())
        printLine(findings.grouping->summary() + ". The map has " + findings.errors->summary() + '.');
    for (const Column& column : map.data->table->columns)
        if (!invocation.output.empty() && mapFormatOf(invocation.output) == MapFormat::Csv &&
            column.role != Role::Feature &&
            (column.name == "doubt"   ? invocation.doubt
             : column.name == "moved" ? map.annotations().moved != nullptr
                                      : findings.errors && (column.name == "group" || column.name == "misplaced")))
            printNotes({{"The input's own column " + column.name + " is written as " + column.name + "_input."}});
    writeCoordinates(invocation, map, outputs);
    outputs.write(invocation.markers, [&] { return markersOf(invocation, map); });
    outputs.write(invocation.report, [&] { return reportJson(map, asFlag, consoleProgress()); });
    if (invocation.draws())
        writePictures(invocation, map, outputs);
    outputs.write(invocation.save, [&] { return encodeSavedMap(map, invocation.save); });
    outputs.commit();
}

} // namespace driftmap
