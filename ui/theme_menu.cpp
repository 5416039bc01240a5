#include "ui/theme_menu.h"

#include "ui/widgets/controls.h"

#include <QActionGroup>
#include <QApplication>
#include <QSettings>

namespace driftmap {

namespace {

QPalette paletteFor(bool dark) {
    QPalette palette(QColor(dark ? 0x2F333A : 0xF7F8FA), QColor(dark ? 0x22252A : 0xF3F4F6));
    palette.setColor(QPalette::Base, QColor(dark ? 0x15171B : 0xFFFFFF));
    palette.setColor(QPalette::Highlight, QColor(0x2B7FC0));
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::PlaceholderText, QColor(0x8A8F96));
    for (const QPalette::ColorRole role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText}) {
        palette.setColor(role, QColor(dark ? 0xE4E6EA : 0x16181C));
        palette.setColor(QPalette::Disabled, role, QColor(dark ? 0x73777E : 0xA8ABB0));
    }
    return palette;
}

} // namespace

QMenu* makeThemeMenu(QWidget* parent) {
    static const bool systemIsDark = QApplication::palette().text().color().lightness() > 128;
    auto* menu = new QMenu("&Theme", parent);
    auto* group = new QActionGroup(menu);
    const QString remembered = QSettings().value("theme", "System").toString();
    for (const QString name : {"System", "Light", "Dark"}) {
        QAction* action = group->addAction(makeAction(menu, '&' + name, {}, [name] {
            QApplication::setPalette(paletteFor(name == "System" ? systemIsDark : name == "Dark"));
            QSettings().setValue("theme", name);
        }));
        action->setCheckable(true);
        if (name == remembered)
            action->trigger();
    }
    menu->addActions(group->actions());
    return menu;
}

} // namespace driftmap
