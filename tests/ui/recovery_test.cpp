#include "engine/formats/stream/output_file.h"
#include "tests/support/driver.h"
#include "tests/support/fixtures.h"

#include <QAbstractButton>
#include <QDir>
#include <QMessageBox>
#include <QProcess>
#include <QStandardPaths>
#include <QTest>
#include <csignal>
#include <sys/resource.h>

using namespace driftmap;

namespace {

QFileInfoList recoveryCopies() {
    return QDir(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery")
        .entryInfoList({"*.driftmap"});
}

void answerOffer(Driver& driver, QMessageBox::StandardButton button) {
    QVERIFY(eventually([&] { return driver.window->findChild<QMessageBox*>() != nullptr; }));
    driver.only<QMessageBox>().button(button)->click();
}

void labelFirstRow(Driver& driver, const char* name) {
    driver.relabel([name](Labeling& labels) { labels.assign(std::vector<Index>{0}, {name}); });
}

std::string copiedLabel() {
    return recoveryCopies().isEmpty() ? ""
                                      : readSavedMap(recoveryCopies()[0].filePath().toStdString()).labels->nameOfRow(0);
}

} // namespace

class RecoveryTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() {
        QCoreApplication::setApplicationName("Driftmap"); // to share the real program's folder
        const Driver setsTheFolders;
    }

    void aKilledRunIsOfferedAndGoesOn() {
        QDir().mkpath(qtText(scratchPath("killed/Driftmap")));
        scratchFile("killed/Driftmap/Driftmap.conf", "[General]\nask-after-seconds=0\nrecovery-seconds=0\n");
        QProcess program;
        program.setEnvironment(QProcess::systemEnvironment() << qtText("XDG_CONFIG_HOME=" + scratchPath("killed")));
        program.start(qEnvironmentVariable("DRIFTMAP"),
                      {qtText(scratchFile("long.csv", blobsCsv(300, 4, 3))), "--epochs", "100000"});
        QVERIFY(eventually([] { return !recoveryCopies().isEmpty(); }));
        {
            const Driver meanwhile;
            QTest::qWait(700);
            QVERIFY(!meanwhile.window->findChild<QMessageBox*>());
        }
        program.kill();
        QVERIFY(program.waitForFinished());
        {
            Driver undecided;
            answerOffer(undecided, QMessageBox::Cancel);
        }
        Driver driver;
        answerOffer(driver, QMessageBox::Open);
        QVERIFY(eventually([&] { return driver.present().run && driver.run().epoch() > 0; }));
        QCOMPARE(driver.run().settings().epochs, 100000);
        QCOMPARE(recoveryCopies().size(), 1);
        driver.trigger("Save Map");
        driver.exportTo("recovered.driftmap");
        QVERIFY(eventually([] { return recoveryCopies().isEmpty(); }));
    }

    void theCopyOfASelectionHasTheWiderMap() {
        Layout whole;
        std::string path;
        std::string bytes;
        {
            Driver first;
            QSettings().setValue("ask-after-seconds", 0);
            QVERIFY(first.open(scratchFile("wide.csv", blobsCsv(300, 4, 3))) && first.settle());
            whole = first.run().layout();
            first.window->loader().narrow(allIndices(60));
            QVERIFY(first.settle() && eventually([&] {
                        path = recoveryCopies().value(0).filePath().toStdString();
                        return !path.empty() && readSavedMap(path).data->points() == 60;
                    }));
            bytes = contentsOf(path);
        }
        writeFile(path, bytes); // as a crash would have left it
        Driver driver;
        answerOffer(driver, QMessageBox::Open);
        QVERIFY(eventually([&] { return driver.present().run.has_value(); }));
        QCOMPARE(driver.session().map()->depth(), 1U);
        driver.trigger("Back to the Wider Map");
        QVERIFY(driver.settle() && driver.run().layout() == whole);
        QVERIFY(!driver.window->close());
    }

    void labelsAreCopiedAndAFullDiskKeepsTheLastCopy() {
        auto first = std::make_unique<Driver>();
        QVERIFY(first->open(scratchFile("named.csv", blobsCsv(300, 4, 3))) && first->settle());
        labelFirstRow(*first, "kept");
        QVERIFY(eventually([] { return copiedLabel() == "kept"; }));
        QVERIFY(!(recoveryCopies()[0].permissions() & (QFile::ReadGroup | QFile::ReadOther)));

        rlimit limit{};
        getrlimit(RLIMIT_FSIZE, &limit);
        const rlimit full{2000, limit.rlim_max};
        std::signal(SIGXFSZ, SIG_IGN);
        setrlimit(RLIMIT_FSIZE, &full);
        labelFirstRow(*first, "too late");
        const bool warned = eventually([&] { return first->error().contains("is out of date"); });
        setrlimit(RLIMIT_FSIZE, &limit);
        QVERIFY(warned);
        QCOMPARE(copiedLabel(), "kept");

        const QString path = recoveryCopies()[0].filePath();
        const std::string bytes = contentsOf(path.toStdString());
        first.reset();
        QVERIFY(recoveryCopies().isEmpty());
        QFile left(path); // as a crash would have left it
        QVERIFY(left.open(QIODevice::WriteOnly) && left.write(bytes.data(), qint64(bytes.size())) > 0 && left.flush());
        Driver driver;
        answerOffer(driver, QMessageBox::Open);
        QVERIFY(eventually([&] { return driver.present().run.has_value(); }));
        QCOMPARE(driver.window->appearance().annotations().labels->nameOfRow(0), "kept");
        QVERIFY(!driver.window->close());
    }
};

QTEST_MAIN(RecoveryTest)
#include "recovery_test.moc"
