#include "tests/support/driver.h"
#include "tests/support/fixtures.h"
#include "ui/draw/added.h"
#include "ui/map/hover_card.h"

#include <QLabel>
#include <QTest>

using namespace driftmap;

namespace {

QString cardText(Driver& driver) {
    QString text;
    for (const QLabel* label : driver.window->findChild<HoverCard*>()->findChildren<QLabel*>())
        text += label->isVisible() ? label->text() + '\n' : "";
    return text;
}

} // namespace

class FindingsTest : public QObject {
    Q_OBJECT

private slots:
    void addedRowsAreMarkedFollowAFlipAndAreSaved() {
        Driver driver;
        QVERIFY(driver.open(scratchFile("known.csv", blobsCsv(150, 4, 3))) && driver.settle());
        const auto added = [&] { return driver.map().scene().look.added; };
        driver.trigger("Add Rows");
        driver.answerFileDialog(scratchFile("lacking.csv", "v1,v2\n1,2\n"));
        QVERIFY(eventually([&] { return driver.error().contains("lacks 2 columns"); }));
        driver.trigger("Add Rows");
        driver.answerFileDialog(scratchFile("new.csv", blobsCsv(160, 4, 3)));
        QVERIFY(eventually([&] { return added() && driver.map().settled(); }));

        const Scene& scene = driver.map().scene();
        QTest::mouseMove(
            &driver.map(),
            Projection(scene.camera, driver.map().size()).point(added()->at(157, *scene.layout)).toPoint());
        QVERIFY(eventually([&] { return cardText(driver).contains("100% of its neighbors are blob 1"); }));

        const auto before = added();
        driver.press("N");
        QVERIFY(driver.settle());
        QVERIFY(eventually(
            [&] { return added() != before && added()->rows.placement.layout.at(0) == driver.run().layout().at(0); }));
        driver.trigger("Added Rows");
        VERIFY_CONTAINS(qtText(driver.exportTo("added.csv")), "predicted_kind");

        driver.trigger("Save Map");
        driver.exportTo("added.driftmap");
        Driver later;
        QVERIFY(later.open(scratchPath("added.driftmap")));
        QVERIFY(eventually([&] { return later.map().scene().look.added != nullptr; }));
    }
};

QTEST_MAIN(FindingsTest)
#include "findings_test.moc"
