#include "engine/core/ranges.h"
#include "engine/document/coordinates.h"
#include "engine/document/saved_map.h"
#include "tests/support/fixtures.h"

#include <zlib.h>

using namespace driftmap;

class SavedMapTest : public QObject {
    Q_OBJECT
    std::string folder_ = qgetenv("DRIFTMAP_TESTS").toStdString() + "/saved/";

private slots:
    /// The files in tests/saved are kept for good, and never written again.
    void version1Opens() {
        const SavedMap map = readSavedMap(folder_ + "version1.driftmap");
        QCOMPARE(coordinatesCsv(*map.data, *map.run.optimizerState.positions()),
                 contentsOf(folder_ + "version1-coordinates.csv"));
        QCOMPARE(map.run.epoch, 40);
        QCOMPARE(map.run.log, (std::vector<Change>{{20, "normalize", "on"}}));
        QVERIFY(map.twin && map.pin && map.view.find("selection") != std::string::npos);
        Resumed resumed = resume(map);
        complete(resumed.run);
        QCOMPARE_GT(purity(resumed.run.layout(), 3), 0.95);
    }

    void version2Opens() {
        const SavedMap map = readSavedMap(folder_ + "version2.driftmap");
        QVERIFY(map.run.optimizerState.motion().basis && map.run.settings.anchor == 1);
        QVERIFY(map.decided.value().read.roles.at("f4") == Role::Label);
        Resumed resumed = resume(map);
        complete(resumed.run);
        QCOMPARE_GT(purity(resumed.run.layout(), 3), 0.8);
    }

    void damageAndNewerVersionsAreNamed() {
        const std::string whole = contentsOf(folder_ + "version1.driftmap");
        std::string newer = whole;
        newer[12] = 9;
        VERIFY_CONTAINS(errorOf([&] { decodeSavedMap(newer, "a"); }), "newer Driftmap");
        Random random(1);
        for (int trial = 0; trial < 300; ++trial) {
            std::string bytes = whole;
            bytes[16 + random.below(bytes.size() - 16)] ^= char(1 + random.below(255));
            VERIFY_CONTAINS(errorOf([&] { decodeSavedMap(bytes, "a"); }), "damaged");
            VERIFY_CONTAINS(errorOf([&] { decodeSavedMap(whole.substr(0, random.below(whole.size())), "a"); }),
                            "damaged");
            // With a checksum to match, it is read or refused, and nothing worse.
            const auto crc =
                std::uint32_t(crc32(0, reinterpret_cast<const Bytef*>(bytes.data()), uInt(bytes.size() - 4)));
            std::memcpy(&bytes[bytes.size() - 4], &crc, 4);
            errorOf([&] { QVERIFY(isFinite(*decodeSavedMap(bytes, "a").run.optimizerState.positions())); });
        }
    }

    void rangesRoundTrip() {
        for (std::uint64_t seed = 0; seed < 50; ++seed) {
            const std::vector<Index> rows = Random(seed).sample(40, seed);
            QCOMPARE(parseRanges(formatRanges(rows), 40), rows);
        }
        for (const char* text : {"0", "41", "5-2", "3-", "x", "1,,2"})
            QVERIFY2(!errorOf([&] { parseRanges(text, 40); }).isEmpty(), text);
    }

    void aRunGoesOnAcrossASaveToTheByte() {
        const std::string path = scratchFile("blobs.csv", blobsCsv(400, 6, 3));
        const auto data = std::make_shared<Dataset>(loadCheckedDataset(path, {}));
        for (const char* settings : {"epochs=40", "epochs=40 normalize=on anchor=1 dimensions=3"}) {
            Run run(stagesOf(data), settingsOf(settings));
            while (run.epoch() < 21) // between two builds of the tree
                run.step();
            Resumed resumed = resume(decodeSavedMap(encodeSavedMap({data, "default", run.state()}, path), path));
            complete(run);
            complete(resumed.run);
            QVERIFY(resumed.run.layout() == run.layout());
        }
    }
};

QTEST_APPLESS_MAIN(SavedMapTest)
#include "saved_map_test.moc"
