#include "ui/saving/saving.h"

#include "engine/formats/saved/saved_map.h"
#include "engine/map/exports/file_ending.h"
#include "ui/files/dialogs.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"

#include <QDir>
#include <QEvent>
#include <QMessageBox>
#include <QSettings>

namespace driftmap {

Saving::Saving(QWidget& window, Loader& loader, MapArea& maps, Exporter& exporter)
    : QObject(&maps), save(makeAction(this, "&Save Map", {"Ctrl+S"}, [this] { saveTo(session_.file()); })),
      saveAs(makeAction(this, "Save Map &As…", {"Ctrl+Shift+S"}, [this] { saveTo({}); })),
      undo(makeAction(this, "&Undo Change", {"Ctrl+Z"}, [this] { session_.undo(); })),
      redo(makeAction(this, "&Redo Change", {"Ctrl+Shift+Z"}, [this] { session_.redo(); })), window_(window),
      loader_(loader), session_(loader.session()), exporter_(exporter) {
    undo->setIcon(glyphIcon(Glyph::Undo));
    redo->setIcon(glyphIcon(Glyph::Redo));
    window.installEventFilter(this);
    loader.setGuard([this](const auto& proceed) { offerToSave(proceed); });
    // The camera moves with every frame, so the map hears of it only when that matters.
    connect(&session_, &Session::aboutToLeave, this, [this, &maps] {
        if (const MapView& view = maps.view(); view.scene().layout)
            session_.advance([&view](Map& map) { map.view.camera = view.scene().camera.viewpoint(view.following()); });
    });
    connect(&session_, &Session::shown, this, [this, &maps] {
        if (const std::optional<Viewpoint> camera = session_.map()->view.camera)
            maps.view().setCamera(Camera::at(*camera), camera->following);
    });
    for (const auto signal : {&Session::edited, &Session::mapChanged})
        connect(&session_, signal, this, &Saving::refresh);
    refresh();
}

void Saving::refresh() {
    const Map& map = *session_.map();
    for (QAction* action : {save, saveAs})
        action->setEnabled(map.canBeSaved());
    undo->setEnabled(session_.history().canUndo());
    redo->setEnabled(session_.history().canRedo());
    if (!map.data)
        return;
    const QString name =
        QFileInfo(QDir::cleanPath(qtText(session_.file().empty() ? map.data->path : session_.file()))).fileName();
    window_.setWindowTitle(QString(name).replace("[*]", "[*][*]") + "[*] – Driftmap");
    window_.setWindowModified(hasUnsavedWork());
}

bool Saving::hasUnsavedWork() const {
    // A map that took less, and has not been edited, is quicker to make again than to be asked about.
    return session_.history().isUnsaved(QSettings().value("ask-after-seconds", 5).toDouble());
}

void Saving::locateData() {
    askToOpen(&window_, "Where Is the Map's Data?",
              [this](const QString& path) { loader_.attachData(path.toStdString()); });
}

void Saving::saveTo(const std::string& path, const std::function<void()>& then) {
    if (path.empty())
        return askToSave(&window_, "Save Map",
                         exporter_.suggestion(session_.map()->wider ? "-selection.driftmap" : ".driftmap"),
                         [this, then](const QString& chosen) { saveTo(chosen.toStdString(), then); });
    if (!session_.map()->canBeSaved())
        return emit session_.failed("Nothing was saved, since this map has not begun yet. Save it once it shows.");
    emit session_.aboutToLeave();
    const std::shared_ptr<const Map> map = session_.map();
    // A change that the run has yet to take is not in the file, and stays unsaved.
    const History::Mark mark = session_.history().mark(session_.caughtUp() && (map->run || map->isDetached()));
    exporter_.write(
        qtText(path),
        [map, path](const Progress&) {
            requireEnding(path, {"driftmap"}, "A saved map");
            return encodeSavedMap(*map, path);
        },
        [this, path, then, mark, depth = map->depth()] {
            session_.markSaved(mark, depth, path);
            emit saved(qtText(path));
            if (then)
                then();
        });
}

void Saving::offerToSave(const std::function<void()>& proceed) {
    if (!hasUnsavedWork())
        return proceed();
    auto* box =
        new QMessageBox(QMessageBox::Question, "Driftmap", "This map has not been saved as it is now. Save it first?",
                        QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, &window_);
    box->setAttribute(Qt::WA_DeleteOnClose);
    connect(box, &QMessageBox::finished, this, [this, proceed](int answer) {
        // The map can be edited while the file is written.
        const auto goOn = [this, proceed] { session_.history().hasUnsavedEdits() ? offerToSave(proceed) : proceed(); };
        if (answer == QMessageBox::Save)
            saveTo(session_.file(), goOn);
        else if (answer == QMessageBox::Discard)
            proceed();
    });
    box->open();
}

bool Saving::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() != QEvent::Close || mayClose_ || !hasUnsavedWork())
        return false;
    offerToSave([this] {
        mayClose_ = true;
        window_.close();
    });
    event->ignore();
    return true;
}

} // namespace driftmap
