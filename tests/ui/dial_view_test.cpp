#include "tests/support/driver.h"
#include "ui/draw/curves.h"
#include "ui/draw/scale_bar.h"
#include "ui/panels/ablation_dialog.h"

using namespace driftmap;

class DialViewTest : public QObject {
    Q_OBJECT
    std::string small_ = scratchFile("small.csv", blobsCsv(200, 5, 3));

private slots:
    void aDragIsOneStepOneMarkAndOneCommand() {
        Driver user;
        QVERIFY(user.open(small_) && user.settle());
        const Layout before = user.run().layout();
        QWidget& dial = user.find("Dial");
        const auto at = [&](double share) { return QPoint(int(share * dial.width()), 10); };
        QTest::mousePress(&dial, Qt::LeftButton, {}, at(0.1));
        for (const double share : {0.2, 0.4, 0.7, 0.5}) {
            const int epoch = user.run().epoch();
            QMouseEvent move(QEvent::MouseMove, at(share), QPointF(), Qt::NoButton, Qt::LeftButton, {});
            QApplication::sendEvent(&dial, &move);
            QVERIFY(eventually([&] { return user.caughtUp() && user.run().epoch() > epoch; }));
        }
        QTest::mouseRelease(&dial, Qt::LeftButton, {}, at(0.5));
        QVERIFY(user.settle());
        QCOMPARE(user.run().settings().normalize, 0.5);
        QVERIFY(user.run().log().size() >= 4 && changeMarks(user.run().log()).size() == 1);

        std::vector<std::string> command{"embed", small_, "-o", "-"};
        for (const Change& change : user.run().log())
            command.insert(command.end(), {"--at", PlannedChange{change.epoch, change.name, change.value}.text()});
        user.press("Ctrl+Shift+E");
        QCOMPARE(qtText(user.exportTo("dragged.csv")), runProgram(command).output);

        user.press("Ctrl+Z");
        QVERIFY(user.settle() && user.run().layout() == before);
        QCOMPARE(user.find<QAbstractSlider>("Dial").value(), 0);
    }

    void nFlipsToTheFartherEnd() {
        Driver user;
        QVERIFY(user.open(small_));
        for (const auto& [from, to] : {std::pair{"0.2", 1.0}, {"0.8", 0.0}}) {
            user.session().change("normalize", from);
            user.press("N");
            QCOMPARE(user.session().settings().normalize, to);
        }
    }

    void alongTheDialGivesAFigureAFilmAndAPosition() {
        Driver user;
        QVERIFY(user.open(small_) && user.settle());
        user.trigger("Along the Dial");
        QVERIFY(eventually([&] { return user.find<QToolButton>("t-SNE").isEnabled(); }));
        user.click("Export Picture…");
        const QImage row = QImage::fromData(QByteArray::fromStdString(user.exportPicture("row.png")));
        QCOMPARE_GT(row.width(), 3 * row.height());
        user.click("Export Animation…");
        user.choose("Unit", "pixels");
        user.type("Width", "200");
        user.type("Height", "150");
        QVERIFY(user.exportPicture("dial.gif").starts_with("GIF89a"));
        user.click("75% t-SNE");
        QVERIFY(user.settle() && user.run().settings().normalize == 0.75 && user.run().log().size() == 1);
    }

    void theScaleBarIsRoundAndCanBeHidden() {
        QCOMPARE((std::array{roundLength(0.19), roundLength(4.9), roundLength(70)}), (std::array{0.1, 2.0, 50.0}));
        Driver user;
        QVERIFY(user.open(small_) && user.settle());
        const auto corner = [&] {
            const Scene scene = user.map().scene();
            return renderPicture({{600, 400}, 1, {}, [&](const Canvas& canvas) { paintScene(canvas, scene); }})
                .copy(0, 370, 150, 30);
        };
        const QImage shown = corner();
        user.trigger("Scale bar");
        QVERIFY(corner() != shown);
    }
};

QTEST_MAIN(DialViewTest)
#include "dial_view_test.moc"
