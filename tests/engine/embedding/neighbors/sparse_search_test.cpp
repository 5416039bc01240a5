// The neighbors of sparse rows and of texts, against brute force, and the rows that have none.
#include "engine/embedding/neighbors/sparse_search.h"
#include "engine/embedding/place/placement.h"
#include "engine/embedding/prepare/prepare.h"
#include "engine/embedding/quality/evaluator.h"
#include "engine/formats/added_rows.h"
#include "engine/formats/reload.h"
#include "engine/map/findings/findings.h"
#include "tests/support/fixtures.h"

#include <fmt/format.h>
#include <map>

using namespace driftmap;

namespace {

constexpr std::size_t sparseWidth = 2500;
using Entries = std::map<Index, float>;

/// Low columns are common, as words are. Row i also has some of the ten columns of topic i % 20.
std::vector<Entries> wordLikeRows(std::size_t count, bool withSigns = false, std::uint64_t seed = 1) {
    Random random(seed);
    std::vector<Entries> rows(count);
    for (std::size_t i = 0; i < count; ++i) {
        for (std::size_t e = 0, length = 3 + random.below(8); e < length; ++e) {
            const auto column = e % 3 == 0 ? Index(2000 + i % 20 * 10 + random.below(10))
                                           : Index(std::pow(2000.0, std::pow(random.uniform(), 2)));
            rows[i][column] = float(0.5 + random.uniform()) * (withSigns && random.below(3) == 0 ? -1.0F : 1.0F);
        }
    }
    return rows;
}

/// With descending columns, which the search must not mind.
NumericData sparseDataOf(const std::vector<Entries>& rows) {
    NumericData data{.features = Matrix(0, sparseWidth), .sparse = SparseRows()};
    data.codings.resize(sparseWidth);
    SparseRows& sparse = data.sparse.value();
    for (const Entries& row : rows) {
        for (auto entry = row.rbegin(); entry != row.rend(); ++entry)
            sparse.add(entry->first, entry->second);
        sparse.endPoint();
    }
    return data;
}

std::shared_ptr<const PreparedData> preparedSparse(const std::vector<Entries>& rows, Preprocessing preprocessing = {}) {
    const auto table = std::make_shared<Table>();
    static_cast<NumericData&>(*table) = sparseDataOf(rows);
    table->rows = rows.size();
    return std::make_shared<PreparedData>(prepare({table, allIndices(rows.size()), preprocessing}));
}

std::string svmText(const std::vector<Entries>& rows) {
    std::string text;
    for (const Entries& row : rows) {
        text += '1';
        for (const auto& [column, value] : row)
            text += fmt::format(" {}:{}", column, value);
        text += '\n';
    }
    return text;
}

/// By the textbook's formulas.
double plainDistance(const Entries& a, const Entries& b, Metric metric) {
    std::map<Index, std::pair<double, double>> both;
    for (const auto& [column, value] : a)
        both[column].first = value;
    for (const auto& [column, value] : b)
        both[column].second = value;
    const auto sum = [&](const auto& term) {
        double total = double(sparseWidth - both.size()) * term(0.0, 0.0);
        for (const auto& [column, pair] : both)
            total += term(pair.first, pair.second);
        return total;
    };
    if (metric == Metric::Euclidean)
        return std::sqrt(sum([](double x, double y) { return (x - y) * (x - y); }));
    if (metric == Metric::Manhattan)
        return sum([](double x, double y) { return std::abs(x - y); });
    const double shared = sum([](double x, double y) { return x * y != 0 ? 1.0 : 0.0; });
    if (shared == 0 && metric != Metric::Correlation)
        return NeighborLists::unrelated;
    if (metric == Metric::Jaccard)
        return 1 - shared / double(both.size());
    const double centering = metric == Metric::Correlation ? 1.0 / sparseWidth : 0;
    const double p = centering * sum([](double x, double) { return x; });
    const double q = centering * sum([](double, double y) { return y; });
    return 1 - sum([&](double x, double y) { return (x - p) * (y - q); }) /
                   std::sqrt(sum([&](double x, double) { return (x - p) * (x - p); }) *
                             sum([&](double, double y) { return (y - q) * (y - q); }));
}

/// The largest error of a list, both against the true distances of its ranks and against those of its rows.
double errorOfList(const NeighborLists& lists, std::size_t at, const Entries& query, const std::vector<Entries>& rows,
                   Metric metric, std::optional<std::size_t> own = {}) {
    std::vector<double> all;
    for (std::size_t j = 0; j < rows.size(); ++j)
        all.push_back(j == own ? INFINITY : plainDistance(query, rows[j], metric));
    std::vector<double> sorted = all;
    std::ranges::sort(sorted);
    double error = 0;
    for (std::size_t rank = 0; rank < lists.k; ++rank) {
        const double found = lists.distances[at * lists.k + rank];
        error = std::max({error, std::abs(found - sorted[rank]), std::abs(found - all[lists.of(at)[rank]])});
    }
    return error;
}

constexpr std::array allMetrics{Metric::Euclidean, Metric::Cosine, Metric::Correlation, Metric::Manhattan,
                                Metric::Jaccard};

} // namespace

class SparseSearchTest : public QObject {
    Q_OBJECT

private slots:
    void columnsThatNoRowUsesTakeNoAxes() {
        SparseRows rows;
        Random random(2);
        for (int i = 0; i < 60; ++i) {
            rows.add(1000 * random.below(20), 1);
            rows.add(50'000 + random.below(20), 2);
            rows.endPoint();
        }
        const SparsePca pca = fitSparsePca(rows, std::vector<float>(100'000, 1), 5);
        QCOMPARE(pca.axes.columns(), std::set(rows.targets.begin(), rows.targets.end()).size());
        SparseRows more = rows;
        more.add(rows.targets[0], 1);
        more.add(rows.targets[1], 2);
        more.add(99'999, 7);
        more.endPoint();
        const Matrix scores = pca.apply(more);
        QVERIFY(std::equal(scores.row(0), scores.row(1), scores.row(60)));
    }

    void theExactSearchAgreesWithBruteForce() {
        std::vector<Entries> rows = wordLikeRows(150, true);
        rows[5] = {{2400, 1}};
        rows[10] = rows[11];
        const std::vector<Entries> others = wordLikeRows(8, true, 2);
        const auto data = preparedSparse(rows);
        for (const Metric metric : allMetrics) {
            const Space space(data, metric);
            const Neighbors found = findNeighbors(space, {12, INFINITY}, 1);
            QCOMPARE(found.duplicates, 1);
            QCOMPARE(found.lists.distances[10 * found.lists.k], 0.0F);
            for (Index i = 0; i < rows.size(); i += 5) {
                QCOMPARE_LT(errorOfList(found.lists, i, rows[i], rows, metric, i), 1e-5);
                QCOMPARE_LT(errorOfList(neighborsOf(space, {&i, 1}, 15), 0, rows[i], rows, metric, i), 1e-5);
                if (const auto near = found.lists.related(i); !near.empty())
                    VERIFY_NEAR(space.distance(i, near[0]), plainDistance(rows[i], rows[near[0]], metric), 1e-5);
            }
            const NeighborLists placed = searchSparseForOthers(
                *space.sparse(), found.lists, data->preparation.applySparse(sparseDataOf(others), {}), true);
            for (std::size_t q = 0; q < others.size(); ++q)
                QCOMPARE_LT(errorOfList(placed, q, others[q], rows, metric), 1e-5);
        }
    }

    void theApproximateSearchFindsNearlyAllOnAnyThreads() {
        const auto data = preparedSparse(wordLikeRows(6000));
        const std::vector<Index> queries = allIndices(300);
        for (const Metric metric : {Metric::Euclidean, Metric::Cosine, Metric::Jaccard}) {
            const Space space(data, metric);
            const NeighborLists found = neighborsIn(space, 10, NeighborSearch::Approximate);
            const NeighborLists truth = neighborsOf(space, queries, 10);
            std::size_t hits = 0;
            for (std::size_t e = 0; e < truth.distances.size(); ++e)
                hits += found.distances[e] <= truth.distances[e / 10 * 10 + 9] ? 1 : 0;
            QCOMPARE_GT(double(hits), 0.95 * double(truth.distances.size()));
            if (metric == Metric::Jaccard) {
                const ThreadScope scope(3);
                QVERIFY(neighborsIn(space, 10, NeighborSearch::Approximate).indices == found.indices);
            }
        }
    }

    void standardScalingAppliesAndComponentsCanBeAskedFor() {
        std::vector<Entries> rows = wordLikeRows(100);
        const Space before(preparedSparse(rows, {.scale = Scale::Standard}), Metric::Euclidean);
        for (Entries& row : rows)
            for (auto& [column, value] : row)
                value *= float(1 + column % 7);
        const Space after(preparedSparse(rows, {.scale = Scale::Standard}), Metric::Euclidean);
        QVERIFY(after.sparse());
        VERIFY_NEAR(after.distance(3, 4), before.distance(3, 4), 1e-3);
        QVERIFY(!textOf(preparedSparse(rows)->notes).contains("components"));
        for (const Preprocessing& reducing : {Preprocessing{.counts = true}, Preprocessing{.components = 50}}) {
            const auto data = preparedSparse(rows, reducing);
            QVERIFY(!data->measuredRows);
            VERIFY_CONTAINS(textOf(data->notes), "first 50 principal components");
        }
    }

    void rowsThatShareNothingAreLeftAlone() {
        for (const Index spacing : {1U, 40U}) { // which is read as a dense table, and as a sparse one
            Random random(1);
            std::vector<Entries> rows(120);
            for (std::size_t i = 0; i < 114; ++i)
                for (int e = 0; e < 6; ++e)
                    rows[i][spacing * Index(1 + i % 2 * 20 + random.below(20))] = 1;
            rows[114] = rows[115] = {{spacing * 50, 1}}; // which have only each other
            rows[116] = {{spacing * 51, 1}};
            rows[117] = {{spacing * 52, 1}}; // and the last two are empty
            const auto data =
                std::make_shared<PreparedDataset>(loadPrepared(scratchFile("sets.svm", svmText(rows)), {}));
            for (const char* settings : {"normalize=on", "normalize=off init=spectral"}) {
                const Run run = finishedRun(data, std::string("metric=jaccard ") + settings);
                QCOMPARE(run.stages().space()->sparse() != nullptr, spacing > 1);
                VERIFY_CONTAINS(textOf(run.stages().notes()), "4 rows share no feature");
                VERIFY_CONTAINS(textOf(run.stages().notes()), "into 3 components");
                QCOMPARE(run.stages().affinities()->edgeCount(114), 1);
                QCOMPARE(run.stages().affinities()->edgeCount(119), 0);
                QVERIFY(isFinite(run.layout()));
                QCOMPARE_GT(purity(run.layout().select(allIndices(114)), 2), 0.98);
                Map map = mapOf(data, run);
                map.find(Finding::Clusters);
                const auto clusters = map.findings.clusters;
                QCOMPARE(clusters->names.back(), "No neighbors");
                QCOMPARE(std::ranges::count(clusters->found->of, clusters->names.size() - 1), 4);
            }
        }
    }

    void textsCountByTheirWordsAndWeights() {
        Random random(1);
        std::string csv = "title,body\n";
        const auto words = [&](const char* stem, std::size_t topic) {
            std::string text;
            for (int w = 0; w < 7; ++w)
                text += fmt::format("{}{}{} ", stem, char('a' + topic), char('a' + random.below(12)));
            return text;
        };
        for (std::size_t i = 0; i < 90; ++i)
            csv += words("head", i % 2) + ',' + words("line", i % 3) + '\n';
        const auto data = std::make_shared<PreparedDataset>(loadPrepared(scratchFile("texts.csv", csv), {}));
        const Run byTitle = finishedRun(data, "metric=cosine column-weight=title=100,body=1");
        const Run byBody = finishedRun(data, "metric=cosine column-weight=title=1,body=100");
        QVERIFY(byTitle.stages().space()->sparse());
        QCOMPARE(byTitle.stages().space()->distance(0, 1), 1.0F);
        QCOMPARE_GT(byTitle.stages().space()->distance(0, 3), 0.99F);
        QCOMPARE_GT(byBody.stages().space()->distance(0, 2), 0.99F);
        QCOMPARE(purity(byTitle.layout(), 2), 1.0);
        QCOMPARE(purity(byBody.layout(), 3), 1.0);

        const AddedRows added = addRows(*data, byBody, scratchFile("more.csv", csv + "quite other words,none known\n"));
        QCOMPARE(added.placement.hosts[7], 7);
        QVERIFY(added.placement.neighbors.related(90).empty() && isFinite(added.placement.layout));
        VERIFY_CONTAINS(textOf(added.data.notes), "1 row shares nothing");
    }

    void mapsOfEarlierReleasesKeepTheirComponents() {
        std::string entries;
        for (std::size_t i = 1; const Entries& row : wordLikeRows(100)) {
            for (const auto& [column, value] : row)
                entries += fmt::format("{} {} {}\n", i, column + 1, value);
            ++i;
        }
        const std::string matrix = fmt::format("%%MatrixMarket matrix coordinate real general\n100 {} {}\n{}",
                                               sparseWidth, std::ranges::count(entries, '\n'), entries);
        const auto data = std::make_shared<PreparedDataset>(loadPrepared(scratchFile("old.mtx", matrix), {}));
        const Map map = mapOf(data, finishedRun(data, "epochs=1"));
        QVERIFY(resume(reopened(map)).prepared()->measuredRows);
        data->decided.read.plan = {}; // as those releases saved none
        const Map again = resume(reopened(map));
        QVERIFY(!again.prepared()->measuredRows);
        QCOMPARE(again.data->decided.pca, 50);
    }
};

QTEST_APPLESS_MAIN(SparseSearchTest)
#include "sparse_search_test.moc"
