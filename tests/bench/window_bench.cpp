// Measures the real window, offscreen: window_bench diagnostics|smoothness|dial|brush FILE [LABELS]
#include "engine/base/core/statistics.h"
#include "tests/bench/timing.h"
#include "tests/support/driver.h"
#include "ui/draw/points.h"
#include "ui/panels/columns_view.h"

#include <fmt/format.h>

namespace {

using namespace driftmap;

/// Waits without polling, as the real program does.
void spinUntil(const std::function<bool()>& condition) {
    while (!condition())
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
}

double epochRate(Driver& user) {
    const int runs = user.present().runs;
    user.trigger("Restart");
    spinUntil([&] { return user.present().runs > runs; });
    const Stopwatch clock;
    spinUntil([&] { return user.present().activity == Activity::Finished; });
    return user.run().epoch() / clock.seconds();
}

void measureDrawing(Driver& user) {
    const Scene scene = user.map().sceneForExport();
    const QSize size(1920, 1080);
    const double ours = bestSeconds([&] {
        renderPicture({size, 1, {}, [&](const Canvas& canvas) { paintScene(canvas, scene); }});
    });
    const auto ellipses = [&](const Canvas& canvas) {
        canvas.painter.setPen(Qt::NoPen);
        for (const Dot& dot : placeDots(scene, size, 1)) {
            canvas.painter.setBrush(QColor::fromRgba(dot.color));
            canvas.painter.drawEllipse(QPointF(dot.x, dot.y), dot.radius, dot.radius);
        }
    };
    const double theirs = bestSeconds([&] { renderPicture({size, 1, {}, ellipses}); });
    fmt::print("a frame: {:.1f} ms, and {:.1f} times as long with QPainter's ellipses\n", 1000 * ours, theirs / ours);
    Scene moving = scene;
    moving.moving = true;
    moving.forces = std::make_shared<PointForces>(user.run().snapshot());
    for (const auto& [part, name] : {std::pair(ForcePart::Repulsion, "repulsion"),
                                     {ForcePart::Attraction, "attraction"},
                                     {ForcePart::Net, "both"}}) {
        moving.look.overlay = part;
        fmt::print("with the field of {}: {:.1f} ms\n", name,
                   1000 * bestSeconds([&] {
                       renderPicture({size, 1, {}, [&](const Canvas& canvas) { paintScene(canvas, moving); }});
                   }));
    }
}

void measureInstruments(Driver& user) {
    std::vector<double> ratios;
    for (int round = 0; round < 5; ++round) {
        user.trigger("Close Details");
        const double plain = epochRate(user);
        user.trigger("Curves");
        user.trigger("Next Overlay");
        ratios.push_back(epochRate(user) / plain);
        for (int press = 0; press < 3; ++press)
            user.trigger("Next Overlay");
    }
    fmt::print("overlay and curves: {:.0f}% of the epoch rate\n", 100 * (1 - quantile(ratios, 0.5)));
}

/// Counts a map's frames, and times the longest gap between two turns of the event loop.
class Watch : public QObject {
public:
    explicit Watch(const Session& session) {
        connect(&timer_, &QTimer::timeout, this, [this, &session] {
            longest = std::max(longest, {std::exchange(clock_, {}).seconds(), session.status().stage});
        });
        timer_.start(5);
    }
    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        frames += event->type() == QEvent::Paint ? 1 : 0;
        return false;
    }

    std::pair<double, std::string> longest; ///< with the stage that was under way
    int frames = 0;

private:
    QTimer timer_;
    Stopwatch clock_;
};

/// Cancels each stage after a few delays, and starts it again. Returns the slowest answer.
double slowestCancel(Driver& user, const Recipe& recipe) {
    std::map<std::string, int> tries;
    double slowest = 0;
    for (user.window->loader().open(recipe); tries["Optimizing"] < 3;) {
        spinUntil([&] { return user.present().run || !user.window->loader().status().stage.empty(); });
        const std::string stage = user.present().run ? "Optimizing" : user.window->loader().status().stage;
        const auto over = [&] { return stage != "Optimizing" && user.window->loader().status().stage != stage; };
        const int attempt = tries[stage]++;
        const Stopwatch delay;
        spinUntil([&] { return over() || (attempt < 3 && delay.seconds() > 0.03 * std::pow(6, attempt)); });
        if (over())
            continue;
        const Stopwatch clock;
        user.window->loader().cancel();
        spinUntil([&] { return user.caughtUp(); });
        slowest = std::max(slowest, clock.seconds());
        user.present().data ? user.session().tell(&Worker::play) : user.window->loader().open(recipe);
    }
    return slowest;
}

void measureSmoothness(Driver& user, const Recipe& recipe) {
    QTest::qWait(500); // for the window to come up
    Watch watch(user.session());
    const double cancel = slowestCancel(user, recipe);
    user.map().installEventFilter(&watch);
    QTimer dragging;
    QObject::connect(&dragging, &QTimer::timeout,
                     [&, side = 1]() mutable { user.map().pan(QPointF(side = -side, 0)); });
    dragging.start(10);
    const Stopwatch clock;
    spinUntil([&] { return clock.seconds() > 6; });
    fmt::print("frames a second while running and dragged: {:.0f}\n", watch.frames / clock.seconds());
    const auto exportTo = [&](const std::string& path) {
        QFile::remove(qtText(path));
        user.answerFileDialog(path);
        spinUntil([&] { return QFile::exists(qtText(path)); });
    };
    user.trigger("Coordinates");
    exportTo(scratchPath("large.csv"));
    user.trigger("Picture");
    user.only<PictureDialog>().accept();
    exportTo(scratchPath("large.png"));
    fmt::print("longest stall of the GUI thread: {:.0f} ms {}\nslowest cancel: {:.0f} ms\n", 1000 * watch.longest.first,
               watch.longest.second, 1000 * cancel);
}

/// Drags a map of pictures across the window and back, so that ever other ones come into view.
void measurePanning(Driver& user) {
    user.map().zoom(4, user.map().rect().center());
    Watch watch(user.session());
    user.map().installEventFilter(&watch);
    const Stopwatch clock;
    QTimer dragging;
    QObject::connect(&dragging, &QTimer::timeout, [&] { user.map().pan(QPointF(6 * std::cos(clock.seconds()), 0)); });
    dragging.start(10);
    spinUntil([&] { return clock.seconds() > 6; });
    fmt::print("frames a second while pictures are dragged: {:.0f}\n", watch.frames / clock.seconds());
}

void measureDistances(Driver& user) {
    int updates = 0;
    QString title;
    QTest::keyPress(&user.map(), Qt::Key_D);
    const Stopwatch clock;
    for (Index point = 0; clock.seconds() < 3; point = (point + 1) % Index(user.present().data->points())) {
        QMouseEvent move(QEvent::MouseMove, user.map().placeOf(point), QPointF(), Qt::NoButton, Qt::NoButton, {});
        QApplication::sendEvent(&user.map(), &move);
        QTest::qWait(8);
        const QString shown = qtText(user.map().scene().coloring->title);
        updates += std::exchange(title, shown) != shown ? 1 : 0;
    }
    fmt::print("distances from the pointer: {:.0f} updates a second\n", updates / clock.seconds());
    QTest::keyRelease(&user.map(), Qt::Key_D);
}

/// Drags the dial to the far end and back in six seconds, and counts the frames that show a new epoch.
void measureDial(Driver& user) {
    QWidget& dial = user.find("Dial");
    const auto send = [&](QEvent::Type type, double position) {
        QMouseEvent event(type, QPointF(position * dial.width(), 10), QPointF(), Qt::LeftButton, Qt::LeftButton, {});
        QApplication::sendEvent(&dial, &event);
    };
    struct Frames : QObject {
        const Layout* shown = nullptr;
        int count = 0;
        bool eventFilter(QObject* map, QEvent* event) override {
            const Layout* now = static_cast<MapView*>(map)->scene().layout.get();
            count += event->type() == QEvent::Paint && std::exchange(shown, now) != now ? 1 : 0;
            return false;
        }
    } frames;
    constexpr double seconds = 6;
    user.map().installEventFilter(&frames);
    const int first = user.run().epoch();
    const Stopwatch clock;
    QTimer hand;
    QObject::connect(&hand, &QTimer::timeout,
                     [&] { send(QEvent::MouseMove, 1 - std::abs(1 - 2 * clock.seconds() / seconds)); });
    send(QEvent::MouseButtonPress, 0);
    hand.start(8);
    spinUntil([&] { return clock.seconds() > seconds; });
    send(QEvent::MouseButtonRelease, 0);
    fmt::print("while the dial is dragged: {:.0f} frames and {:.0f} epochs a second\n", frames.count / seconds,
               (user.run().epoch() - first) / seconds);
}

/// Drags over the first column's histogram, under a condition on the second, with the table of rows open. Times each
/// move until the histograms and the map have been painted with its selection.
void measureBrush(Driver& user) {
    struct Paints : QObject {
        Driver* user = nullptr;
        std::map<QObject*, std::shared_ptr<const Selection>> shown;
        bool eventFilter(QObject* widget, QEvent* event) override {
            if (event->type() == QEvent::Paint)
                shown[widget] =
                    widget == &user->map() ? user->map().paintedSelection() : user->present().view.selection;
            return false;
        }
    } paints;
    paints.user = &user;
    user.press("Ctrl+5");
    user.press("Ctrl+3");
    auto& view = user.find<ColumnsView>("Columns");
    view.expand(view.model()->index(0, 0));
    const QModelIndex group =
        view.model()->rowCount(view.model()->index(0, 0)) > 0 ? view.model()->index(0, 0) : QModelIndex();
    user.type("Search", view.model()->index(1, 0, group).data().toString() + " != missing");
    QTest::qWait(3000); // for the histograms
    spinUntil([&] { return !user.window->appearance().finder().job().busy() && user.map().settled(); });
    const QRect box = view.histogramRect(view.model()->index(0, 0, group));
    view.viewport()->installEventFilter(&paints);
    user.map().installEventFilter(&paints);
    std::vector<double> seconds;
    for (int step = 0; step <= 40; ++step) {
        const std::shared_ptr<const Selection> before = user.present().view.selection;
        const QPointF at(box.left() + box.width() * (step == 0 ? 0.3 : step % 2 == 0 ? 0.6 : 0.9), box.center().y());
        QMouseEvent event(step == 0 ? QEvent::MouseButtonPress : QEvent::MouseMove, at, at, Qt::LeftButton,
                          Qt::LeftButton, {});
        const Stopwatch clock;
        QApplication::sendEvent(view.viewport(), &event);
        spinUntil([&] {
            const std::shared_ptr<const Selection> now = user.present().view.selection;
            return now != before && paints.shown[view.viewport()] == now && paints.shown[&user.map()] == now;
        });
        seconds.push_back(clock.seconds());
    }
    fmt::print("from a brush to the map and the histograms: {:.0f} ms, and at most {:.0f}\n",
               1000 * quantile(seconds, 0.5), 1000 * quantile(seconds, 1));
}

} // namespace

int main(int argc, char** argv) {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qInstallMessageHandler([](QtMsgType, const QMessageLogContext&, const QString&) {});
    const QApplication application(argc, argv);
    const QStringList arguments = QApplication::arguments();

    if (!QFile::exists(arguments.value(2)))
        return 2;
    Driver user;
    user.window->resize(1920, 1080);
    Recipe recipe;
    recipe.path = arguments[2].toStdString();
    recipe.import.read.labelsFile = arguments.value(3).toStdString();
    if (arguments[1] == "brush")
        recipe.chosen["epochs"] = "50";
    if (arguments[1] == "smoothness") {
        measureSmoothness(user, recipe);
        return 0;
    }
    user.window->loader().open(recipe);
    if (!user.settle())
        return 1;
    if (const auto measure = QHash<QString, void (*)(Driver&)>{
            {"dial", measureDial},
            {"brush", measureBrush},
            {"pictures",
             measurePanning}}.value(arguments[1])) {
        measure(user);
        return 0;
    }
    measureDistances(user);
    measureDrawing(user);
    measureInstruments(user);
    return 0;
}
