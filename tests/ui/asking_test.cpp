// The first screen, and questions asked by typing and by brushing.
#include "engine/map/exports/page.h"
#include "tests/support/driver.h"
#include "ui/map/hover_card.h"
#include "ui/panels/color_bar_view.h"
#include "ui/panels/columns_view.h"
#include "ui/panels/difference_row.h"

#include <fmt/format.h>

using namespace driftmap;

namespace {

/// Customer i has an income of 1000 (i % 100) and joined on day i, and every fourth with a high income responded.
std::string customersCsv(bool clearDates = true) {
    Random random(1);
    std::string csv = "income,visits,spend,region,joined,response\n";
    for (int i = 0; i < 800; ++i)
        csv += fmt::format("{},{:.2f},{:.2f},{},{},{}\n", 1000 * (i % 100), random.normal(), random.normal(),
                           std::array{"east", "north", "south"}[std::size_t(i % 3)],
                           clearDates ? isoDate(15'706 + i) : fmt::format("{:02}/{:02}/2020", i % 12 + 1, i % 5 + 1),
                           i % 100 >= 60 && i % 4 == 0 ? "yes" : "no");
    return csv;
}

bool selects(Driver& user, const std::function<bool(Index)>& wanted) {
    std::vector<Index> points = allIndices(user.present().data->points());
    std::erase_if(points, std::not_fn(wanted));
    return eventually([&] { return user.present().view.selection && user.present().view.selection->points == points; });
}

void dragAcross(QWidget& widget, const QRect& box, double from, double to) {
    const auto at = [&](double share) { return QPoint(box.left() + int(share * box.width()), box.center().y()); };
    QTest::mousePress(&widget, Qt::LeftButton, {}, at(from));
    QTest::mouseMove(&widget, at(to));
    QTest::mouseRelease(&widget, Qt::LeftButton, {}, at(to));
}

/// What can be clicked in the window, and all its words and numbers, the legend's classes aside.
struct Census {
    qsizetype controls = 0;
    QStringList texts{"early running as UMAP loss", "5 kernel units"}; // which are painted

    explicit Census(const QMainWindow& window) {
        for (const QAction* menu : window.menuBar()->actions())
            add(menu->text(), 1);
        for (const QWidget* widget : window.findChildren<QWidget*>())
            if (!widget->visibleRegion().isEmpty() && !qobject_cast<QComboBox*>(widget->parent()))
                count(widget);
    }
    qsizetype words() const { return texts.join(' ').count(QRegularExpression("(?<!\\S)\\S*\\w\\S*")); }

private:
    void add(const QString& text, int clickable) {
        texts << text;
        controls += clickable;
    }
    void count(const QWidget* widget) {
        if (const auto* row = qobject_cast<const DifferenceRow*>(widget))
            add(row->accessibleName() + ' ' + row->choice() + ' ' + row->owner(), 1);
        else if (const auto* list = qobject_cast<const QComboBox*>(widget))
            add(list->currentText(), 1);
        else if (const auto* tool = qobject_cast<const QToolButton*>(widget))
            add(tool->icon().isNull() || tool->toolButtonStyle() != Qt::ToolButtonIconOnly ? tool->text() : "",
                tool->popupMode() == QToolButton::MenuButtonPopup ? 2 : 1);
        else if (const auto* button = qobject_cast<const QAbstractButton*>(widget))
            add(button->text(), 1);
        else if (const auto* box = qobject_cast<const QLineEdit*>(widget))
            add(box->placeholderText(), 1);
        else if (const auto* label = qobject_cast<const QLabel*>(widget))
            add(label->text(), 0);
        else if (qobject_cast<const QAbstractSlider*>(widget) || qobject_cast<const MapView*>(widget))
            add({}, 1);
        else if (const auto* tabs = qobject_cast<const QTabBar*>(widget))
            for (int tab = 0; tab < tabs->count(); ++tab)
                add(tabs->tabText(tab), 1);
    }
};

} // namespace

class AskingTest : public QObject {
    Q_OBJECT
    std::string customers_ = scratchFile("customers.csv", customersCsv());

private slots:
    void theFirstScreenIsCalm() {
        for (const bool ofExample : {true, false}) {
            Driver user;
            user.window->resize(1366, 768);
            ofExample ? user.click("Digits") : user.drop(customers_);
            QVERIFY(user.reaches(Activity::Running) && user.settle());
            QVERIFY(eventually(
                [&] { return user.present().findings.grouping && !user.window->appearance().finder().job().busy(); }));
            QTest::qWait(50);
            const Census census(*user.window);
            QVERIFY2(census.controls > 40 && census.controls <= 60, qPrintable(QString::number(census.controls)));
            QVERIFY2(census.words() <= 120,
                     qPrintable(QString("%1: %2").arg(census.words()).arg(census.texts.join(' '))));
            QCOMPARE_GE(user.map().width() * user.map().height(), 0.55 * 1366 * 768);
        }
    }

    void panelsOpenWhenTheyHaveSomethingToSay() {
        Driver user;
        QVERIFY(user.open(customers_) && user.settle());
        QVERIFY(!user.shows("Gradient heatmap") && !user.shows("Rows"));
        const int width = user.map().width();
        user.trigger("Force Field");
        QVERIFY(eventually([&] { return user.shows("Gradient heatmap") && user.map().width() < width; }));
        user.trigger("Force Field");
        QVERIFY(eventually([&] { return !user.shows("Gradient heatmap") && user.map().width() == width; }));
        user.type("Search", "north");
        QVERIFY(eventually([&] { return user.shows("Rows"); }));
        user.press("Esc");
        QVERIFY(eventually([&] { return !user.shows("Rows") && user.find<QLineEdit>("Search").text().isEmpty(); }));

        user.press("C");
        QVERIFY(user.settle() && user.shows("Dial") && user.shows("Legend"));
        QVERIFY(QRegularExpression("^Recall [0-9.]+% · Global [-0-9.]+$")
                    .match(user.map().scene().caption.details)
                    .hasMatch());
        VERIFY_CONTAINS(user.find<QLabel>("What the scores mean").text(), "Global: The rank");
    }

    void brushesCombineAndShowAsWords() {
        Driver user;
        user.window->resize(1366, 900);
        QVERIFY(user.open(customers_) && user.settle());
        user.press("Ctrl+5");
        auto& view = user.find<ColumnsView>("Columns");
        const auto brush = [&](int row, double from, double to) {
            const QModelIndex index = view.model()->index(row, 0);
            view.scrollTo(index);
            QVERIFY(eventually([&] { return user.window->histograms().of(index.data().toString().toStdString()); }));
            dragAcross(*view.viewport(), view.histogramRect(index), from, to);
            QVERIFY(eventually([&] { return !user.window->asking().busy(); }));
        };
        const auto query = [&] { return user.find<QLineEdit>("Search").text(); };
        brush(0, 0.62, 1.2);
        QCOMPARE(query(), "income >= 60000");
        QVERIFY(eventually([&] {
            return user.find<QLabel>("Answer to the query").text().endsWith("response = yes: 25% inside, 0% outside");
        }));
        brush(3, 0.5, 0.5);
        brush(4, 0, 11.5 / 27);
        QCOMPARE(query(), "income >= 60000 and region = north and joined < 2014-01-01");
        QVERIFY(selects(user, [](Index i) { return i % 100 >= 60 && i % 3 == 1 && i < 365; }));
        QCOMPARE_GT(pixelsNear(view.grab().toImage(), selectedColor), 200);
        brush(3, 0.5, 0.5);
        QCOMPARE(query(), "income >= 60000 and joined < 2014-01-01");

        user.choose("Color by", "income");
        QVERIFY(eventually([&] { return user.shows("Color bar") && user.only<ColorBarView>().isReady(); }));
        dragAcross(user.find("Color bar"), user.find("Color bar").rect(), 0.17, -0.2);
        QVERIFY(selects(user, [](Index i) { return i % 100 < 20 && i < 365; }));

        user.type("Search", "income > lots");
        QVERIFY(eventually([&] { return user.find<QLabel>("Answer to the query").text().contains("»lots«"); }));
        user.type("Search", "misplaced >= 0 and joined by year = 2015");
        QVERIFY(selects(user, [](Index i) { return i >= 730; }));
        user.press("B");
        user.drag({{0, 0}, {user.map().width(), user.map().height()}});
        QVERIFY(eventually([&] { return query().isEmpty(); }));
    }

    void theTableHasAllColumnsAndSorts() {
        Driver user;
        QVERIFY(user.open(customers_) && user.settle());
        user.choose("Color by", "spend");
        user.press("Ctrl+3");
        QVERIFY(eventually([&] { return user.cells("spend").size() == 800; }));
        QCOMPARE((QStringList{user.cells("income")[7], user.cells("joined")[7]}), (QStringList{"7000", "2013-01-08"}));
        user.type("Search", "income < 3000");
        QHeaderView& header = *user.find<QTableView>("Rows").horizontalHeader();
        QVERIFY(eventually([&] { return user.map().scene().coloring->scale && user.cells("income").size() == 24; }));
        for (const char* first : {"0", "2000"}) {
            QTest::mouseClick(header.viewport(), Qt::LeftButton, {}, {header.sectionViewportPosition(2) + 10, 5});
            QVERIFY(eventually([&] { return user.cells("income").mid(0, 8) == QStringList(8, first); }));
        }
        user.window->appearance().hover(5);
        const auto saysSpend = [&](const QLabel* label) {
            return label->text().startsWith("spend: " + qtText(user.present().data->table->valueText(5, 2)) + '\n');
        };
        QVERIFY(std::ranges::any_of(user.only<HoverCard>().findChildren<QLabel*>(), saysSpend));
    }

    void hiddenPointsStayOutOfThePageAndAreSaved() {
        Driver user;
        QVERIFY(user.open(customers_) && user.settle());
        user.type("Search", "income >= 10000");
        QVERIFY(selects(user, [](Index i) { return i % 100 >= 10; }));
        user.trigger("Hide These");
        QVERIFY(user.settle() && user.map().scene().shows(9) && !user.map().scene().shows(10));
        QCOMPARE(reopened(user.present()).view.hiddenPoints->points.size(), 720U);
        QCOMPARE_LT(Page(user.present()).html({}).size() + 7000,
                    Page(mapOf(user.present().data, user.run())).html({}).size());
        user.click("Show Hidden Points");
        QVERIFY(user.settle() && user.map().scene().shows(10));
    }

    void unclearDatesAreAskedAbout() {
        Driver user;
        QVERIFY(user.open(scratchFile("unclear.csv", customersCsv(false))) && user.settle());
        const Layout before = user.run().layout();
        user.click("March 4");
        QVERIFY(user.settle() && user.run().layout() == before && !user.shows("March 4"));
        user.type("Search", "joined = 2020-12");
        QVERIFY(selects(user, [](Index i) { return i % 12 == 11; }));
        QVERIFY(reopened(user.present()).data->options.dates == DateOrder::MonthFirst);
    }

    void wrongLabelsComeFirstAndOneKeyMendsEach() {
        QStringList lines = qtText(blobsCsv(300, 5, 3)).split('\n');
        for (const int row : {30, 150})
            lines[row + 1].replace("blob 0", "blob 2");
        const std::string path = scratchFile("planted.csv", lines.join('\n').toStdString());
        Driver user;
        QVERIFY(user.open(path) && user.settle());
        user.choose("Color by", "Doubt");
        QVERIFY(eventually([&] { return user.shows("Rows") && user.cells("doubt").value(1).toDouble() > 0.9; }));
        QCOMPARE(user.cells("likely").mid(0, 2), QStringList(2, "blob 0"));
        user.press("Y");
        QVERIFY(eventually([&] { return user.cells("my_label").value(0) == "blob 0"; }) && user.settle());
        user.press("Y");
        QCOMPARE(user.present().labels->nameOfRow(30) + user.present().labels->nameOfRow(150), "blob 0blob 0");
        QCOMPARE(std::ranges::count(user.present().labels->of, Labeling::none), 298);
        user.press("Ctrl+Shift+E");
        const QStringList mended = qtText(user.exportTo("mended.csv")).split('\n');
        QVERIFY(mended[0].endsWith(",corrected_kind,my_label"));
        QVERIFY(mended[31].endsWith(",blob 0,blob 0") && mended[4].endsWith(",blob 0,"));
        user.press("Ctrl+Z");
        user.press("Ctrl+Z");
        QVERIFY(user.settle());
        user.press("Ctrl+Shift+E");
        const QString exported = qtText(user.exportTo("doubt.csv"));
        QVERIFY(exported.startsWith("id,x,y,kind,doubt,likely_kind\n"));
        QCOMPARE(runProgram({"embed", path, "-o", "-", "--doubt"}).output, exported);
        VERIFY_CONTAINS(runProgram({"embed", path, "-o", "-", "--where", "knd = 1"}).errors, "»knd«");
    }
};

QTEST_MAIN(AskingTest)
#include "asking_test.moc"
