#include "ui/map/comparing.h"

#include "engine/base/core/error.h"
#include "engine/embedding/settings/rules.h"
#include "engine/map/exports/ablation.h"
#include "engine/map/switching.h"
#include "ui/draw/theme.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"

#include <QInputDialog>

namespace driftmap {

Comparing::Comparing(QWidget& parent, Session& session)
    : QObject(&parent),
      pin(makeAction(this, "&Pin", {"P"},
                     [this] { session_.pin(session_.snapshot(Side::Pin) ? nullptr : session_.snapshot(Side::Live)); })),
      compare(makeAction(this, "&Compare", {"C"},
                         [this] {
                             const Map& map = *session_.map();
                             if (map.twin)
                                 session_.dropTwin();
                             else if (map.pin && map.pin->isOfEarlierData())
                                 session_.pin(nullptr);
                             else if (map.movement())
                                 session_.pin(earlierSnapshot(map));
                             else
                                 session_.fork(flipped(findSetting("normalize"), session_.settings()));
                         })),
      choices(new QMenu("Compare &With", &parent)), fileLayouts(new QMenu("Pin the &File's Map", &parent)),
      session_(session) {
    connect(&session, &Session::opened, this, &Comparing::listFileLayouts);
    connect(&session, &Session::dataAttached, this, &Comparing::listFileLayouts);
    pin->setIcon(glyphIcon(Glyph::Pin));
    compare->setIcon(glyphIcon(Glyph::Compare));
    pin->setCheckable(true);
    pin->setToolTip("Keep this map beside the live one (P)");
    compare->setCheckable(true);
    for (const Setting& setting : settingsTable()) {
        if (setting.stage == Stage::Run || setting.stage == Stage::Schedule)
            continue;
        const bool flips = setting.section == Section::Difference;
        QAction* action =
            makeAction(this, qtText(setting.title) + (flips ? " flipped" : " changed…"), {}, [this, &setting, flips] {
                flips ? session_.fork(flipped(setting, session_.settings())) : askForValue(setting);
            });
        connect(&session, &Session::settingsChanged, action, [this, action, &setting] {
            action->setEnabled(whyUnused(setting, session_.settings(), session_.kind()).empty());
        });
        choices->addAction(action);
    }
    connect(&session, &Session::mapChanged, this, &Comparing::refresh);
    refresh();
}

void Comparing::askForValue(const Setting& setting) {
    auto* dialog = new QInputDialog(choices->parentWidget());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle("Compare");
    dialog->setLabelText(qtText(setting.title) + " in the second run:");
    QStringList items;
    for (const std::string_view choice : setting.choices)
        items << qtText(choice);
    dialog->setComboBoxItems(items);
    dialog->setTextValue(qtText(setting.text(session_.settings())));
    connect(dialog, &QInputDialog::textValueSelected, this, [this, &setting](const QString& value) {
        try {
            Settings settings = session_.settings();
            setting.parse(settings, value.trimmed().toStdString());
            session_.fork(settings);
        } catch (const UsageError& error) {
            emit session_.failed(error.what());
        }
    });
    dialog->open();
}

void Comparing::listFileLayouts() {
    fileLayouts->clear();
    const std::shared_ptr<const Dataset> data = session_.map()->data;
    for (const auto& named : data->table->layouts)
        fileLayouts->addAction(
            makeAction(fileLayouts, qtText(named.first).replace("&", "&&"), {}, [this, data, &named] {
                auto snapshot = std::make_shared<Snapshot>(*session_.snapshot(Side::Live));
                Layout layout = named.second.select(data->rows);
                layout.center();
                snapshot->layout = std::make_shared<Layout>(std::move(layout));
                snapshot->source = named.first;
                session_.pin(std::move(snapshot));
            }));
}

void Comparing::refresh() {
    const Map& map = *session_.map();
    pin->setChecked(session_.snapshot(Side::Pin) != nullptr);
    fileLayouts->menuAction()->setEnabled(!fileLayouts->isEmpty() && session_.snapshot(Side::Live));
    compare->setChecked(map.twin || (map.pin && map.pin->isOfEarlierData()));
    compare->setToolTip(map.movement() ? "Show the map of the earlier data beside this one (C)"
                                       : "Go on as two runs side by side, with normalization flipped in one (C)");
    for (QAction* action : {pin, compare, choices->menuAction()})
        action->setEnabled(map.run.has_value());
}

} // namespace driftmap
