#include "ui/saving/map_exports.h"
#include "engine/media/picture_table.h"

#include "engine/formats/hand_back.h"
#include "engine/map/exports/coordinates.h"
#include "engine/map/exports/file_ending.h"
#include "engine/map/exports/methods.h"
#include "engine/map/exports/page.h"
#include "engine/map/findings/findings.h"
#include "ui/draw/animation.h"
#include "ui/files/dialogs.h"
#include "ui/files/page_dialog.h"
#include "ui/widgets/controls.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QRegularExpression>
#include <fmt/format.h>

namespace driftmap {

MapExports::MapExports(Session& session, MapArea& maps, Exporter& exporter)
    : QObject(&maps), picture(makeAction(this, "&Picture…", {"Ctrl+E"}, [this] { exportFigure(); })),
      page(makeAction(this, "&Web Page…", {}, [this] { exportPage(); })),
      coordinates(makeAction(this, "&Coordinates…", {"Ctrl+Shift+E"}, [this] { exportCoordinates(); })),
      inputCopy(makeAction(this, "AnnData or &GraphML…", {}, [this] { exportInputCopy(); })),
      animation(makeAction(this, "&Animation…", {}, [this] { exportAnimation(); })),
      copyPicture(makeAction(this, "&Copy Picture", {"Ctrl+C"}, [this] { putPictureOnClipboard(); })),
      copyCommand(makeAction(this, "Copy as Co&mmand", {"Ctrl+Shift+C"}, [this] { putCommandOnClipboard(); })),
      copyMethods(makeAction(this, "Copy Me&thods Paragraph", {},
                             [this] {
                                 QGuiApplication::clipboard()->setText(qtText(methodsParagraph(*session_.map())));
                                 emit copied("the paragraph for Methods");
                             })),
      neutralize(makeAction(this, "&Neutralize Formulas in CSV", {},
                            [this] { Exporter::setKeepsFormulas(!neutralize->isChecked()); })),
      session_(session), maps_(maps), exporter_(exporter) {
    neutralize->setCheckable(true);
    neutralize->setChecked(!Exporter::keepsFormulas());
    const auto enable = [this] {
        const bool shown = maps_.view().scene().layout != nullptr;
        for (QAction* action : {picture, page, coordinates, copyPicture})
            action->setEnabled(shown);
        inputCopy->setEnabled(shown && nativeFormatOf(*session_.map()->data) != MapFormat::Csv);
        for (QAction* action : {copyCommand, copyMethods})
            action->setEnabled(shown && session_.map()->run);
        animation->setEnabled(shown && (session_.map()->past.snapshots().size() > 1 || session_.map()->data->times));
    };
    connect(&session, &Session::ticked, this, enable);
    connect(&session, &Session::mapChanged, this, enable);
    enable();
}

void MapExports::exportFigure() {
    const Figure figure = maps_.figure();
    exporter_.exportPicture("-map", figureSource(figure), PictureKind::Maps, figure);
}

void MapExports::exportCoordinates() {
    const auto nameOf = [this](Side side) {
        return maps_.titleOf(side).replace(QRegularExpression("[^\\w.-]+"), "_").toStdString();
    };
    const std::array names{nameOf(Side::Live), nameOf(session_.snapshot(Side::Twin) ? Side::Twin : Side::Pin)};
    const Scene scene = maps_.view().scene();
    const auto earlier =
        session_.second() && session_.second()->isOfEarlierData() ? scene.annotations.movement : nullptr;
    const auto table = [scene, names, earlier](const TableStyle& style) {
        if (!scene.other)
            return coordinatesCsv(*scene.data, *scene.layout, style, scene.annotations);
        Layout other = *scene.other;
        for (std::size_t i = 0; earlier && i < other.size(); ++i)
            if (earlier->isNew[i])
                other.set(i, {NAN, NAN, NAN});
        return comparisonCsv(*scene.data,
                             {{{names[0], *scene.layout}, {names[1] + (names[0] == names[1] ? "_2" : ""), other}}},
                             style, scene.annotations);
    };
    const Exporter::Contents array = [scene](const Progress&) { return coordinatesNpy(*scene.data, *scene.layout); };
    exporter_.exportTable("Export Coordinates", "-map.csv", table, scene.other ? nullptr : array);
}

void MapExports::exportInputCopy() {
    const bool isNetwork = session_.kind() == DataKind::Graph;
    const auto save = [this, isNetwork, scene = maps_.view().scene()](const QString& path) {
        exporter_.fill(path, [=](OutputFile& file, const Progress& progress) {
            requireEnding(path.toStdString(), {isNetwork ? "graphml" : "h5ad"}, "A copy of this data");
            handBack(
                *scene.data, *scene.layout, scene.annotations, [&file](std::string_view piece) { file.write(piece); },
                progress);
        });
    };
    askToSave(exporter_.front(), "Export the Data With Its Map",
              exporter_.suggestion(isNetwork ? "-map.graphml" : "-map.h5ad"), save);
}

void MapExports::exportPage() {
    emit session_.aboutToLeave();
    const Scene& scene = maps_.view().scene();
    Page made(*session_.map());
    offerPictures(made);
    made.layout = scene.layout;
    made.map.findings = scene.annotations;
    if (scene.other) {
        made.other = scene.other;
        made.titles = {maps_.titleOf(Side::Live).toStdString(),
                       maps_.titleOf(session_.snapshot(Side::Twin) ? Side::Twin : Side::Pin).toStdString()};
    }
    askForPageColumns(exporter_.front(), made, [this, made](const std::vector<PageColumn>& columns) {
        exporter_.exportFile("Export Web Page", "-map.html",
                             [=](const Progress& progress) { return made.html(columns, progress); });
    });
}

void MapExports::exportAnimation() {
    Scene present = maps_.view().sceneForExport();
    if (present.times())
        return exporter_.exportAnimation("-times", present,
                                         [present](const Progress&) { return filmOverTimes(present); });
    present.scaleBar = true;
    exporter_.exportAnimation("-run", present, [present, map = session_.map()](const Progress& progress) {
        return filmOf(map->past, map->run.value().log(), present, progress);
    });
}

void MapExports::putPictureOnClipboard() {
    const auto render = [made = maps_.figure().picture({.size = {1800, 0, ImageSize::Pixels}})](const Progress&) {
        return renderPicture(made);
    };
    exporter_.job().queue(render, [self = QPointer(this)](const QImage& image) {
        QGuiApplication::clipboard()->setImage(image);
        if (self)
            emit self->copied("the picture");
    });
}

void MapExports::putCommandOnClipboard() {
    const Run& run = session_.map()->run.value();
    const int epoch = session_.snapshot(Side::Live)->epoch;
    const Recipe recipe =
        recipeOf(session_.map()->origin(), closestPreset(run.firstSettings()), run.firstSettings(), run.log(), epoch);
    const bool atEnd = run.finished() && epoch == run.epoch() && epoch == run.state().phase.end;
    const Annotations& annotations = maps_.view().scene().annotations;
    QGuiApplication::clipboard()->setText(
        qtText(commandOf(recipe, atEnd ? std::nullopt : std::optional(epoch)) +
               (Exporter::keepsFormulas() ? " --keep-formulas" : "") + (annotations.errors ? " --trust" : "") +
               (run.data().graph ? " --centralities" : "") +
               (annotations.doubt == ValueKey{ValueKey::Doubt} && session_.map()->data->labelColumn ? " --doubt" : "") +
               (annotations.clusters ? fmt::format(" --clusters --resolution {}", annotations.basis.resolution) : "")));
    emit copied(session_.map()->start
                    ? "the command. Its map will be arranged differently, since it cannot start from the wider map."
                : !session_.map()->dataChanges.empty()
                    ? "the command. Its map will be arranged differently, since it has only the data of today."
                    : "the command");
}

} // namespace driftmap
