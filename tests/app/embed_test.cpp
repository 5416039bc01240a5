#include "tests/support/driver.h"

using namespace driftmap;

class EmbedTest : public QObject {
    Q_OBJECT
    std::string input_ = scratchFile("blobs.csv", blobsCsv(120, 4, 3));
    std::string output_ = scratchPath("out.csv");

private slots:
    void init() { QFile::remove(qtText(output_)); }

    void aRuinedMapHasItsNoteAlsoOnceSaved() {
        const std::string saved = scratchPath("ruined.driftmap");
        const QString note = "--repulsion-weight auto undoes the change";
        VERIFY_CONTAINS(runProgram({"embed", input_, "--at", "end:repulsion-weight=0.000001", "--save", saved}).errors,
                        note);
        VERIFY_CONTAINS(runProgram({"embed", saved, "-o", output_}).errors, note);
        VERIFY_CONTAINS(runProgram({"embed", saved, "--continue", "-o", output_}).errors, note);
    }

    void writesCoordinatesPictureAndReport() {
        const Outcome outcome =
            runProgram({"embed", input_, "-o", output_, "--image", scratchPath("out.png"), "--image-size", "640x480",
                        "--report", scratchPath("out.json"), "--at", "9:normalize=on", "--ignore", "v1,v2",
                        "--dimensions", "3", "--epochs", "30"});
        QVERIFY2(outcome.status == 0, qPrintable(outcome.errors));
        QVERIFY(outcome.output.isEmpty());
        const QStringList lines = qtText(contentsOf(output_)).split('\n', Qt::SkipEmptyParts);
        QCOMPARE(lines.size(), 121);
        QCOMPARE(lines[0], "id,x,y,z,v1,v2,kind");
        QVERIFY(lines[120].startsWith("120,") && lines[120].endsWith(",blob 2"));
        QCOMPARE(QImage(qtText(scratchPath("out.png"))).size(), QSize(640, 480));
        const QJsonDocument report = QJsonDocument::fromJson(contentsOf(scratchPath("out.json")).c_str());
        QCOMPARE(report["rows"].toInt(), 120);
        QCOMPARE(report["features"].toInt(), 2);
        QCOMPARE(report["settings"]["normalize"].toString(), "off");
        QCOMPARE(report["changes"][0]["epoch"].toInt(), 9);
        QVERIFY(report["seconds"]["neighbors"].isDouble());
    }

    void badInput_data() {
        QTest::addColumn<QByteArray>("contents");
        QTest::addColumn<QString>("message");
        QTest::newRow("empty") << QByteArray() << "is empty";
        QTest::newRow("binary") << QByteArray("\x7F\x45LF\2\1\1\0\0\0\0\0\0\0\3\0", 16) << "binary";
        QTest::newRow("ragged") << QByteArray("a,b,c\n1,2,3\n4,5\n6,7,8\n") << "line 3";
        QTest::newRow("no numbers") << QByteArray("a,b\nx,y\nz,w\n") << "no column to measure";
        QTest::newRow("open quote") << QByteArray("a,b\n1,\"x\n2,y\n") << "line 2";
        QTest::newRow("header only") << QByteArray("a,b\n") << "0 rows";
    }

    void badInput() {
        QFETCH(const QByteArray, contents);
        QFETCH(const QString, message);
        const Outcome outcome = runProgram({"embed", scratchFile("bad.csv", contents.toStdString()), "-o", output_});
        QCOMPARE(outcome.status, 1);
        QCOMPARE(outcome.errors.count('\n'), 1);
        VERIFY_CONTAINS(outcome.errors, "bad.csv");
        VERIFY_CONTAINS(outcome.errors, message);
        QVERIFY(!QFile::exists(qtText(output_)));
    }

    void badPathsLeaveNothingBehind() {
        const std::string before = contentsOf(input_);
        QCOMPARE(runProgram({"embed", scratchPath("absent.csv"), "-o", output_}).status, 1);
        QCOMPARE(runProgram({"embed", input_, "-o", output_, "--report", scratchPath("absent/r.json")}).status, 1);
        QCOMPARE(runProgram({"embed", input_, "-o", output_, "--report", "/dev/full"}).status, 1);
        QCOMPARE(runProgram({"embed", input_, "-o", input_}).status, 1);
        QVERIFY(!QFile::exists(qtText(output_)));
        QCOMPARE(contentsOf(input_), before);
    }

    void badUsageExitsWithTwo() {
        for (const std::string option : {"--normalize=maybe", "--at=soon:normalize=on", "--at=5:seed=2", "--frobnicate",
                                         "--dimensions=101", "--threads=0", "--image=a.bmp", "--scale=big"})
            QVERIFY2(runProgram({"embed", input_, "-o", output_, option}).status == 2, option.c_str());
        QCOMPARE(runProgram({"embed", input_}).status, 2);
        QCOMPARE(runProgram({"embed", input_, "-o", scratchPath("map.png")}).status, 2);
        QVERIFY(runProgram({"embd", input_, "-o", output_}).errors.contains("embd"));
        QVERIFY(runProgram({"embed", input_, "--normalise", "on"}).errors.contains("--normalise on"));
        QCOMPARE(runProgram({input_}).status, 2); // there is no display
    }

    void placesNewRowsInAnyDimensions() {
        const std::string map = scratchPath("five.driftmap");
        QCOMPARE(runProgram({"embed", input_, "--dimensions", "5", "--save", map, "-o", output_}).status, 0);
        QVERIFY(contentsOf(output_).starts_with("id,x,y,z,axis4,axis5,kind\n"));
        const Outcome placed = runProgram({"place", map, scratchFile("more.csv", blobsCsv(130, 4, 3)), "-o", "-"});
        QVERIFY2(placed.output.startsWith("id,x,y,z,axis4,axis5,kind,predicted_kind,predicted_share,novelty\n"),
                 qPrintable(placed.errors));
        QVERIFY(placed.output.section('\n', -2).contains(",blob 0,blob 0,1.00,"));
        QCOMPARE(runProgram({"place", map, input_, "-o", input_}).status, 1);
        QCOMPARE(runProgram({"place", input_, input_, "-o", output_}).status, 2);
        QCOMPARE(runProgram({"embed", map, "--image", scratchPath("five.png")}).status, 2);
    }
};

QTEST_GUILESS_MAIN(EmbedTest)
#include "embed_test.moc"
