#include "ui/main_window.h"

#include "ui/files/map_exports.h"
#include "ui/map/comparing.h"
#include "ui/map/view_toggles.h"
#include "ui/panels/ablation_dialog.h"
#include "ui/panels/banner.h"
#include "ui/panels/curves_panel.h"
#include "ui/panels/forces_panel.h"
#include "ui/panels/legend_panel.h"
#include "ui/panels/settings_panel.h"
#include "ui/panels/status_bar.h"
#include "ui/panels/timeline.h"
#include "ui/panels/transport.h"
#include "ui/panels/welcome_panel.h"
#include "ui/theme_menu.h"
#include "ui/widgets/controls.h"

#include <QFileInfo>
#include <QMenuBar>
#include <QSplitter>
#include <QStackedWidget>
#include <QTabWidget>
#include <QToolBar>
#include <QVBoxLayout>

namespace driftmap {

struct MainWindow::Parts {
    MainWindow& window;
    Banner* banner = new Banner;
    MapArea* maps = new MapArea(window.session_, window.appearance_, window.instruments_);
    Comparing* comparing = new Comparing(*maps, window.session_);
    ForcesPanel* forces = new ForcesPanel(window.session_, window.appearance_, window.instruments_, window.exporter_);
    CurvesPanel* curves = new CurvesPanel(window.session_, window.instruments_, window.exporter_);
    QTabWidget* tabs = new QTabWidget;
    SettingsPanel* settings = new SettingsPanel(window.session_);
    LegendPanel* legend = new LegendPanel(window.session_, window.appearance_);
    Transport* transport = new Transport(window.session_);
    StatusBar* status = new StatusBar(window.session_);
    MapExports* exports = new MapExports(window.session_, *maps, window.exporter_);
    QMenu* exportMenu = new QMenu("&Export", &window);
};

MainWindow::MainWindow() {
    setWindowTitle("Driftmap");
    setWindowIcon(QIcon(":/resources/driftmap.svg"));
    resize(1320, 720);
    const Parts parts{*this};
    parts.exports->setParent(parts.maps);
    arrange(parts);
    addMenus(parts);
    addTools(parts);

    parts.status->watch(exporter_.job());
    connect(&session_, &Session::failed, parts.banner, &Banner::showError);
    connect(&session_, &Session::openingFailed, this, [this, parts] {
        if (QFileInfo::exists(qtText(session_.attempt().path)))
            parts.banner->offer("Import Options…", [this] { opener_.previewAttempt(); });
    });
    connect(&session_, &Session::opened, this, [this, parts] {
        setWindowTitle(QFileInfo(qtText(session_.frame()->data->path)).fileName() + " – Driftmap");
        parts.banner->hide();
        parts.maps->view().setFocus();
    });
    connect(&exporter_, &Exporter::written, this,
            [parts](const QString& path) { parts.status->announce("Wrote " + QFileInfo(path).fileName()); });
}

MainWindow::~MainWindow() {
    // The panels refer to the members, so they must go first.
    while (auto* child = findChild<QWidget*>(QString(), Qt::FindDirectChildrenOnly))
        delete child;
}

void MainWindow::arrange(const Parts& parts) {
    parts.tabs->setDocumentMode(true);
    parts.tabs->addTab(parts.forces, "Forces");
    parts.tabs->addTab(parts.curves, "Curves");
    auto* right = new QSplitter(Qt::Vertical);
    right->setObjectName("right");
    right->addWidget(parts.legend);
    right->addWidget(parts.tabs);
    right->setSizes({400, 500});
    auto* middle = new QWidget;
    auto* stack = new QVBoxLayout(middle);
    stack->setContentsMargins({});
    stack->setSpacing(0);
    stack->addWidget(parts.maps, 1);
    stack->addWidget(new Timeline(session_));
    auto* columns = new QSplitter;
    columns->setObjectName("columns");
    columns->addWidget(parts.settings);
    columns->addWidget(middle);
    columns->addWidget(right);
    columns->setStretchFactor(1, 1);
    columns->setCollapsible(1, false);
    columns->setSizes({240, 800, 280});
    auto* pages = new QStackedWidget;
    pages->addWidget(new WelcomePanel(opener_));
    pages->addWidget(columns);
    connect(&session_, &Session::opened, pages, [pages] { pages->setCurrentIndex(1); });

    setCentralWidget(new QWidget);
    auto* rows = new QVBoxLayout(centralWidget());
    rows->setContentsMargins({});
    rows->setSpacing(0);
    rows->addWidget(parts.banner);
    rows->addWidget(pages, 1);
    setStatusBar(parts.status);
}

void MainWindow::addMenus(const Parts& parts) {
    parts.exportMenu->addActions({parts.exports->picture, parts.exports->coordinates,
                                  parts.forces->gradient->exportPicture, parts.curves->exportPicture});
    parts.exportMenu->addSeparator();
    parts.exportMenu->addAction(parts.exports->neutralize);
    QMenu* file = menuBar()->addMenu("&File");
    file->addActions(
        {opener_.browse, opener_.browseFolder, opener_.recent->menuAction(), opener_.examples->menuAction()});
    file->addSeparator();
    file->addActions({opener_.preview, parts.status->showNotes, parts.exportMenu->menuAction()});
    file->addSeparator();
    file->addAction(makeAction(this, "&Quit", {"Ctrl+Q"}, [this] { close(); }));

    const Transport& transport = *parts.transport;
    QMenu* run = menuBar()->addMenu("&Run");
    run->addActions({parts.settings->flip, transport.play, transport.step, transport.restart, parts.status->cancel});
    run->addSeparator();
    run->addActions({transport.slower, transport.faster});
    run->addSeparator();
    run->addActions({parts.comparing->pin, parts.comparing->compare, parts.comparing->choices->menuAction()});
    run->addAction(makeAction(this, "Each &Difference in Turn…", {"Ctrl+D"}, [this] {
        if (session_.frame()->run && appearance_.coloring())
            (new AblationDialog(this, session_, appearance_, exporter_))->open();
    }));

    QMenu* view = menuBar()->addMenu("&View");
    view->addActions({parts.maps->fit, parts.maps->zoomIn, parts.maps->zoomOut});
    view->addSeparator();
    view->addActions(makeViewToggles(appearance_));
    view->addActions({parts.forces->nextOverlay, parts.forces->sideBySide});
    for (int tab = 0; tab < parts.tabs->count(); ++tab)
        view->addAction(makeAction(this, parts.tabs->tabText(tab), {QString("Ctrl+%1").arg(tab + 1)},
                                   [tabs = parts.tabs, tab] { tabs->setCurrentIndex(tab); }));
    view->addSeparator();
    view->addMenu(makeThemeMenu(this));
}

void MainWindow::addTools(const Parts& parts) {
    QToolBar* tools = addToolBar("Tools");
    tools->setObjectName("tools");
    tools->setMovable(false);
    tools->setIconSize({16, 16});
    tools->toggleViewAction()->setVisible(false);
    tools->addActions({opener_.browse, opener_.examples->menuAction(), opener_.preview});
    tools->addSeparator();
    tools->addActions({parts.transport->play, parts.transport->step, parts.transport->restart});
    tools->addWidget(parts.transport);
    tools->addSeparator();
    tools->addActions({parts.maps->fit, parts.comparing->pin, parts.comparing->compare});
    tools->addSeparator();
    tools->addAction(parts.exportMenu->menuAction());
    for (QToolButton* button : tools->findChildren<QToolButton*>())
        button->setPopupMode(QToolButton::InstantPopup);
    tools->hide();
    connect(&session_, &Session::opened, tools, &QWidget::show);
}

} // namespace driftmap
