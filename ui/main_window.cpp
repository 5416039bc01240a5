#include "ui/main_window.h"

#include "ui/about.h"
#include "ui/map/adding.h"
#include "ui/map/comparing.h"
#include "ui/map/label_editing.h"
#include "ui/panels/ablation_dialog.h"
#include "ui/panels/answer_line.h"
#include "ui/panels/banner.h"
#include "ui/panels/batch_banner.h"
#include "ui/panels/batch_controls.h"
#include "ui/panels/columns_panel.h"
#include "ui/panels/curves_panel.h"
#include "ui/panels/dates_banner.h"
#include "ui/panels/details_panel.h"
#include "ui/panels/device_menu.h"
#include "ui/panels/forces_panel.h"
#include "ui/panels/groups_bar.h"
#include "ui/panels/legend_panel.h"
#include "ui/panels/look_panel.h"
#include "ui/panels/markers_dialog.h"
#include "ui/panels/model_chooser.h"
#include "ui/panels/moves_panel.h"
#include "ui/panels/overlay_switch.h"
#include "ui/panels/reading_bar.h"
#include "ui/panels/rows_panel.h"
#include "ui/panels/ruin_banner.h"
#include "ui/panels/search_box.h"
#include "ui/panels/side_panels.h"
#include "ui/panels/status_bar.h"
#include "ui/panels/switches_panel.h"
#include "ui/panels/time_bar.h"
#include "ui/panels/timeline.h"
#include "ui/panels/transport.h"
#include "ui/panels/trust_panel.h"
#include "ui/panels/welcome_panel.h"
#include "ui/saving/map_exports.h"
#include "ui/saving/recovery.h"
#include "ui/saving/saving.h"
#include "ui/theme_menu.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"

#include <QDir>
#include <QMenuBar>
#include <QScreen>
#include <QSettings>
#include <QSplitter>
#include <QStackedWidget>
#include <QToolBar>
#include <QVBoxLayout>

namespace driftmap {

namespace {

/// From the top down. The one at `stretching` takes the room that is left.
QWidget* stacked(const QList<QWidget*>& parts, int stretching) {
    auto* whole = new QWidget;
    auto* column = new QVBoxLayout(whole);
    column->setContentsMargins({});
    column->setSpacing(0);
    for (QWidget* part : parts)
        column->addWidget(part);
    column->setStretch(stretching, 1);
    return whole;
}

/// With a separator between the groups.
void fill(QWidget* bar, const QList<QList<QAction*>>& groups) {
    for (const QList<QAction*>& group : groups) {
        if (!bar->actions().isEmpty()) {
            auto* separator = new QAction(bar);
            separator->setSeparator(true);
            bar->addAction(separator);
        }
        bar->addActions(group);
    }
}

} // namespace

struct MainWindow::Parts {
    MainWindow& window;
    Session& session = window.session_;
    Appearance& appearance = window.appearance_;
    Exporter& exporter = window.exporter_;
    Banner* banner = new Banner;
    MapArea* maps = new MapArea(session, appearance, window.diagnostics_);
    Comparing* comparing = new Comparing(*maps, session);
    Selecting* selecting = new Selecting(window.loader_, appearance, window.asking_, *maps, exporter);
    LabelEditing* labels = new LabelEditing(*maps, session, appearance);
    MapExports* exports = new MapExports(session, *maps, exporter);
    Adding* adding = new Adding(*maps, session, appearance, exporter);
    Saving* saving = new Saving(window, window.loader_, *maps, exporter);
    Recovery* recovery = new Recovery(window, window.loader_, *saving);
    LookPanel* look = new LookPanel(appearance);
    QAction* seriesAction(const char* text, const char* key, AblationDialog::Series series) const {
        return makeAction(&window, text, {key}, [owner = &window, series] {
            if (owner->session_.map()->run && owner->appearance_.coloring())
                (new AblationDialog(owner, owner->session_, owner->appearance_, owner->exporter_, series))->open();
        });
    }
    QAction* alongDial = seriesAction("&Along the Dial…", "Ctrl+Shift+D", AblationDialog::Series::Dial);
    QAction* ablate = seriesAction("Each &Difference in Turn…", "Ctrl+D", AblationDialog::Series::Differences);
    SettingsPanel* settings = new SettingsPanel(session, window.diagnostics_, look);
    BatchControls* batches = new BatchControls(session);
    ModelChooser* models = new ModelChooser(window.loader_);
    QAction* markers = makeAction(&window, "Mar&kers…", {"Ctrl+M"}, [owner = &window] {
        if (owner->session_.map()->prepared())
            (new MarkersDialog(owner, owner->session_, owner->appearance_, owner->exporter_))->show();
    });
    RowsPanel* rows = new RowsPanel(session, appearance, *selecting, *labels, markers);
    ForcesPanel* forces = new ForcesPanel(session, appearance, window.diagnostics_, exporter);
    CurvesPanel* curves = new CurvesPanel(session, window.diagnostics_, exporter);
    TrustPanel* trust = new TrustPanel(session, appearance, *maps, selecting->reference);
    DetailsPanel* details =
        new DetailsPanel(session, appearance, {forces, curves, rows, trust, new MovesPanel(session, appearance)});
    TimeBar* times = new TimeBar(session, appearance);
    QSplitter* right = new QSplitter(Qt::Vertical);
    SwitchesPanel* left = new SwitchesPanel(
        settings, new ColumnsPanel(session, appearance, window.histograms_, window.asking_, {models, batches}));
    SidePanels* sides = new SidePanels(*left, *right);
    SearchBox* search = new SearchBox(window.asking_);
    OverlaySwitch* overlay = new OverlaySwitch(appearance);
    Transport* transport = new Transport(session);
    StatusBar* status = new StatusBar(window.loader_, selecting->showHidden);
    ReadingBar* reading = new ReadingBar(window.loader_, window.opener_.preview, status->showNotes);
    QAction* pageAction(const char* text, const char* key, QWidget* page) const {
        return makeAction(&window, text, {key}, [tabs = details, page] { tabs->open(page); });
    }
    QAction* showTrust = pageAction("Trust", "Ctrl+6", trust);
    QMenu* exportMenu = new QMenu("&Export", &window);

    QWidget* makeLineOverMap() const {
        auto* answer = new AnswerLine(session, appearance, window.asking_, window.histograms_);
        connect(answer, &AnswerLine::speaks, reading, &QWidget::setHidden);
        showTrust->setIconText("Check…");
        auto* line = new QWidget;
        auto* row = new QHBoxLayout(line);
        row->setContentsMargins({});
        row->addWidget(reading, 1);
        row->addWidget(answer, 1);
        row->addWidget(new GroupsBar(session, appearance.finder(), showTrust));
        return line;
    }
};

MainWindow::MainWindow() {
    setWindowTitle("Driftmap");
    setWindowIcon(logoIcon());
    constexpr QSize titleBar(0, 32); // which would push the status bar off a small screen
    resize(QSize(1366, 768).boundedTo(screen()->availableSize() - titleBar));
    const Parts parts{*this};
    arrange(parts);
    addMenus(parts);
    addTools(parts);
    connectParts(parts);
    rememberLayout(true);
}

MainWindow::~MainWindow() {
    rememberLayout(false);
    // The panels refer to the members, so they must go first.
    while (auto* child = findChild<QWidget*>(QString(), Qt::FindDirectChildrenOnly))
        delete child;
}

void MainWindow::arrange(const Parts& parts) {
    parts.right->setObjectName("right");
    parts.right->setChildrenCollapsible(false);
    parts.right->addWidget(new LegendPanel(session_, appearance_, asking_,
                                           QList{parts.markers, parts.selecting->reference} + parts.labels->actions()));
    parts.right->addWidget(parts.details);
    parts.right->setSizes({230, 420});
    auto* columns = new QSplitter;
    columns->addWidget(parts.left);
    columns->addWidget(stacked({parts.maps, new Timeline(session_, diagnostics_), parts.times}, 0));
    columns->addWidget(parts.right);
    columns->setStretchFactor(1, 1);
    columns->setChildrenCollapsible(false);
    columns->setHandleWidth(1);
    // The legend alone is narrow, and the details need more. Each keeps the width that the user has dragged it to.
    const auto widthKey = [details = parts.details] {
        return details->isHidden() ? "panels/legend" : "panels/details";
    };
    const auto fit = [this, parts, columns, widthKey] {
        const int right = QSettings().value(widthKey(), parts.details->isHidden() ? 184 : 340).toInt();
        parts.right->refresh();
        columns->refresh();
        columns->setSizes({parts.left->width(), width() - parts.left->width() - right - 2, right});
    };
    connect(parts.details, &DetailsPanel::toggled, this, fit);
    connect(columns, &QSplitter::splitterMoved, this,
            [parts, widthKey] { QSettings().setValue(widthKey(), parts.right->width()); });
    fit();

    auto* overRows = new QSplitter(Qt::Vertical);
    overRows->setChildrenCollapsible(false);
    overRows->addWidget(columns);
    connect(parts.rows->wide, &QAction::toggled, this, [parts, overRows](bool wide) {
        parts.details->setRowsAway(wide);
        if (!wide)
            return;
        overRows->addWidget(parts.rows);
        overRows->setSizes({3 * overRows->height() / 5, 2 * overRows->height() / 5});
        parts.rows->show();
    });
    auto* pages = new QStackedWidget;
    pages->addWidget(new WelcomePanel(opener_, session_));
    pages->addWidget(stacked({parts.makeLineOverMap(), new BatchBanner(session_), new RuinBanner(session_),
                              makeDatesBanner(loader_), makeTimesBanner(loader_), parts.models->offer, overRows},
                             6));
    connect(&session_, &Session::opened, pages, [pages] { pages->setCurrentIndex(1); });
    setCentralWidget(stacked({parts.banner, pages}, 1));
    setStatusBar(parts.status);
}

void MainWindow::addMenus(const Parts& parts) {
    const MapExports& exports = *parts.exports;
    const Selecting& selecting = *parts.selecting;
    const Transport& transport = *parts.transport;
    QList<QAction*> tabs;
    for (int tab = 0; tab < parts.left->tabs->count(); ++tab)
        tabs << makeAction(this, parts.left->tabs->tabText(tab), {QString("Ctrl+%1").arg(tab + 4)}, [parts, tab] {
            parts.sides->left->setChecked(true);
            parts.left->tabs->setCurrentIndex(tab);
        });
    tabs << parts.pageAction("Forces", "Ctrl+1", parts.forces) << parts.pageAction("Curves", "Ctrl+2", parts.curves)
         << parts.details->toggleRows;

    fill(parts.exportMenu,
         {{exports.picture, exports.page, exports.animation, parts.forces->gradient->exportPicture,
           parts.curves->exportPicture},
          {exports.coordinates, exports.inputCopy, selecting.exportRows, parts.adding->exportRows, exports.neutralize},
          {exports.copyPicture, exports.copyCommand, exports.copyMethods}});
    fill(menuBar()->addMenu("&File"),
         {{opener_.browse, opener_.browseFolder, opener_.recent->menuAction(), opener_.examples->menuAction()},
          {opener_.preview, opener_.refresh, parts.status->showNotes},
          {opener_.otherData->menuAction(), parts.adding->add, parts.adding->remove},
          {parts.saving->save, parts.saving->saveAs, parts.exportMenu->menuAction()},
          {makeAction(this, "&Quit", {"Ctrl+Q"}, [this] { close(); })}});
    const auto addMapMenu = [this](const char* title, const QList<QList<QAction*>>& groups) {
        QMenu* menu = menuBar()->addMenu(title);
        fill(menu, groups);
        menu->menuAction()->setEnabled(false);
        connect(&session_, &Session::opened, menu, [menu] { menu->menuAction()->setEnabled(true); });
    };
    addMapMenu("&Edit", {{parts.saving->undo, parts.saving->redo},
                         {parts.search->find},
                         parts.maps->tools->actions(),
                         {selecting.all, selecting.none, selecting.invert, selecting.hide, selecting.showHidden},
                         parts.labels->actions() << parts.rows->accept,
                         {selecting.reference, selecting.narrow, selecting.widen}});
    addMapMenu("&Run",
               {{parts.settings->flip, parts.batches->flip, transport.play, transport.step, transport.restart,
                 parts.status->cancel},
                {transport.slower, transport.faster, transport.fullSpeed, makeDeviceMenu(this, session_)->menuAction()},
                {parts.comparing->pin, parts.comparing->fileLayouts->menuAction(), parts.comparing->compare,
                 parts.comparing->choices->menuAction(), parts.alongDial, parts.ablate, parts.trust->seeds}});
    fill(menuBar()->addMenu("&View"),
         {{parts.maps->fit, parts.maps->zoomIn, parts.maps->zoomOut},
          parts.look->toggles,
          {parts.times->play, parts.times->all},
          {parts.overlay->next, parts.trust->errors, parts.forces->sideBySide, parts.markers},
          tabs << parts.showTrust << parts.rows->wide << parts.sides->left << parts.sides->right,
          {makeThemeMenu(this)->menuAction()}});
    menuBar()->addMenu("&Help")->addAction(makeAboutAction(this));
    settleMnemonics(*menuBar());
}

void MainWindow::addTools(const Parts& parts) {
    QToolBar* tools = addToolBar("Tools");
    tools->setMovable(false);
    tools->setIconSize({20, 20});
    tools->setContentsMargins(6, 2, 6, 2);
    tools->toggleViewAction()->setVisible(false);
    parts.exportMenu->setIcon(glyphIcon(Glyph::Export));
    fill(tools, {{parts.sides->left, opener_.browse},
                 {parts.saving->undo, parts.saving->redo},
                 {parts.transport->play, parts.transport->step, parts.transport->restart}});
    tools->addWidget(parts.transport);
    tools->addAction(parts.transport->fullSpeed);
    fill(tools, {parts.maps->tools->actions() << parts.maps->fit});
    tools->addSeparator();
    tools->addWidget(parts.search);
    tools->addSeparator();
    tools->addActions({parts.details->toggleRows, parts.overlay->toggle});
    QAction* forceParts = tools->addWidget(parts.overlay);
    forceParts->setVisible(false);
    connect(parts.overlay->toggle, &QAction::toggled, forceParts, &QAction::setVisible);
    tools->addActions({parts.comparing->compare, parts.exportMenu->menuAction(), parts.sides->right});
    for (QAction* action : tools->actions()) {
        if (auto* button = qobject_cast<QToolButton*>(tools->widgetForAction(action))) {
            button->setPopupMode(QToolButton::InstantPopup);
            button->setFocusPolicy(Qt::TabFocus);
            button->setAccessibleName(action->iconText());
            if (action == parts.comparing->compare || action == parts.exportMenu->menuAction())
                button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
        }
    }
    auto* compare = static_cast<QToolButton*>(tools->widgetForAction(parts.comparing->compare));
    compare->setMenu(new QMenu(compare));
    compare->menu()->addActions(
        {parts.comparing->choices->menuAction(), parts.comparing->pin, parts.alongDial, parts.ablate});
    compare->setPopupMode(QToolButton::MenuButtonPopup);
    tools->hide();
    connect(&session_, &Session::opened, tools, &QWidget::show);
}

void MainWindow::connectParts(const Parts& parts) {
    installEventFilter(parts.selecting);
    parts.status->watch(exporter_.job());
    parts.status->watch(parts.adding->job());
    parts.status->watch(parts.models->job());
    parts.status->watch(appearance_.finder().job());
    connect(parts.adding, &Adding::added, parts.status, &StatusBar::announce);
    connect(parts.adding, &Adding::added, parts.banner, &QWidget::hide);
    connect(parts.labels, &LabelEditing::tookPoints, parts.banner, &Banner::showNote);
    connect(&loader_, &Loader::refreshed, parts.banner, &Banner::showNote);
    connect(&loader_, &Loader::switchEnded, parts.banner, [this, parts](const QString& where, const QString& summary) {
        if (!summary.isEmpty())
            parts.banner->showNote(summary);
        if (QFileInfo::exists(where))
            parts.banner->offer("Open It Alone", [this, where] { loader_.open({.path = where.toStdString()}); });
    });
    connect(&session_, &Session::opened, this, [this, parts] { // each time has forces and errors of its own
        for (QAction* action : {parts.overlay->toggle, parts.overlay->next, parts.trust->errors})
            action->setEnabled(!session_.map()->data->times);
    });
    connect(&UnheardFailures::instance(), &UnheardFailures::failed, &session_, &Session::failed);
    connect(&session_, &Session::failed, parts.banner, &Banner::showError);
    connect(&loader_, &Loader::openingFailed, parts.banner, [this, parts] {
        if (const QString path = qtText(loader_.attempt().path); QFileInfo::exists(path) && !path.endsWith(".driftmap"))
            parts.banner->offer("Import Options…", [this] { opener_.previewAttempt(); });
    });
    connect(&loader_, &Loader::dataChanged, parts.banner,
            [this, parts] { parts.banner->offer("Go On With It", [this] { loader_.refresh(); }); });
    for (const auto signal : {&Loader::dataChanged, &Loader::dataMissing})
        connect(&loader_, signal, parts.banner,
                [parts] { parts.banner->offer("Locate Data…", [parts] { parts.saving->locateData(); }); });
    connect(&loader_, &Loader::dataMissing, parts.banner, [parts] { parts.models->offerLackingModel(*parts.banner); });
    connect(&session_, &Session::dataAttached, parts.banner, &QWidget::hide);
    connect(&session_, &Session::opened, parts.banner, [parts] {
        parts.banner->hide();
        parts.maps->view().setFocus();
    });
    connect(parts.saving, &Saving::saved, &opener_, &Opener::remember);
    connect(parts.details, &DetailsPanel::asked, this, [parts] {
        parts.rows->wide->setChecked(false);
        parts.sides->right->setChecked(true);
    });
    connect(parts.exports, &MapExports::copied, parts.status,
            [parts](const QString& what) { parts.status->announce("Copied " + what); });
    connect(&exporter_, &Exporter::written, parts.status,
            [parts](const QString& path) { parts.status->announce("Wrote " + QFileInfo(path).fileName()); });
}

void MainWindow::rememberLayout(bool restore) {
    QSettings settings;
    settings.beginGroup("panels");
    auto* right = findChild<QSplitter*>("right");
    if (restore) {
        restoreGeometry(settings.value("window").toByteArray());
        right->restoreState(settings.value("right").toByteArray());
        return;
    }
    settings.setValue("window", saveGeometry());
    if (!right->widget(1)->isHidden()) // else it has nothing to divide
        settings.setValue("right", right->saveState());
}

} // namespace driftmap
