#include "ui/saving/saving.h"

#include "engine/map/exports/file_ending.h"
#include "ui/draw/added.h"
#include "ui/files/dialogs.h"
#include "ui/saving/view_state.h"
#include "ui/widgets/controls.h"

#include <QEvent>
#include <QMessageBox>
#include <QSettings>

namespace driftmap {

namespace {

/// A map that took less is quicker to make again than to be asked about.
double secondsWorthSaving() {
    return QSettings().value("ask-after-seconds", 5).toDouble();
}

} // namespace

Saving::Saving(QWidget& window, Loader& loader, Appearance& appearance, MapArea& maps, Exporter& exporter)
    : QObject(&maps), save(makeAction(this, "&Save Map", {"Ctrl+S"}, [this] { saveTo(document_.openMap().path); })),
      saveAs(makeAction(this, "Save Map &As…", {"Ctrl+Shift+S"}, [this] { saveTo({}); })), window_(window),
      loader_(loader), document_(loader.session().document()), appearance_(appearance), maps_(maps),
      exporter_(exporter) {
    window.installEventFilter(this);
    loader.setGuard([this](AtStake stake, const auto& proceed) { offerToSave(stake, proceed); });
    connect(&loader, &Loader::aboutToNarrow, this, &Saving::keepView);
    connect(&loader, &Loader::mapRestored, this, &Saving::restoreView);
    connect(&loader, &Loader::cameBack, this, [this] {
        if (appearance_.colorChoice().kind == ColorChoice::Labels) // whose hidden classes may have other numbers now
            appearance_.colorBy({ColorChoice::Labels});
    });
    const auto enable = [this] {
        for (QAction* action : {save, saveAs})
            action->setEnabled(document_.openMap().canBeSaved());
    };
    connect(&loader.session(), &Session::frameChanged, this, enable);
    enable();
}

void Saving::keepView() {
    const Look& look = appearance_.look();
    const MapView& view = maps_.view();
    document_.openMap().view = ViewState{look,
                                         appearance_.colorChoice(),
                                         view.scene().camera,
                                         view.following(),
                                         exporter_.figureStyle,
                                         look.added ? look.added->rows.data.path : ""}
                                   .json();
}

void Saving::restoreView() {
    const Map& map = document_.openMap();
    ViewState state{appearance_.look()};
    state.read(map.view, map.frame->data->points());
    if (state.color)
        appearance_.colorBy(*state.color);
    appearance_.setLook(state.look);
    if (state.camera)
        maps_.view().setCamera(*state.camera, state.following);
    exporter_.figureStyle = state.figure;
    emit addedRowsRestored(state.addedRows);
    if (!map.path.empty())
        emit named(qtText(map.path));
}

SavedMap Saving::present() {
    keepView();
    return document_.toSavedMap();
}

bool Saving::hasUnsavedWork() const {
    return document_.hasUnsavedWork(secondsWorthSaving());
}

void Saving::locateData() {
    askToOpen(&window_, "Where Is the Map's Data?",
              [this](const QString& path) { loader_.attachData(path.toStdString()); });
}

void Saving::saveTo(const std::string& path, const std::function<void()>& then) {
    if (path.empty())
        return askToSave(&window_, "Save Map",
                         exporter_.suggestion(document_.wider().empty() ? ".driftmap" : "-selection.driftmap"),
                         [this, then](const QString& chosen) { saveTo(chosen.toStdString(), then); });
    if (!document_.canBeSaved()) // another file has arrived while the name was being chosen
        return emit loader_.session().failed(
            "Nothing was saved, since this map has not begun yet. Save it once it shows.");
    exporter_.write(
        qtText(path),
        [map = present(), path](const Progress&) {
            requireEnding(path, {"driftmap"}, "A saved map");
            return encodeSavedMap(map, path);
        },
        [this, path, then, revision = document_.revision()] {
            document_.markSaved(revision, path);
            if (document_.openMap().path == path)
                emit named(qtText(path));
            if (then)
                then();
        });
}

QString Saving::questionAbout(AtStake stake) const {
    const auto hasMuchToLose = [](const Map& map) { return map.hasMuchToLose(secondsWorthSaving()); };
    if (!document_.canBeSaved())
        return {};
    if (stake != AtStake::OpenMap && document_.hasUnsavedLabels())
        return "Your labels have not been saved. Save the map first?";
    if ((stake != AtStake::Labels && document_.openMap().hasUnsavedStyles()) ||
        (stake == AtStake::Everything && std::ranges::any_of(document_.wider(), &Map::hasUnsavedStyles)))
        return "Your changes to names and colors have not been saved. Save the map first?";
    if (stake != AtStake::Labels && hasMuchToLose(document_.openMap()))
        return "This map took a while to make. Save it first?";
    if (stake == AtStake::Everything && std::ranges::any_of(document_.wider(), hasMuchToLose))
        return "The map that this selection came from took a while to make. Save both first?";
    return {};
}

void Saving::offerToSave(AtStake stake, const std::function<void()>& proceed) {
    const QString question = questionAbout(stake);
    if (question.isEmpty())
        return proceed();
    auto* box = new QMessageBox(QMessageBox::Question, "Driftmap", question,
                                QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, &window_);
    box->setAttribute(Qt::WA_DeleteOnClose);
    connect(box, &QMessageBox::finished, this, [this, stake, proceed](int answer) {
        // Labels can be edited while the file is written.
        const std::function<void()> checkLabels = [this, proceed] { offerToSave(AtStake::Labels, proceed); };
        if (answer == QMessageBox::Save)
            saveTo(document_.openMap().path, stake == AtStake::OpenMap ? proceed : checkLabels);
        else if (answer == QMessageBox::Discard)
            proceed();
    });
    box->open();
}

bool Saving::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() != QEvent::Close || mayClose_ || questionAbout(AtStake::Everything).isEmpty())
        return false;
    offerToSave(AtStake::Everything, [this] {
        mayClose_ = true;
        window_.close();
    });
    event->ignore();
    return true;
}

} // namespace driftmap
