#include "ui/theme_menu.h"

#include "ui/widgets/controls.h"

#include <QActionGroup>
#include <QApplication>
#include <QSettings>

namespace driftmap {

namespace {

/// An empty palette overrules nothing, so the system's shows through.
QPalette paletteNamed(const QString& name) {
    if (name == "System")
        return {};
    const bool dark = name == "Dark";
    QPalette palette(QColor(dark ? 0x363A40 : 0xF0F0F0), QColor(dark ? 0x2A2D32 : 0xF0F0F0));
    palette.setColor(QPalette::Base, QColor(dark ? 0x181A1E : 0xFFFFFF));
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
    auto* menu = new QMenu("&Theme", parent);
    auto* group = new QActionGroup(menu);
    const QString remembered = QSettings().value("theme", "System").toString();
    for (const QString name : {"System", "Light", "Dark"}) {
        QAction* action = group->addAction(makeAction(menu, '&' + name, {}, [name] {
            QPalette palette = paletteNamed(name);
            if (name == "System")
                palette.setResolveMask(0);
            QApplication::setPalette(palette);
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
