// Seeded storms of random actions in the real window. They are meant for the sanitizers, and DRIFTMAP_STORMS sets
// how many there are.
#include "tests/support/driver.h"

using namespace driftmap;

namespace {

/// Without an ending. A file dialog would stop the storm to ask about replacing a file.
std::string unusedPath() {
    static int used = 0;
    return scratchPath(std::to_string(++used));
}

class Storm {
public:
    Storm(std::uint64_t seed, std::vector<std::string> files) : random_(seed), files_(std::move(files)) {}

    Driver& user() { return user_.value(); }

    void act() {
        if (!user().window->isVisible())
            user_.emplace();
        const Index dice = random_.below(100);
        if (auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget()))
            dice < 50 ? poke(*dialog) : answer(*dialog);
        else if (dice < 5 || !user().present().data)
            user().drop(pick(files_));
        else if (dice < 7)
            dice == 5 ? void(user_.emplace()) : user().window->loader().cancel();
        else if (dice < 20)
            changeASetting();
        else if (dice < 23)
            pin();
        else if (dice < 27)
            drillDown();
        else if (dice < 29)
            user().window->loader().widen();
        else if (dice < 31)
            saveAndReopen();
        else if (dice < 65)
            chooseFromAMenu();
        else
            poke(*user().window);
        QTest::qWait(int(random_.below(12)));
    }

    /// Pins, drills down, saves, reopens and goes back, which chance alone would seldom string together.
    void workThrough(const std::string& cells) {
        QVERIFY(user().open(cells));
        user().session().change("dimensions", pick(std::array{"2", "3"}));
        QVERIFY(user().settle());
        user().trigger("X_umap");
        const std::size_t points = user().present().data->points();
        user().window->loader().narrow(allIndices(points - 2));
        QVERIFY(eventually([&] { return user().present().data->points() < points && user().present().run; }));
        saveAndReopen();
        QVERIFY(eventually([&] { return user().caughtUp() && user().present().run; }));
        user().trigger("Back to the Wider Map");
        QVERIFY(user().settle() && user().session().snapshot(Side::Pin));
        QCOMPARE(user().present().data->points(), points);
    }

private:
    template <typename List>
    typename List::value_type pick(const List& list) {
        return list[random_.below(std::size(list))];
    }

    void changeASetting() {
        const Setting& setting = pick(settingsTable());
        const std::array<std::string_view, 5> numbers{"0.5", "2", "3", "20", "-1"};
        if (setting.list)
            return user().session().change(setting.name, std::string(pick(std::array{"v1=", "kind=", "none="})) +
                                                             std::string(pick(numbers)));
        user().session().change(setting.name, setting.choices.empty() ? pick(numbers) : pick(setting.choices));
    }

    void pin() {
        auto* action = user().window->findChild<QAction*>(pick(std::array{"Pin", "X_umap"}));
        if (action && user().present().run)
            action->trigger();
    }

    void drillDown() {
        const std::size_t points = user().present().data->points();
        user().window->loader().narrow(random_.sample(points, 1 + random_.below(points)));
    }

    /// Whatever state the document is in, all that is saved of it must be read again.
    void saveAndReopen() {
        auto* saveAs = user().window->findChild<QAction*>("Save Map As");
        if (!saveAs->isEnabled())
            return;
        const std::size_t wider = user().session().map()->depth();
        const std::string path = unusedPath() + ".driftmap";
        saveAs->trigger();
        user().answerFileDialog(path);
        QVERIFY2(eventually([&] { return QFile::exists(qtText(path)); }), qPrintable(user().error()));
        const Map map = readSavedMap(path);
        QCOMPARE(textOf(map.leftOut), "");
        QCOMPARE(map.depth(), wider);
        files_.push_back(path);
        user().drop(path);
    }

    void chooseFromAMenu() {
        for (QList<QAction*> actions = user().window->menuBar()->actions(); !actions.isEmpty();) {
            QAction* action = pick(actions);
            if (!action->isEnabled())
                return;
            if (!action->menu())
                return action->trigger();
            actions = action->menu()->actions();
        }
    }

    /// Clicks, drags or types on any control, except those that open a menu and wait for it.
    void poke(QWidget& within) {
        QList<QWidget*> widgets = within.findChildren<QWidget*>();
        widgets.removeIf([](QWidget* widget) {
            const auto* button = qobject_cast<QToolButton*>(widget);
            const auto* pushButton = qobject_cast<QPushButton*>(widget);
            return !widget->isVisible() || !widget->isEnabled() || widget->rect().isEmpty() ||
                   qobject_cast<QMenuBar*>(widget) || qobject_cast<QFileDialog*>(widget->window()) ||
                   (pushButton && pushButton->menu()) ||
                   (button && (button->menu() || (button->defaultAction() && button->defaultAction()->menu())));
        });
        if (widgets.isEmpty())
            return;
        const QPointer widget = pick(widgets);
        const auto anywhere = [&] {
            return QPoint(int(random_.below(widget->width())), int(random_.below(widget->height())));
        };
        if (qobject_cast<QComboBox*>(widget) || qobject_cast<QLineEdit*>(widget))
            return QTest::keyClick(widget, pick(std::array{Qt::Key_Up, Qt::Key_Down, Qt::Key_1, Qt::Key_Backspace}));
        const QPoint from = anywhere();
        const QPoint to = random_.below(2) == 0 ? from : anywhere();
        QTest::mousePress(widget, Qt::LeftButton, {}, from);
        if (widget)
            QTest::mouseMove(widget, to);
        if (widget)
            QTest::mouseRelease(widget, Qt::LeftButton, {}, to);
    }

    void answer(QDialog& dialog) {
        const auto* files = qobject_cast<QFileDialog*>(&dialog);
        if (random_.below(4) == 0 || (files && files->fileMode() == QFileDialog::Directory))
            return dialog.reject();
        if (!files)
            return dialog.accept();
        if (files->acceptMode() == QFileDialog::AcceptOpen)
            return user().answerFileDialog(pick(files_));
        const QString path = qtText(unusedPath()) + '.' + files->defaultSuffix();
        user().answerFileDialog(path.toStdString());
    }

    Random random_;
    std::vector<std::string> files_;
    std::optional<Driver> user_{std::in_place};
};

} // namespace

class StormTest : public QObject {
    Q_OBJECT
private slots:
    void theWindowStillWorksAfterwards_data() {
        QTest::addColumn<int>("seed");
        for (int seed = 0; seed < std::max(2, qEnvironmentVariableIntValue("DRIFTMAP_STORMS")); ++seed)
            QTest::addRow("%d", seed) << seed;
    }

    void theWindowStillWorksAfterwards() {
        QFETCH(int, seed);
        const std::string table = scratchFile("table.csv", blobsCsv(90, 5, 3));
        const std::string kept = qgetenv("DRIFTMAP_TESTS").toStdString() + "/saved/";
        const std::string saved = scratchFile("version1.driftmap", contentsOf(kept + "version1.driftmap"));
        scratchFile("version1.csv", contentsOf(kept + "version1.csv"));
        const std::string cells = scratchFile("lzf.h5ad", contentsOf(samplePath("lzf.h5ad")));
        Storm storm(std::uint64_t(seed), {table, saved, cells, scratchFile("tiny.csv", "a,b\n1,2\n3,5\n4,4\n,9\n"),
                                          scratchFile("ties.csv", "source,target\na,b\nb,c\nc,a\nc,d\ne,f\n"),
                                          scratchFile("broken.csv", "a,b\n1,\"2\n")});
        storm.workThrough(cells);
        for (int action = 0; action < 400; ++action)
            storm.act();

        Driver& user = storm.user();
        while (QWidget* dialog = QApplication::activeModalWidget())
            dialog->close();
        user.window->show();
        user.window->loader().open({table});
        if (auto* question = qobject_cast<QMessageBox*>(QApplication::activeModalWidget()))
            question->button(QMessageBox::Discard)->click();
        QVERIFY(user.settle());
        QVERIFY(user.run().layout() == finishedRun(user.present().data).layout());
    }
};

QTEST_MAIN(StormTest)
#include "storm_test.moc"
