#include "tests/support/driver.h"

#include "ui/panels/banner.h"

namespace driftmap {

bool eventually(const std::function<bool()>& condition) {
    return QTest::qWaitFor(condition, 45'000);
}

Outcome runProgram(const std::vector<std::string>& arguments) {
    QStringList list;
    for (const std::string& argument : arguments)
        list << qtText(argument);
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    for (const char* screen : {"QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"})
        environment.remove(screen);
    QProcess process;
    process.setProcessEnvironment(environment);
    process.start(qEnvironmentVariable("DRIFTMAP"), list);
    const bool exited = process.waitForFinished(120'000) && process.exitStatus() == QProcess::NormalExit;
    return {exited ? process.exitCode() : -1, process.readAllStandardOutput(), process.readAllStandardError()};
}

int pixelsNear(const QImage& image, QRgb color) {
    int count = 0;
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            const QRgb at = image.pixel(x, y);
            count += std::hypot(qRed(at) - qRed(color), qGreen(at) - qGreen(color), qBlue(at) - qBlue(color)) < 45;
        }
    }
    return count;
}

Driver::Driver(bool fresh) {
    qputenv("XDG_DATA_HOME", scratchPath("data").c_str());
    qputenv("XDG_CACHE_HOME", scratchPath("cache").c_str());
    qputenv("HF_HUB_CACHE", scratchPath("hub").c_str());
    qputenv("HF_HUB_OFFLINE", "1");
    QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, qtText(scratchPath("preferences")));
    QCoreApplication::setOrganizationName("Driftmap");
    QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    if (fresh)
        QSettings().clear();
    QSettings().setValue("ask-after-seconds", 1e6); // so that no test depends on the machine's speed
    window = std::make_unique<MainWindow>();
    window->show();
}

bool Driver::shows(const QString& name) const {
    return std::ranges::any_of(window->findChildren<QWidget*>(), [&](const QWidget* widget) {
        return widget->accessibleName() == name && widget->isVisible() && !qobject_cast<QToolBar*>(widget->parent());
    });
}

void Driver::click(const QString& name) {
    QTest::mouseClick(&find(name), Qt::LeftButton);
}

void Driver::press(const char* keys) {
    QCoreApplication::processEvents(); // a popup that has closed may only now be getting the focus
    window->windowHandle()->requestActivate();
    QVERIFY(eventually([this] { return QGuiApplication::focusWindow() == window->windowHandle(); }));
    QTest::keySequence(window.get(), QKeySequence(keys));
}

void Driver::type(const QString& name, const QString& text) {
    auto& box = find(name);
    QTest::keyClick(&box, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClicks(&box, text);
    QTest::keyClick(&box, box.window() == window.get() ? Qt::Key_Return : Qt::Key_Tab);
}

void Driver::choose(const QString& name, const QString& item) {
    auto& list = find<QComboBox>(name);
    QVERIFY2(list.findText(item) >= 0, qPrintable(item));
    list.showPopup();
    list.view()->setCurrentIndex(list.model()->index(list.findText(item), 0));
    QTest::keyClick(list.view(), Qt::Key_Return);
    QVERIFY(eventually([] { return !QApplication::activePopupWidget(); }));
}

void Driver::trigger(const QString& action) {
    auto* found = window->findChild<QAction*>(action);
    for (QMenu* menu : window->findChildren<QMenu*>())
        for (QAction* listed : menu->actions())
            found = listed->objectName() == action ? listed : found;
    QVERIFY2(found && eventually([found] { return found->isEnabled(); }), qPrintable(action));
    found->trigger();
}

void Driver::drop(const std::string& path) {
    QMimeData data;
    data.setUrls({QUrl::fromLocalFile(qtText(path))});
    QDragEnterEvent enter({9, 9}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QCoreApplication::sendEvent(window.get(), &enter);
    QDropEvent release({9, 9}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QCoreApplication::sendEvent(window.get(), &release);
}

void Driver::drag(const QList<QPoint>& path, Qt::KeyboardModifiers keys) {
    QTest::mousePress(&map(), Qt::LeftButton, keys, path.front());
    for (const QPoint& place : path)
        QTest::mouseMove(&map(), place);
    QTest::mouseRelease(&map(), Qt::LeftButton, keys, path.back());
}

QStringList Driver::column(int number) {
    if (!eventually([this] { return shows("Rows"); })) // it opens a moment after a selection
        return {};
    const QAbstractItemModel& model = *find<QTableView>("Rows").model();
    QStringList cells;
    for (int row = 0; row < model.rowCount(); ++row)
        cells << model.index(row, number).data().toString();
    return cells;
}

QStringList Driver::cells(const QString& heading) {
    const QAbstractItemModel& model = *find<QTableView>("Rows").model();
    for (int number = 0; number < model.columnCount(); ++number)
        if (model.headerData(number, Qt::Horizontal) == heading)
            return column(number);
    return {};
}

void Driver::answerFileDialog(const std::string& path) {
    // If the suggested name exists, it may be selected in the list, which would win over text that no key has typed.
    only<QFileDialog>().findChild<QListView*>("listView")->clearSelection();
    auto* name = only<QFileDialog>().findChild<QLineEdit*>();
    name->setText(qtText(path));
    QTest::keyClick(name, Qt::Key_Return);
}

std::string Driver::exportTo(const std::string& name) {
    const std::string path = scratchPath(name);
    QFile::remove(qtText(path));
    answerFileDialog(path);
    return eventually([&] { return QFile::exists(qtText(path)) || !error().isEmpty(); }) ? contentsOf(path) : "";
}

std::string Driver::exportPicture(const std::string& name) {
    choose("Format", qtText(name).section('.', -1).toUpper());
    QTest::keyClick(&only<PictureDialog>(), Qt::Key_Return);
    return exportTo(name);
}

bool Driver::open(const std::string& path) {
    if (present().data)
        window->loader().open({.path = path});
    else
        drop(path);
    return eventually([&] { return caughtUp() && present().run && map().scene().layout; }) && error().isEmpty();
}

bool Driver::reaches(Activity activity) {
    return eventually([&] { return caughtUp() && present().activity == activity; });
}

bool Driver::settle() {
    if (!eventually([&] { return caughtUp() && present().data; }))
        return false;
    if (auto* fullSpeed = window->findChild<QAction*>("Full Speed"); !fullSpeed->isChecked())
        fullSpeed->trigger();
    const bool finished = reaches(Activity::Finished);
    QTest::qWait(40); // for the diagnostics to notice
    return finished && eventually([&] {
               return map().scene().layout && window->diagnostics().idle() &&
                      std::ranges::all_of(window->findChildren<MapView*>(), &MapView::settled);
           });
}

QString Driver::error() const {
    return window->findChild<Banner*>()->message();
}

} // namespace driftmap
