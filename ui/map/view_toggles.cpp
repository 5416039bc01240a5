#include "ui/map/view_toggles.h"

#include "ui/widgets/controls.h"

namespace driftmap {

QList<QAction*> makeViewToggles(Appearance& appearance) {
    QList<QAction*> actions;
    const auto add = [&](const char* text, const char* key, bool Look::*field) {
        QAction* action = makeAction(&appearance, text, {key},
                                     [&appearance, field] { appearance.set(field, !(appearance.look().*field)); });
        action->setCheckable(true);
        QObject::connect(&appearance, &Appearance::changed, action,
                         [&appearance, action, field] { action->setChecked(appearance.look().*field); });
        actions << action;
    };
    add("&Edges", "E", &Look::edges);
    add("Point &Names", "M", &Look::names);
    return actions;
}

} // namespace driftmap
