// Other data under a running map, and maps over time, in the window.
#include "tests/support/driver.h"

#include <fmt/format.h>

using namespace driftmap;

namespace {

/// Rows `first` to `last` of three blobs, with ids. The rows below `movers` have the values of the next blob.
std::string blobLines(std::size_t first, std::size_t last, std::size_t movers, const std::string& more) {
    const Matrix rows = blobRows(400, 6, 3);
    std::string lines;
    for (std::size_t i = first; i < last; ++i)
        lines += fmt::format("r{},{:.3f},kind {}{}\n", i,
                             fmt::join(std::span(rows.row(i < movers ? 361 + i : i), 6), ","), i % 3, more);
    return lines;
}

const std::string heading = "id,a,b,c,d,e,f,kind";

QStringList linesOf(const std::string& text) {
    return qtText(text).split('\n', Qt::SkipEmptyParts);
}

} // namespace

class MovesTest : public QObject {
    Q_OBJECT
    std::string before_ = scratchFile("before.csv", heading + '\n' + blobLines(0, 300, 0, ""));
    std::string after_ = scratchFile("after.csv", heading + '\n' + blobLines(3, 310, 9, ""));

    bool switches(Driver& user) const {
        user.drop(after_);
        return eventually([&] { return user.present().movement() != nullptr; }) && user.settle();
    }

private slots:
    void aDroppedFileIsAChangeLikeAnyOther() {
        Driver user;
        QVERIFY(user.open(before_) && user.settle());
        const Layout first = user.run().layout();
        user.relabel([](Labeling& labels) { labels.assign(std::vector<Index>{20, 21}, {"mine"}); });
        QVERIFY(switches(user));
        VERIFY_CONTAINS(qtText(user.present().movement()->summary),
                        "6 have mostly new neighbors, 10 are new and 3 are missing");
        QVERIFY(user.present().labels->of[17] != Labeling::none && user.present().labels->of[20] == Labeling::none);
        QCOMPARE(user.find<QTableView>("Moves").model()->rowCount(), 3);

        user.trigger("Copy as Command");
        VERIFY_CONTAINS(QGuiApplication::clipboard()->text(), "before.csv");
        VERIFY_CONTAINS(QGuiApplication::clipboard()->text(), ":data=" + qtText(after_));
        user.press("C");
        QVERIFY(eventually([&] { return user.map().scene().other != nullptr; }));
        QCOMPARE(user.map().scene().other->at(0), first.at(3));

        user.press("Ctrl+Z");
        user.press("Ctrl+Z");
        QVERIFY(eventually([&] { return user.caughtUp() && user.present().run && !user.present().movement(); }));
        QVERIFY(user.run().layout() == first);
        user.session().redo();
        QVERIFY(eventually([&] { return user.present().data->points() == 307 && user.present().movement(); }));
    }

    void aPointListsTheNeighborsThatItLostAndGained() {
        Driver user;
        QVERIFY(user.open(before_) && user.settle() && switches(user));
        user.window->appearance().set(&Look::focus, std::optional<Index>(0));
        QVERIFY(eventually([&] { return user.find<QLabel>("What moved").text().startsWith("r3 has lost"); }));
        const QAbstractItemModel& table = *user.find<QTableView>("Moves").model();
        const auto kindAt = [&](int row) { return table.index(row, 2).data().toString(); };
        QCOMPARE(kindAt(0), "kind 0");
        QCOMPARE(table.index(table.rowCount() - 1, 0).data().toString(), "gained");
    }

    void aStrangersFileLeavesTheMapAndCanBeOpenedAlone() {
        Driver user;
        QVERIFY(user.open(before_) && user.settle());
        const auto layout = user.present().layout;
        user.drop(scratchFile("other.csv", blobsCsv(90, 4, 2)));
        QVERIFY(eventually([&] { return !user.error().isEmpty(); }));
        QCOMPARE(user.present().layout, layout);
        user.click("Open It Alone");
        QVERIFY(eventually([&] { return user.present().data->points() == 90; }));
    }

    void aTableOfThingsAndYearsIsOfferedAndPlayed() {
        std::string years = heading + ",year\n";
        for (const std::size_t step : {0, 1, 2})
            years += blobLines(0, 60, 3 * step, fmt::format(",{}", 2000 + 5 * step));
        Driver user;
        QVERIFY(user.open(scratchFile("years.csv", years)));
        QVERIFY(eventually([&] { return user.shows("Map Over Time"); }));
        QVERIFY(!user.shows("Time"));
        user.click("Map Over Time");
        QVERIFY(eventually([&] { return user.present().data->times != nullptr; }) && user.settle());
        QVERIFY(user.shows("Time"));
        user.press("A");
        QVERIFY(eventually([&] { return user.window->appearance().look().time == 2; }));

        user.trigger("Coordinates");
        const QStringList lines = linesOf(user.exportTo("years-map.csv"));
        QCOMPARE(lines.size(), 181);
        VERIFY_CONTAINS(lines[0], "year");
        VERIFY_CONTAINS(lines[0], "moved");
    }
};

QTEST_MAIN(MovesTest)
#include "moves_test.moc"
