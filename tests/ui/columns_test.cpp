// The Columns panel: what the map rests on, changed while it runs.
#include "tests/support/driver.h"
#include "ui/panels/columns_view.h"

#include <QClipboard>
#include <QGuiApplication>

#include <QLabel>
#include <fmt/format.h>

using namespace driftmap;

class ColumnsTest : public QObject {
    Q_OBJECT

private slots:
    void columnsAreSwitches() {
        Driver user;
        QVERIFY(user.open(scratchFile("columns.csv", blobsCsv(150, 20, 3))));
        QVERIFY(user.settle());
        user.press("Ctrl+5");
        auto& view = user.find<ColumnsView>("Columns");
        const auto& model = *static_cast<ColumnsModel*>(view.model());
        QCOMPARE(model.rowCount(), 2);
        const QModelIndex series = model.index(0, 0);
        const QModelIndex label = model.index(1, 0);
        QCOMPARE(model.rowCount(series), 20);
        QVERIFY(model.row(label).colorsMap && model.row(label).weight == 0);
        const Layout before = user.run().layout();

        QTest::mouseClick(view.viewport(), Qt::LeftButton, {}, view.checkRect(label).center());
        QVERIFY(user.settle());
        VERIFY_NEAR(model.row(label).share, user.run().data().shares.back(), 1e-9);
        VERIFY_NEAR(model.row(label).share, 1.0 / 21, 0.015); // as it would be in the mean pair
        QVERIFY(user.run().layout() != before);

        const QRect slider = view.sliderRect(label);
        QTest::mousePress(view.viewport(), Qt::LeftButton, {}, slider.center());
        QTest::mouseMove(view.viewport(), QPoint(slider.right(), slider.center().y()));
        QTest::mouseRelease(view.viewport(), Qt::LeftButton, {}, QPoint(slider.right(), slider.center().y()));
        QVERIFY(user.settle());
        VERIFY_NEAR(model.row(label).share, 1.0 / 3, 0.05); // half in the pairs that differ, and none in the others
        user.trigger("Copy as Command");
        VERIFY_CONTAINS(QGuiApplication::clipboard()->text(), ":column-weight=kind=20");

        user.press("Ctrl+Z");
        user.press("Ctrl+Z");
        QVERIFY(user.settle());
        QVERIFY(user.run().layout() == before && model.row(label).weight == 0);

        // The last column cannot go, and the panel springs back.
        QTest::mouseClick(view.viewport(), Qt::LeftButton, {}, view.checkRect(series).center());
        QVERIFY(eventually([&] { return user.error().contains("At least one") && model.row(series).weight == 1; }));

        user.choose("Scaling", "standard");
        QVERIFY(user.settle());
        VERIFY_NEAR(model.row(model.index(3, 0, series)).share, 1.0 / 20, 0.015);
    }

    void anIslandIsNamedAndOneClickTakesItsColumnOut() {
        Random random(1);
        std::string csv = "width,depth,flow,altitude\n";
        for (int i = 0; i < 300; ++i)
            csv += fmt::format("{:.3f},{:.3f},{:.3f},{:.1f}\n", random.normal(), random.normal(),
                               i % 30 == 1 ? -999 : random.normal(), (i % 3 == 0 ? 2000 : 500) + 30 * random.normal());
        Driver user;
        QVERIFY(user.open(scratchFile("heights.csv", csv)) && user.settle());
        const auto line = [&] { return user.find<QLabel>("Separate groups").toolTip(); };
        QVERIFY(eventually([&] { return line().contains("on altitude alone"); }));
        user.click("Take It Out");
        QVERIFY(user.settle() && eventually([&] { return line().contains("One connected cloud"); }));
        QCOMPARE(user.run().settings().get("column-weight"), "altitude=0");

        user.press("Ctrl+5");
        auto& view = user.find<ColumnsView>("Columns");
        const auto& model = *static_cast<ColumnsModel*>(view.model());
        const QModelIndex flow = model.index(2, 0);
        VERIFY_CONTAINS(model.row(flow).treatment, "-999 is a gap");
        QTest::mouseClick(view.viewport(), Qt::LeftButton, {}, QPoint(90, view.sliderRect(flow).center().y()));
        user.trigger("Linear, With All Its Steps");
        QVERIFY(user.settle());
        QCOMPARE(model.row(flow).treatment, "linear");
    }
};

QTEST_MAIN(ColumnsTest)
#include "columns_test.moc"
