#include "ui/files/keeper.h"

#include "ui/files/dialogs.h"
#include "ui/files/view_state.h"
#include "ui/widgets/controls.h"

#include <QEvent>
#include <QMessageBox>
#include <QSettings>

namespace driftmap {

namespace {

std::shared_ptr<const Layout> positionsOf(const std::optional<Run>& run) {
    return run ? run->motion().positions : nullptr;
}

} // namespace

Keeper::Keeper(QWidget& window, Session& session, Appearance& appearance, MapArea& maps, Exporter& exporter)
    : QObject(&maps), save(makeAction(this, "&Save Map", {"Ctrl+S"}, [this] { saveTo(path_); })),
      saveAs(makeAction(this, "Save Map &As…", {"Ctrl+Shift+S"}, [this] { saveTo({}); })), window_(window),
      session_(session), appearance_(appearance), maps_(maps), exporter_(exporter) {
    window.installEventFilter(this);
    session.setGuard([this](const auto& proceed) { hasMuchToLose() ? offerToSave(proceed) : proceed(); });
    connect(&session, &Session::opened, this, [this] { path_.clear(); });
    connect(&session, &Session::savedMapOpened, this, [this](const QString& path, const QByteArray& view) {
        applyViewJson(view, session_.frame()->data->points(), appearance_, maps_.view());
        emit named(path_ = path);
    });
    connect(&session, &Session::dataAttached, this, &Keeper::markSaved);
    const auto enable = [this] {
        for (QAction* action : {save, saveAs})
            action->setEnabled(session_.frame()->run.has_value());
    };
    connect(&session, &Session::frameChanged, this, enable);
    enable();
}

void Keeper::locateData() {
    askToOpen(&window_, "Where Is the Map's Data?",
              [this](const QString& path) { session_.attachData(path.toStdString()); });
}

void Keeper::markSaved() {
    saved_ = positionsOf(session_.frame()->run);
    savedTwin_ = positionsOf(session_.frame()->twin);
}

void Keeper::saveTo(const QString& path, const std::function<void()>& then) {
    if (path.isEmpty())
        return askToSave(&window_, "Save Map", exporter_.suggestion(".driftmap"),
                         [this, then](const QString& chosen) { saveTo(chosen, then); });
    if (!session_.frame()->run)
        return;
    SavedMap map = session_.savedMap();
    map.view = viewToJson(appearance_, maps_.view()).toStdString();
    exporter_.write(
        path, [map, path](const Progress&) { return encodeSavedMap(map, path.toStdString()); },
        [this, path, then, frame = session_.frame()] {
            if (frame->data == session_.frame()->data) {
                saved_ = positionsOf(frame->run);
                savedTwin_ = positionsOf(frame->twin);
                emit named(path_ = path);
            }
            if (then)
                then();
        });
}

bool Keeper::hasMuchToLose() const {
    const Frame& frame = *session_.frame();
    if (!frame.run || (positionsOf(frame.run) == saved_.lock() && positionsOf(frame.twin) == savedTwin_.lock()))
        return false;
    double seconds = 0;
    for (const auto& stage : frame.run->stages().timings.seconds)
        seconds += stage.second;
    return seconds >= QSettings().value("ask-after-seconds", 5).toDouble();
}

void Keeper::offerToSave(const std::function<void()>& proceed) {
    auto* box = new QMessageBox(QMessageBox::Question, "Driftmap", "This map took a while to make. Save it first?",
                                QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, &window_);
    box->setAttribute(Qt::WA_DeleteOnClose);
    connect(box, &QMessageBox::finished, this, [this, proceed](int answer) {
        if (answer == QMessageBox::Save)
            saveTo(path_, proceed);
        else if (answer == QMessageBox::Discard)
            proceed();
    });
    box->open();
}

bool Keeper::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() != QEvent::Close || mayClose_ || !hasMuchToLose())
        return false;
    offerToSave([this] {
        mayClose_ = true;
        window_.close();
    });
    event->ignore();
    return true;
}

} // namespace driftmap
