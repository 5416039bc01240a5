#include "ui/panels/side_panels.h"

#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"

#include <QSettings>

namespace driftmap {

SidePanels::SidePanels(Session& session, QWidget& leftPanel, QWidget& rightPanel)
    : QObject(&leftPanel), left(makeToggle("Se&ttings Panel", "F8", leftPanel)),
      right(makeToggle("&Details Panel", "F9", rightPanel)) {
    left->setIcon(glyphIcon(Glyph::LeftPanel));
    right->setIcon(glyphIcon(Glyph::RightPanel));
    connect(&session, &Session::mapChanged, this, [this, &session] {
        if (const bool twinned = session.map()->twin.has_value(); std::exchange(comparing_, twinned) != twinned)
            showChosen();
    });
    showChosen();
}

QAction* SidePanels::makeToggle(const char* text, const char* keys, QWidget& panel) {
    QAction* action = makeAction(this, text, {keys}, [] {});
    action->setCheckable(true);
    action->setChecked(true);
    connect(action, &QAction::toggled, &panel, &QWidget::setVisible);
    connect(action, &QAction::triggered, this, [this, action](bool shown) {
        if (!comparing_)
            QSettings().setValue("layout/" + action->objectName(), shown);
    });
    return action;
}

void SidePanels::showChosen() {
    for (QAction* action : {left, right})
        action->setChecked(!comparing_ && QSettings().value("layout/" + action->objectName(), true).toBool());
}

} // namespace driftmap
