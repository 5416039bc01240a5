#include "ui/panels/side_panels.h"

#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"

#include <QSettings>

namespace driftmap {

SidePanels::SidePanels(QWidget& leftPanel, QWidget& rightPanel)
    : QObject(&leftPanel), left(makeToggle("Se&ttings Panel", "F8", leftPanel)),
      right(makeToggle("&Details Panel", "F9", rightPanel)) {
    left->setIcon(glyphIcon(Glyph::LeftPanel));
    right->setIcon(glyphIcon(Glyph::RightPanel));
}

QAction* SidePanels::makeToggle(const char* text, const char* keys, QWidget& panel) {
    QAction* action = makeAction(this, text, {keys}, [] {});
    action->setCheckable(true);
    action->setChecked(true);
    connect(action, &QAction::toggled, &panel, &QWidget::setVisible);
    const QString key = "layout/" + action->objectName();
    action->setChecked(QSettings().value(key, true).toBool());
    connect(action, &QAction::triggered, this, [key](bool shown) { QSettings().setValue(key, shown); });
    return action;
}

} // namespace driftmap
