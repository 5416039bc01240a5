// Seeded storms of random actions in the real window. They are meant for the sanitizers, and DRIFTMAP_STORMS sets
// how many there are.
#include "tests/support/driver.h"

using namespace driftmap;

namespace {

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
        else if (dice < 5 || !user().frame().data)
            user().drop(pick(files_));
        else if (dice < 7)
            dice == 5 ? void(user_.emplace()) : user().window->loader().cancel();
        else if (dice < 20)
            changeASetting();
        else if (dice < 65)
            chooseFromAMenu();
        else
            poke(*user().window);
        QTest::qWait(int(random_.below(12)));
    }

private:
    template <typename List>
    typename List::value_type pick(const List& list) {
        return list[random_.below(std::size(list))];
    }

    void changeASetting() {
        const Setting& setting = pick(settingsTable());
        const std::array<std::string_view, 5> numbers{"0.5", "2", "3", "20", "-1"};
        user().session().change(setting.name, setting.choices.empty() ? pick(numbers) : pick(setting.choices));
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
            return !widget->isVisible() || !widget->isEnabled() || widget->rect().isEmpty() ||
                   qobject_cast<QMenuBar*>(widget) || qobject_cast<QFileDialog*>(widget->window()) ||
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
        const QString path = qtText(scratchPath(std::to_string(random_.next()))) + '.' + files->defaultSuffix();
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
        Storm storm(std::uint64_t(seed), {table, saved, scratchFile("tiny.csv", "a,b\n1,2\n3,5\n4,4\n,9\n"),
                                          scratchFile("ties.csv", "source,target\na,b\nb,c\nc,a\nc,d\ne,f\n"),
                                          scratchFile("broken.csv", "a,b\n1,\"2\n")});
        for (int action = 0; action < 400; ++action)
            storm.act();

        Driver& user = storm.user();
        while (QWidget* dialog = QApplication::activeModalWidget())
            dialog->close();
        user.window->show();
        user.window->loader().open({table});
        QVERIFY(user.settle());
        QVERIFY(user.run().layout() == finishedRun(user.frame().data).layout());
    }
};

QTEST_MAIN(StormTest)
#include "storm_test.moc"
