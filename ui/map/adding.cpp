#include "ui/map/adding.h"

#include "engine/base/core/text.h"
#include "engine/map/exports/coordinates.h"
#include "ui/draw/added.h"
#include "ui/files/dialogs.h"
#include "ui/state/wording.h"
#include "ui/widgets/controls.h"

namespace driftmap {

Adding::Adding(QWidget& parent, Session& session, Appearance& appearance, Exporter& exporter)
    : QObject(&parent),
      add(makeAction(this, "A&dd Rows…", {},
                     [this, &parent] {
                         askToOpen(&parent, "Add Rows", [this](const QString& path) { addFrom(path.toStdString()); });
                     })),
      remove(makeAction(this, "Re&move Added Rows", {},
                        [this] {
                            addFrom({});
                            appearance_.set(&Look::added, nullptr);
                        })),
      exportRows(makeAction(this, "A&dded Rows…", {}, [this] { exportAdded(); })), session_(session),
      appearance_(appearance), exporter_(exporter) {
    connect(&session, &Session::opened, this, [this] { addFrom({}); });
    connect(&session, &Session::ticked, this, &Adding::follow);
    connect(&placing_, &Job::failed, this, [this](const QString& message) {
        path_.clear();
        emit session_.failed(message);
    });
    follow();
}

void Adding::addFrom(const std::string& path) {
    placing_.cancel();
    path_ = path;
    exporter_.addedRowsFile = path;
    placedOn_.reset();
    announced_ = false;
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
    const std::shared_ptr<const Frame> frame = session_.frame();
    add->setEnabled(frame->run && !frame->data->table->graph);
    for (QAction* action : {remove, exportRows})
        action->setEnabled(appearance_.look().added != nullptr);
    if (path_.empty() || !frame->run || (frame->activity == Activity::Running && announced_) || placing_.busy() ||
        placedOn_.lock() == frame->layout)
        return;
    placedOn_ = frame->layout;
    const auto work = [frame, path = path_](const Progress& progress) {
        return std::make_shared<const AddedPoints>(addRows(*frame->data, frame->run.value(), path, {}, progress),
                                                   *frame->layout);
    };
    placing_.start(work, [this](const std::shared_ptr<const AddedPoints>& points) {
        appearance_.set(&Look::added, points);
        QString summary = qtText(
            "Added " + counted(points->size(), "row") + ", marked ◆" +
            (std::ranges::any_of(points->rows.placement.novelties, isUnlikeAny) ? ", or × if unlike any." : "."));
        for (const Message& note : points->rows.data.notes)
            summary += ' ' + inWindowWords(note);
        if (!std::exchange(announced_, true))
            emit added(summary);
    });
}

} // namespace driftmap
