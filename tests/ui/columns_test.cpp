// The Columns panel: what the map rests on, changed while it runs.
#include "tests/support/driver.h"
#include "ui/panels/columns_view.h"

#include <QClipboard>
#include <QGuiApplication>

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
        VERIFY_NEAR(model.row(label).share, 1.0 / 21, 1e-6);
        QVERIFY(user.run().layout() != before);

        const QRect slider = view.sliderRect(label);
        QTest::mousePress(view.viewport(), Qt::LeftButton, {}, slider.center());
        QTest::mouseMove(view.viewport(), QPoint(slider.right(), slider.center().y()));
        QTest::mouseRelease(view.viewport(), Qt::LeftButton, {}, QPoint(slider.right(), slider.center().y()));
        QVERIFY(user.settle());
        VERIFY_NEAR(model.row(label).share, 0.5, 1e-6);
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
        VERIFY_NEAR(model.row(model.index(3, 0, series)).share, 1.0 / 20, 1e-4);
    }
};

QTEST_MAIN(ColumnsTest)
#include "columns_test.moc"
