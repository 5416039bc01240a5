#include "ui/panels/details_panel.h"

#include "ui/widgets/controls.h"

#include <QGuiApplication>
#include <QTabBar>

namespace driftmap {

namespace {

bool colorsByDoubt(const Look& look) {
    return look.color && look.color->kind == ValueKey::Doubt;
}

bool hasRowsToShow(const Look& look) {
    return look.selection || look.focus || look.reference || colorsByDoubt(look);
}

} // namespace

DetailsPanel::DetailsPanel(Session& session, const Appearance& appearance, Pages pages)
    : toggleRows(makeAction(this, "Rows", {"Ctrl+3"},
                            [this] { toggleRows->isChecked() ? open(pages_.rows) : setOpen(false); })),
      appearance_(appearance), pages_(pages) {
    toggleRows->setCheckable(true);
    toggleRows->setToolTip("The table of the rows, or of the selected ones (Ctrl+3)");
    setDocumentMode(true);
    addTab(pages.forces, "Forces");
    addTab(pages.curves, "Curves");
    addTab(pages.rows, "Rows");
    addTab(pages.trust, "Trust");
    setTabVisible(addTab(pages.moves, "Moves"), false);
    tabBar()->setAccessibleName("Details");
    QAction* close = makeAction(this, "Close Details", {}, [this] { setOpen(false); });
    close->setIconText("✕");
    setCornerWidget(buttonFor(close));
    hide();
    connect(this, &QTabWidget::tabBarClicked, this, [this] { staysOpen_ = true; });
    connect(this, &QTabWidget::currentChanged, this, [this] { setOpen(!isHidden()); });
    connect(&session, &Session::ticked, this, &DetailsPanel::follow);
}

void DetailsPanel::setOpen(bool open) {
    if (isHidden() == open) {
        staysOpen_ = staysOpen_ && open;
        dismissed_ = !open;
        setVisible(open);
        emit toggled(open);
    }
    toggleRows->setChecked(open ? currentWidget() == pages_.rows : indexOf(pages_.rows) < 0);
}

void DetailsPanel::open(QWidget* page) {
    follow(); // so that what has just happened does not bring another page forward
    emit asked();
    setCurrentWidget(page);
    setOpen(true);
    staysOpen_ = true;
}

void DetailsPanel::setRowsAway(bool away) {
    if (away)
        removeTab(indexOf(pages_.rows));
    else
        setCurrentIndex(insertTab(2, pages_.rows, "Rows"));
    toggleRows->setEnabled(!away);
    setOpen(!away);
    staysOpen_ = !away;
}

void DetailsPanel::follow() {
    if (QGuiApplication::mouseButtons() != Qt::NoButton) // nothing may move under a drag
        return;
    const Look& look = appearance_.look();
    const Look before = std::exchange(seen_, look);
    dismissed_ = dismissed_ && hasRowsToShow(look) && hasRowsToShow(before);
    const bool pointsAnew = (look.selection && look.selection != before.selection) ||
                            (look.focus && look.focus != before.focus) ||
                            (look.reference && look.reference != before.reference);
    const std::shared_ptr<const Movement>& movement = appearance_.annotations().movement;
    const bool movesAnew = std::exchange(seenMovement_, movement).lock() != movement && movement;
    if (isTabVisible(indexOf(pages_.moves)) != (movement != nullptr))
        setTabVisible(indexOf(pages_.moves), movement != nullptr);
    // The forces, trust and the moves have something of their own to say about a selection.
    const bool showsMoves = movement && currentWidget() == pages_.moves;
    const bool isBusy = !isHidden() && (look.overlay || currentWidget() == pages_.trust || showsMoves);
    QWidget* const page =
        movesAnew || (movement && look.focus && look.focus != before.focus && isHidden() && !dismissed_) ? pages_.moves
        : look.overlay && !before.overlay                                                                ? pages_.forces
        : look.errors && !before.errors                                                                  ? pages_.trust
        : (colorsByDoubt(look) && !colorsByDoubt(before)) || (pointsAnew && !isBusy && !dismissed_)      ? pages_.rows
                                                                                                         : nullptr;
    if (page && indexOf(pages_.rows) >= 0) {
        setCurrentWidget(page);
        setOpen(true);
    } else if (!staysOpen_ && !look.overlay && !look.errors && !showsMoves && !hasRowsToShow(look)) {
        setOpen(false);
    }
}

} // namespace driftmap
