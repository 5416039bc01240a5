#include "ui/map/adding.h"

#include "engine/base/core/text.h"
#include "engine/map/exports/coordinates.h"
#include "ui/draw/added.h"
#include "ui/files/dialogs.h"
#include "ui/state/wording.h"
#include "ui/widgets/controls.h"
#include <QFileInfo>

namespace driftmap {

Adding::Adding(QWidget& parent, Session& session, Appearance& appearance, Exporter& exporter)
    : QObject(&parent), add(makeAction(this, "A&dd Rows…", {},
                                       [this, &parent] {
                                           askToOpen(&parent, "Add Rows", [this](const QString& path) {
                                               place(QFileInfo(path).absoluteFilePath().toStdString(), true);
                                           });
                                       })),
      remove(makeAction(this, "Re&move Added Rows", {},
                        [this] { session_.edit([](Map& map) { map.view.addedRows.clear(); }); })),
      exportRows(makeAction(this, "A&dded Rows…", {}, [this] { exportAdded(); })), session_(session),
      appearance_(appearance), exporter_(exporter) {
    connect(&session, &Session::opened, this, [this] {
        placing_.cancel();
        placed_.clear();
    });
    connect(&session, &Session::ticked, this, &Adding::follow);
    connect(&placing_, &Job::failed, this, [this](const QString& message) {
        failed_ = true;
        emit session_.failed(message);
    });
    follow();
}

void Adding::exportAdded() {
    const std::shared_ptr<const AddedPoints> points = appearance_.look().added;
    if (!points)
        return;
    exporter_.exportTable(
        "Export Added Rows", "-added.csv",
        [points](const TableStyle& style) {
            return coordinatesCsv(points->rows.data, points->rows.placement.layout, style);
        },
        [points](const Progress&) { return coordinatesNpy(points->rows.data, points->rows.placement.layout); });
}

void Adding::follow() {
    const std::shared_ptr<const Map> map = session_.map();
    add->setEnabled(map->run && !map->data->table->graph);
    const std::string& path = map->view.addedRows;
    remove->setEnabled(!path.empty());
    exportRows->setEnabled(appearance_.look().added != nullptr);
    if (placing_.busy())
        return;
    if (path.empty() && appearance_.look().added)
        appearance_.set(&Look::added, nullptr);
    if (path.empty())
        placed_.clear();
    else if (path != placed_ || (!failed_ && map->activity != Activity::Running && placedOn_.lock() != map->layout))
        place(path, false);
}

void Adding::place(const std::string& path, bool fresh) {
    const std::shared_ptr<const Map> map = session_.map();
    if (!map->run)
        return;
    const bool announces = std::exchange(placed_, path) != path || fresh;
    failed_ = false;
    placedOn_ = map->layout;
    const auto work = [map, path](const Progress& progress) {
        return std::make_shared<const AddedPoints>(addRows(*map->data, map->run.value(), path, {}, progress),
                                                   *map->layout);
    };
    placing_.start(work, [=, this](const std::shared_ptr<const AddedPoints>& points) {
        if (fresh)
            session_.edit([&path](Map& present) { present.view.addedRows = path; });
        appearance_.set(&Look::added, points);
        QString summary = qtText(
            "Added " + counted(points->size(), "row") + ", marked ◆" +
            (std::ranges::any_of(points->rows.placement.novelties, isUnlikeAny) ? ", or × if unlike any." : "."));
        for (const Message& note : points->rows.data.notes)
            summary += ' ' + inWindowWords(note);
        if (announces)
            emit added(summary);
    });
}

} // namespace driftmap
