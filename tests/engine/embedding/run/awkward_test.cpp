#include "engine/embedding/settings/presets.h"
#include "tests/support/fixtures.h"

#include <fmt/format.h>
#include <set>

using namespace driftmap;

namespace {

/// Through CSV, so that nothing is rounded to a float before the reader sees it.
std::shared_ptr<const Dataset> tableFrom(std::size_t rows, std::size_t columns,
                                         const std::function<double(std::size_t, std::size_t)>& value) {
    std::string csv;
    for (std::size_t i = 0; i < rows; ++i)
        for (std::size_t j = 0; j < columns; ++j)
            csv += fmt::format("{:.17g}{}", value(i, j), j + 1 < columns ? ',' : '\n');
    ImportOptions options;
    options.read.header = Answer::No;
    return std::make_shared<PreparedDataset>(loadPrepared(scratchFile("awkward.csv", csv), options));
}

/// The farthest point's distance from the centroid, in radii.
double reach(Layout layout) {
    layout.center();
    float farthest = 0;
    for (std::size_t i = 0; i < layout.size(); ++i)
        farthest = std::max(farthest, squaredLength(layout.at(i)));
    return std::sqrt(farthest) / layout.radius();
}

} // namespace

class AwkwardTest : public QObject {
    Q_OBJECT

    /// A finite map that has neither collapsed nor lost a point.
    static Layout sensibleMap(const std::shared_ptr<const Dataset>& data, const std::string& more = {}) {
        QFETCH_GLOBAL(const QString, method);
        Layout layout = finishedRun(data, method.toStdString() + ' ' + more).layout();
        const std::string story =
            fmt::format("{} rows: radius {}, reach {}", data->points(), layout.radius(), reach(layout));
        QTest::qVerify(isFinite(layout) && layout.radius() > 0.01 && layout.radius() < 1e4 && reach(layout) < 8,
                       "sensible", story.c_str(), __FILE__, __LINE__);
        return layout;
    }

private slots:
    void initTestCase_data() {
        QTest::addColumn<QString>("method");
        for (const Preset& preset : presets())
            QTest::newRow(preset.name.data()) << QString("preset=") + preset.name.data();
        QTest::newRow("normalized") << "normalize=on";
    }

    void fewRows() {
        for (const std::size_t rows : {0, 1, 2})
            QVERIFY(!errorOf([&] { datasetOf(Matrix(rows, 3)); }).isEmpty());
        for (const std::size_t rows : {3, 4, 5, 9, 16, 17, 30})
            sensibleMap(blobs(rows, 3, 2), rows % 2 == 0 ? "" : "dimensions=3");
        QFETCH_GLOBAL(const QString, method);
        VERIFY_CONTAINS(textOf(finishedRun(blobs(6, 3, 2), method.toStdString() + " epochs=0").notes()), "lowered");
    }

    void oneColumnAndConstantColumns() {
        Random random(1);
        for (const std::size_t columns : {1, 4}) {
            const auto value = [&](std::size_t i, std::size_t j) {
                return j > 0 ? 7.0 : 50.0 * double(i % 3) + random.uniform();
            };
            QCOMPARE_GT(purity(sensibleMap(tableFrom(150, columns, value)), 3), 0.95);
        }
    }

    void copiesStayTogether() {
        const Matrix few = blobRows(4, 10, 4);
        const auto data = tableFrom(800, 10, [&](std::size_t i, std::size_t j) { return few(i % 4, j); });
        QCOMPARE_GT(purity(sensibleMap(data), 4), 0.99);
    }

    void rowOrderMakesNoClustersAmongTies() {
        const Layout layout =
            sensibleMap(tableFrom(200, 200, [](std::size_t i, std::size_t j) { return double(i == j); }));
        double consecutive = 0;
        double distant = 0;
        for (std::size_t i = 0; i < 200; ++i) {
            consecutive += std::sqrt(squaredDistance(layout.at(i), layout.at((i + 1) % 200)));
            distant += std::sqrt(squaredDistance(layout.at(i), layout.at((i + 97) % 200)));
        }
        VERIFY_NEAR(consecutive / distant, 1, 0.2);
    }

    void smallNoiseDoesNotCollapse() { QCOMPARE_GT(fill(sensibleMap(blobs(100, 30, 1))), 0.4); }

    void scaleOffsetAndOutliersLeaveTheNeighbors() {
        for (const std::size_t columns : {4, 24}) {
            const Matrix rows = blobRows(150, columns, 3, 20);
            const auto neighborsUnder = [&](double factor, double offset, double outlier) {
                const auto data = tableFrom(151, columns, [&](std::size_t i, std::size_t j) {
                    return (i < 150 ? rows(i, j) : outlier) * factor + offset;
                });
                if (columns == 4)
                    sensibleMap(data, "epochs=100");
                const NeighborLists lists =
                    neighborsIn(Space(numbersOf(data), Metric::Euclidean), 5, NeighborSearch::Auto);
                return std::vector(lists.indices.begin(), lists.indices.end() - 5);
            };
            const std::vector<Index> plain = neighborsUnder(1, 0, 50);
            for (const auto& [factor, offset, outlier] :
                 {std::tuple(1e20, 0.0, 50.0), {1e-20, 0.0, 50.0}, {1.0, 1e9, 50.0}, {1.0, 0.0, 1e30}})
                QVERIFY(neighborsUnder(factor, offset, outlier) == plain);
        }
    }

    void aRowOfZerosUnderCosine() {
        Matrix rows = blobRows(300, 12, 3, 20);
        std::fill_n(rows.row(7), 12, 0.0F);
        const auto data = datasetOf(std::move(rows));
        for (const std::string search : {"exact", "approximate"})
            QCOMPARE_GT(purity(sensibleMap(data, "metric=cosine neighbor-search=" + search), 3), 0.97);
    }

    void manyGroupsDoNotOverlap() {
        for (const std::size_t groups : {24, 40}) // of 20 each, which are apart, and of 12, which barely touch
            QCOMPARE_GT(purity(sensibleMap(blobs(480, 20, groups, 80)), groups), 0.95);
    }
};

QTEST_APPLESS_MAIN(AwkwardTest)
#include "awkward_test.moc"
