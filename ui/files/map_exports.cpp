#include "ui/files/map_exports.h"

#include "engine/data/coordinates.h"
#include "ui/draw/figure.h"
#include "ui/widgets/controls.h"

#include <QSettings>

namespace driftmap {

MapExports::MapExports(Session& session, MapArea& maps, Exporter& exporter)
    : picture(makeAction(
          this, "&Picture…", {"Ctrl+E"},
          [this] { exporter_.exportPicture("-map", source(), maps_.size() + QSize(maps_.width() / 7, 0), true); })),
      coordinates(makeAction(this, "&Coordinates…", {"Ctrl+Shift+E"}, [this] { exportCoordinates(); })),
      neutralize(makeAction(this, "&Neutralize Formulas in CSV", {},
                            [this] { QSettings().setValue("neutralize", neutralize->isChecked()); })),
      session_(session), maps_(maps), exporter_(exporter) {
    neutralize->setCheckable(true);
    neutralize->setChecked(QSettings().value("neutralize", true).toBool());
    const auto enable = [this] {
        for (QAction* action : findChildren<QAction*>())
            action->setEnabled(maps_.view().scene().layout != nullptr);
    };
    connect(&session, &Session::ticked, this, enable);
    enable();
}

PictureSource MapExports::source() const {
    return figureSource({maps_.scenes()});
}

void MapExports::exportCoordinates() {
    exporter_.exportFile(
        "Export Coordinates", "-map.csv",
        [keep = !neutralize->isChecked(), data = session_.frame()->data,
         layout = maps_.view().scene().layout](const Progress&) { return coordinatesCsv(*data, *layout, keep); });
}

} // namespace driftmap
