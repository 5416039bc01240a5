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
    : QObject(&maps), save(makeAction(this, "&Save Map", {"Ctrl+S"}, [this] { saveTo(paths_.back()); })),
      saveAs(makeAction(this, "Save Map &As…", {"Ctrl+Shift+S"}, [this] { saveTo({}); })), window_(window),
      loader_(loader), session_(loader.session()), appearance_(appearance), maps_(maps), exporter_(exporter) {
    window.installEventFilter(this);
    loader.setGuard(
        [this](std::size_t kept, const auto& proceed) { offerToSave(kept, loader_.wider().size() + 1, proceed); });
    connect(&session_, &Session::opened, this, [this] {
        const std::size_t level = loader_.wider().size();
        returnedTo_ = level < paths_.size() ? paths_[level] : "";
        paths_.resize(level);
        paths_.emplace_back();
    });
    connect(&loader, &Loader::cameBack, this, [this] {
        if (!returnedTo_.isEmpty())
            emit named(paths_.back() = returnedTo_);
    });
    connect(&loader, &Loader::savedMapOpened, this, [this](const QString& path, const QByteArray& view) {
        applyViewJson(view, session_.frame()->data->points(), appearance_, maps_.view());
        recovered_ = path == recovering_ ? session_.frame()->data->checksum : "";
        if (path == recovering_)
            return;
        savedLabels_ = labels();
        emit named(paths_.back() = path);
    });
    connect(&session_, &Session::dataAttached, this, [this] { markSaved(*session_.frame()); });
    const auto enable = [this] {
        for (QAction* action : {save, saveAs})
            action->setEnabled(canSave());
    };
    connect(&session_, &Session::frameChanged, this, enable);
    enable();
}

bool DocumentController::canSave() const {
    return session_.frame()->run || loader_.detached();
}

SavedMap DocumentController::present() const {
    SavedMap map = session_.frame()->run ? session_.savedMap() : loader_.detached().value();
    map.view = viewToJson(appearance_, maps_.view()).toStdString();
    map.findings = appearance_.annotations().findings();
    return map;
}

void DocumentController::recover(const QString& path) {
    recovering_ = path;
    loader_.open({.path = path.toStdString()});
}

bool DocumentController::hasUnsavedWork() const {
    return hasUnsavedLabels() || std::ranges::any_of(allIndices(loader_.wider().size() + 1),
                                                     [this](Index level) { return hasMuchToLose(level); });
}

bool DocumentController::openMapIsAtStake() const {
    return canSave() && (hasUnsavedLabels() || hasMuchToLose(loader_.wider().size()));
}

bool DocumentController::hasUnsavedLabels() const {
    return labels() && labels() != savedLabels_;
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
        return askToSave(&window_, "Save Map",
                         exporter_.suggestion(loader_.wider().empty() ? ".driftmap" : "-selection.driftmap"),
                         [this, then](const QString& chosen) { saveTo(chosen, then); });
    if (!canSave())
        return;
    const SavedMap map = present();
    exporter_.write(
        path, [map, path](const Progress&) { return encodeSavedMap(map, path.toStdString()); },
        [this, path, then, frame = session_.frame(), saved = labels()] {
            markSaved(*frame);
            savedLabels_ = saved;
            recovered_.clear();
            if (frame->data == session_.frame()->data)
                emit named(paths_.back() = path);
            if (then)
                then();
        });
}

bool DocumentController::hasMuchToLose(std::size_t level) const {
    const Frame& frame = level < loader_.wider().size() ? *loader_.wider()[level].frame : *session_.frame();
    if (level == 0 && frame.data && frame.data->checksum == recovered_ && !recovered_.empty())
        return true;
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
    // Any of the maps would hold all the labels, and going back to a wider one keeps them.
    const bool labelsAtStake = kept == 0 && end == loader_.wider().size() + 1 && hasUnsavedLabels() && canSave();
    while (!labelsAtStake && end > kept && !hasMuchToLose(end - 1))
        --end;
    if (end == kept)
        return proceed();
    const std::size_t level = end - 1;
    const QString question = labelsAtStake ? "Your labels have not been saved. Save the map first?"
                             : level < loader_.wider().size()
                                 ? "The map that this selection came from took a while to make. Save it first?"
                                 : "This map took a while to make. Save it first?";
    auto* box = new QMessageBox(QMessageBox::Question, "Driftmap", question,
                                QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, &window_);
    box->setAttribute(Qt::WA_DeleteOnClose);
    connect(box, &QMessageBox::finished, this, [this, kept, level, proceed](int answer) {
        const auto goOn = [this, kept, level, proceed] { offerToSave(kept, level, proceed); };
        if (answer == QMessageBox::Save) {
            loader_.returnTo(level);
            saveTo(paths_.back(), goOn);
        } else if (answer == QMessageBox::Discard) {
            goOn();
        }
    });
    box->open();
}

bool DocumentController::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() != QEvent::Close || mayClose_ || !hasUnsavedWork())
        return false;
    offerToSave(0, loader_.wider().size() + 1, [this] {
        mayClose_ = true;
        window_.close();
    });
    event->ignore();
    return true;
}

} // namespace driftmap
