#include "ui/document/document_controller.h"

#include "ui/document/view_state.h"
#include "ui/files/dialogs.h"
#include "ui/widgets/controls.h"

#include <QEvent>
#include <QMessageBox>
#include <QSettings>

namespace driftmap {

namespace {

std::shared_ptr<const Layout> positionsOf(const std::optional<Run>& run) {
    return run ? run->optimizerState().positions() : nullptr;
}

} // namespace

DocumentController::DocumentController(QWidget& window, Loader& loader, Appearance& appearance, MapArea& maps,
                                       Exporter& exporter)
    : QObject(&maps), save(makeAction(this, "&Save Map", {"Ctrl+S"}, [this] { saveTo(path_); })),
      saveAs(makeAction(this, "Save Map &As…", {"Ctrl+Shift+S"}, [this] { saveTo({}); })), window_(window),
      loader_(loader), session_(loader.session()), appearance_(appearance), maps_(maps), exporter_(exporter) {
    window.installEventFilter(this);
    loader.setGuard(
        [this](std::size_t kept, const auto& proceed) { offerToSave(kept, loader_.wider().size() + 1, proceed); });
    connect(&session_, &Session::opened, this, [this] { path_.clear(); });
    connect(&loader, &Loader::savedMapOpened, this, [this](const QString& path, const QByteArray& view) {
        applyViewJson(view, session_.frame()->data->points(), appearance_, maps_.view());
        emit named(path_ = path);
    });
    connect(&session_, &Session::dataAttached, this, [this] { markSaved(*session_.frame()); });
    const auto enable = [this] {
        for (QAction* action : {save, saveAs})
            action->setEnabled(session_.frame()->run.has_value());
    };
    connect(&session_, &Session::frameChanged, this, enable);
    enable();
}

void DocumentController::locateData() {
    askToOpen(&window_, "Where Is the Map's Data?",
              [this](const QString& path) { loader_.attachData(path.toStdString()); });
}

void DocumentController::markSaved(const Frame& frame) {
    std::erase_if(saved_, [](const auto& layout) { return layout.expired(); });
    saved_.insert(saved_.end(), {positionsOf(frame.run), positionsOf(frame.twin)});
}

void DocumentController::saveTo(const QString& path, const std::function<void()>& then) {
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
            markSaved(*frame);
            if (frame->data == session_.frame()->data)
                emit named(path_ = path);
            if (then)
                then();
        });
}

bool DocumentController::hasMuchToLose(std::size_t level) const {
    const Frame& frame = level < loader_.wider().size() ? *loader_.wider()[level].frame : *session_.frame();
    const auto isSaved = [this](const std::optional<Run>& run) {
        return !run ||
               std::ranges::any_of(saved_, [&](const auto& layout) { return layout.lock() == positionsOf(run); });
    };
    if (!frame.run || (isSaved(frame.run) && isSaved(frame.twin)))
        return false;
    double seconds = 0;
    for (const auto& stage : frame.run->stages().timings.seconds)
        seconds += stage.second;
    return seconds >= QSettings().value("ask-after-seconds", 5).toDouble();
}

void DocumentController::offerToSave(std::size_t kept, std::size_t end, const std::function<void()>& proceed) {
    while (end > kept && !hasMuchToLose(end - 1))
        --end;
    if (end == kept)
        return proceed();
    const std::size_t level = end - 1;
    const QString question = level < loader_.wider().size()
                                 ? "The map that this selection came from took a while to make. Save it first?"
                                 : "This map took a while to make. Save it first?";
    auto* box = new QMessageBox(QMessageBox::Question, "Driftmap", question,
                                QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, &window_);
    box->setAttribute(Qt::WA_DeleteOnClose);
    connect(box, &QMessageBox::finished, this, [this, kept, level, proceed](int answer) {
        const auto goOn = [this, kept, level, proceed] { offerToSave(kept, level, proceed); };
        if (answer == QMessageBox::Save) {
            loader_.returnTo(level);
            saveTo(path_, goOn);
        } else if (answer == QMessageBox::Discard) {
            goOn();
        }
    });
    box->open();
}

bool DocumentController::eventFilter(QObject* /*watched*/, QEvent* event) {
    const std::size_t maps = loader_.wider().size() + 1;
    if (event->type() != QEvent::Close || mayClose_ ||
        std::ranges::none_of(allIndices(maps), [this](Index level) { return hasMuchToLose(level); }))
        return false;
    offerToSave(0, maps, [this] {
        mayClose_ = true;
        window_.close();
    });
    event->ignore();
    return true;
}

} // namespace driftmap
