// driftmap [FILE]: the window.
#include "app/commands.h"
#include "engine/base/core/error.h"
#include "engine/base/platform/process.h"
#include "engine/base/platform/system.h"
#include "ui/main_window.h"

#include <QApplication>

namespace driftmap {

void windowCommand(const Invocation& invocation) {
    invocation.recipe.check();
    const std::array screens{"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"};
    if (needsDisplayServer && std::ranges::all_of(screens, qEnvironmentVariableIsEmpty))
        throw UsageError("There is no display for the window. To work without one: driftmap embed FILE -o OUT.csv");
    leaveOwnConsole();
    std::string name = "driftmap";
    std::array<char*, 2> arguments{name.data(), nullptr};
    int count = 1;
    const QApplication application(count, arguments.data());
    QApplication::setOrganizationName("Driftmap");
    QApplication::setApplicationName("Driftmap");
    QApplication::setApplicationVersion(DRIFTMAP_VERSION);
    QApplication::setDesktopFileName("org.driftmap.Driftmap");
    MainWindow window;
    window.session().setPastBudget(std::size_t(invocation.historyMegabytes) * 1'000'000);
    window.show();
    if (!invocation.recipe.path.empty())
        window.loader().open(invocation.recipe);
    QApplication::exec();
}

} // namespace driftmap
