#include "ui/panels/device_menu.h"

#include "driftmap/devices.h"
#include "ui/draw/theme.h"
#include "ui/widgets/controls.h"

namespace driftmap {

QMenu* makeDeviceMenu(QWidget* parent, Session& session) {
    auto* menu = new QMenu("De&vice", parent);
    menu->setObjectName("Device");
    auto* looking = new Job(menu);
    const auto list = [menu, &session](const std::pair<std::vector<DeviceInfo>, std::string>& found) {
        menu->clear();
        const std::string chosen = session.settings().get("device");
        for (const DeviceInfo& device : found.first) {
            QAction* action = makeAction(menu, qtText(device.name + ": " + device.description), {},
                                         [&session, name = device.name] { session.change("device", name); });
            action->setCheckable(true);
            action->setChecked(device.name == chosen ||
                               (chosen == "opencl" && session.map()->run &&
                                session.map()->run->backend().description().ends_with(device.description)));
            menu->addAction(action);
        }
        if (!found.second.empty())
            menu->addAction(qtText(found.second))->setEnabled(false);
    };
    menu->addAction("Looking for devices…")->setEnabled(false);
    QObject::connect(menu, &QMenu::aboutToShow, menu, [looking, list] {
        looking->start(
            [](const Progress&) {
                std::string whyNone;
                std::vector<DeviceInfo> all = devices(&whyNone);
                return std::pair(std::move(all), whyNone);
            },
            list);
    });
    return menu;
}

} // namespace driftmap
