// A saved map goes on with data that has changed.
#include "engine/formats/reload.h"
#include "engine/formats/saved_file.h"
#include "engine/map/exports/methods.h"
#include "engine/map/refresh.h"
#include "tests/support/fixtures.h"
#include <fmt/format.h>

using namespace driftmap;

namespace {

/// The header, and then a line for each of 300 rows. Row i is in blob i % 3.
QStringList linesOfBlobs(bool withIds) {
    QStringList lines = QString::fromStdString(blobsCsv(300, 5, 3)).split('\n', Qt::SkipEmptyParts);
    for (qsizetype at = 0; withIds && at < lines.size(); ++at)
        lines[at].prepend(at == 0 ? "id," : QString("r%1,").arg(at - 1));
    return lines;
}

std::string written(const QStringList& lines) {
    return scratchFile("growing.csv", lines.join('\n').toStdString() + '\n');
}

Map settled(Map map) {
    Run run = map.run ? *map.run : Run(map.stages.value(), map.settings);
    complete(run);
    map.setRuns(run);
    return map;
}

/// Saved, with its first ten rows labeled.
Map savedMapOfFile(const std::string& path) {
    Map map = settled(mapOf(loadCheckedDataset(path, {}), {}));
    map.relabel([](Labeling& labels) { labels.assign(allIndices(10), {"mine"}); });
    return reopened(map);
}

Successor refreshedFromFile(const Map& map) {
    const Reloaded data = reloadData(*map.data, {}, true);
    return refreshed(map, data.read, data.keepsNumbers);
}

std::vector<Index> labeledRows(const Map& map) {
    std::vector<Index> rows = allIndices(map.labels->of.size());
    std::erase_if(rows, [&](Index row) { return map.labels->of[row] == Labeling::none; });
    return rows;
}

} // namespace

class RefreshTest : public QObject {
    Q_OBJECT

private slots:
    void rowsKeepTheirLabelsAndPlacesInAnyOrder() {
        for (const bool withIds : {true, false}) {
            const QStringList all = linesOfBlobs(withIds);
            const Map saved = savedMapOfFile(written(all.first(271)));
            QStringList later = all.sliced(4); // without the rows 0 to 2, and with 30 new ones
            std::ranges::reverse(later);
            written(QStringList{all[0]} + later);
            VERIFY_CONTAINS(errorOf<DataChanged>([&] { resume(saved); }), "has changed");

            const Successor next = refreshedFromFile(saved);
            QCOMPARE(next.summary, "The data has 30 new, 0 changed and 3 missing rows.");
            const Map map = next.after(saved);
            for (Index row = 3; row < 270; ++row)
                QCOMPARE(map.layout->at(299 - row), saved.layout->at(row));
            QCOMPARE(labeledRows(map), (std::vector<Index>{290, 291, 292, 293, 294, 295, 296}));
            QCOMPARE_GT(purity(*map.layout, 3), 0.99); // the new rows start among their own kind

            const Map moved = settled(map);
            QCOMPARE_GT(moved.run.value().epoch(), saved.stored->run.epoch);
            QCOMPARE_GT(purity(*moved.layout, 3), 0.99);
            for (Index row = 3; row < 270; ++row)
                QCOMPARE_LT(std::sqrt(squaredDistance(moved.layout->at(299 - row), saved.layout->at(row))),
                            saved.layout->radius());
            VERIFY_CONTAINS(methodsParagraph(moved).c_str(), "the data was replaced");

            const Map again = reopened(moved);
            written(all);
            QCOMPARE(labeledRows(refreshedFromFile(again).after(again)), allIndices(10)); // those of the missing too
        }
    }

    void aChangedRowIsKnownByItsIdAndMovesToItsNewKind() {
        QStringList lines = linesOfBlobs(true);
        const Map saved = savedMapOfFile(written(lines));
        lines[1] = "r0," + lines[2].section(',', 1);
        written(lines);
        const Successor next = refreshedFromFile(saved);
        QCOMPARE(next.summary, "The data has 0 new, 1 changed and 0 missing rows.");
        const Map map = settled(next.after(saved));
        QCOMPARE(labeledRows(map), allIndices(10));
        QCOMPARE_LT(map.layout->squaredDistance(0, 1), map.layout->squaredDistance(0, 3));
    }

    void idsThatOnlyCountTheRowsGiveWayToTheContent() {
        const auto counted = [](QStringList lines) {
            for (qsizetype at = 0; at < lines.size(); ++at)
                lines[at].prepend(at == 0 ? "id," : QString("%1,").arg(at));
            return lines;
        };
        QStringList lines = linesOfBlobs(false);
        const Map saved = savedMapOfFile(written(counted(lines)));
        lines.removeAt(1);
        written(counted(lines));
        const Successor next = refreshedFromFile(saved);
        QCOMPARE(next.summary, "The data has 0 new, 0 changed and 1 missing rows.");
        QCOMPARE(labeledRows(next.after(saved)), allIndices(9));
    }

    void renumberedRowsAreKnownByTheirLabelsWhenAColumnChanges() {
        const auto table = [](int first, int end, double offset, bool named) {
            QStringList lines{"id,a,b,c,county,town"};
            for (int row = first; row < end; ++row)
                lines << QString::fromStdString(fmt::format("{},{},{},{},{}", row - first + 1, std::sin(row) + offset,
                                                            std::cos(3 * row), std::sin(7 * row),
                                                            named ? fmt::format("c{},t{}", row / 8, row % 8) : "c,t"));
            return lines;
        };
        const Map saved = savedMapOfFile(written(table(0, 80, 0, true)));
        written(table(3, 80, 0.5, true));
        QCOMPARE(labeledRows(refreshedFromFile(saved).after(saved)), allIndices(7));
        QStringList replaced = table(0, 80, 0, true);
        replaced.back() = "80,0.1,0.2,0.3,c99,t0";
        written(replaced);
        QCOMPARE(refreshedFromFile(saved).summary, "The data has 1 new, 0 changed and 1 missing rows.");

        const Map bare = savedMapOfFile(written(table(0, 80, 0, false)));
        written(table(3, 80, 0.5, false));
        VERIFY_CONTAINS(errorOf([&] { refreshedFromFile(bare); }), "more than a count");
        written(table(0, 85, 0.5, false));
        QCOMPARE(refreshedFromFile(bare).summary, "The data has 5 new, 80 changed and 0 missing rows.");
    }

    void theOrderOfTheColumnsDoesNotCount() {
        QStringList lines = linesOfBlobs(false);
        const Map saved = savedMapOfFile(written(lines));
        for (QString& line : lines)
            line = line.section(',', 1, 1) + ',' + line.section(',', 0, 0) + ',' + line.section(',', 2);
        written(lines);
        QCOMPARE(refreshedFromFile(saved).summary, "The data has 0 new, 0 changed and 0 missing rows.");
    }

    void otherBytesOfTheSameRowsMoveNothing() {
        const QStringList lines = linesOfBlobs(false);
        const Map saved = savedMapOfFile(written(lines));
        scratchFile("growing.csv", "A title\r\n" + lines.join("\r\n").toStdString());
        const Map map = refreshedFromFile(saved).after(saved);
        QVERIFY(map.run.value().finished() && *map.layout == *saved.layout && map.dataChanges.empty());
    }

    void aSelectionGainsNoRowsAndItsWiderMapDoes() {
        const QStringList lines = linesOfBlobs(true);
        const Map wide = settled(mapOf(loadCheckedDataset(written(lines.first(201)), {}), {}));
        const Map saved = reopened(settled(narrowed(wide, mapOfSelection(wide, *wide.layout, allIndices(90)))));
        written(lines);
        const Map map = reopened(refreshedFromFile(saved).after(saved));
        QCOMPARE(resume(map).data->rows, allIndices(90));
        QCOMPARE(resume(widened(map)).data->points(), 300U);
    }

    void aNetworkGainsNodes() {
        std::string edges;
        for (int node = 1; node < 40; ++node)
            edges += fmt::format("n{} n{}\n", node, node / 2);
        const Map saved = savedMapOfFile(scratchFile("tree.edges", edges));
        scratchFile("tree.edges", "far apart\nleaf n39\n" + edges);
        const Successor next = refreshedFromFile(saved);
        QCOMPARE(next.summary, "The data has 3 new, 1 changed and 0 missing nodes.");
        const Map map = settled(next.after(saved));
        QVERIFY(isFinite(*map.layout) && labeledRows(map).size() == 10);
    }

    void otherDataIsRefused() {
        const Map saved = savedMapOfFile(written(linesOfBlobs(false)));
        scratchFile("growing.csv", blobsCsv(50, 6, 2));
        VERIFY_CONTAINS(errorOf([&] { refreshedFromFile(saved); }), "300 rows of the map, none");
    }

    /// Earlier releases saved no hashes.
    void anOldMapWithoutIdsFollowsAppendedLinesAlone() {
        QStringList lines = linesOfBlobs(false);
        Map saved = savedMapOfFile(written(lines.first(291)));
        const auto data = std::make_shared<Dataset>(*saved.data);
        data->savedHashes.reset();
        saved.data = data;
        written(lines);
        const Successor next = refreshedFromFile(saved);
        QCOMPARE(next.summary, "The data has 10 new and 0 missing rows.");
        QCOMPARE(labeledRows(next.after(saved)), allIndices(10));
        lines.swapItemsAt(1, 20);
        written(lines);
        VERIFY_CONTAINS(errorOf([&] { refreshedFromFile(saved); }), "only if lines were appended");
    }

    void findingsAreStaleByWhatTheyDependOn() {
        const auto data = blobs(200, 5, 3);
        Map map = mapOf(data, finishedRun(data));
        map.find(Finding::Clusters);
        map.find(Finding::Errors);
        QCOMPARE(map.findings.grouping->leiden, map.findings.clusters->found);
        const Findings found = map.findings;
        Run run = map.run.value();
        run.change(settingsOf("normalize=on"));
        run.step();
        map.setRuns(run);
        QVERIFY(map.findings.clusters && map.findings.grouping && !map.findings.errors);
        run.change(settingsOf("normalize=on metric=cosine"));
        map.setRuns(run);
        map.findings.add(found);
        QVERIFY(!map.findings.leiden && !map.findings.clusters && !map.findings.grouping);
    }
};

QTEST_APPLESS_MAIN(RefreshTest)
#include "refresh_test.moc"
