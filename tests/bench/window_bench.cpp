// Measures the real window, offscreen, on a large file: window_bench FILE [LABELS]
#include "engine/core/statistics.h"
#include "engine/core/stopwatch.h"
#include "tests/support/driver.h"

#include <fmt/core.h>

namespace {

using namespace driftmap;

/// Waits without polling, as the real program does.
void spinUntil(const std::function<bool()>& condition) {
    while (!condition())
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
}

double epochRate(Driver& user) {
    const int runs = user.frame().runs;
    user.trigger("Restart");
    spinUntil([&] { return user.frame().runs > runs; });
    const Stopwatch clock;
    spinUntil([&] { return user.frame().activity == Activity::Finished; });
    return user.run().epoch() / clock.seconds();
}

void measureInstruments(Driver& user) {
    auto* tabs = user.window->findChild<QTabWidget*>();
    for (const char* side : {"off", "on"}) {
        user.session().change("normalize", side);
        std::vector<double> ratios;
        for (int round = 0; round < 3; ++round) {
            tabs->hide();
            const double plain = epochRate(user);
            tabs->show();
            user.trigger("Curves");
            user.trigger("Next Overlay");
            ratios.push_back(epochRate(user) / plain);
            for (int press = 0; press < 3; ++press)
                user.trigger("Next Overlay");
        }
        fmt::print("overlay and curves, normalize {}: {:.0f}% of the epoch rate\n", side,
                   100 * (1 - quantile(ratios, 0.5)));
    }
}

} // namespace

int main(int argc, char** argv) {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qInstallMessageHandler([](QtMsgType, const QMessageLogContext&, const QString&) {});
    const QApplication application(argc, argv);
    if (argc < 2)
        return 2;
    Driver user;
    user.window->resize(1920, 1080);
    Recipe recipe;
    recipe.path = argv[1];
    recipe.import.read.labelsFile = argc > 2 ? argv[2] : "";
    user.session().open(recipe);
    spinUntil([&] { return user.frame().run || !user.error().isEmpty(); });
    if (!user.error().isEmpty() || !user.settle())
        return 1;
    measureInstruments(user);
}
