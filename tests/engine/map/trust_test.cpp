#include "engine/embedding/live/nearness.h"
#include "engine/formats/saved/saved_map.h"
#include "engine/map/exports/coordinates.h"
#include "engine/map/trust/question.h"
#include "tests/support/fixtures.h"

#include <fmt/format.h>

using namespace driftmap;

namespace {

constexpr double turn = 2 * std::numbers::pi;

template <typename Fill>
std::shared_ptr<const Dataset> generated(std::size_t rows, std::size_t columns, std::uint64_t seed, const Fill& fill) {
    Matrix values(rows, columns);
    Random random(seed);
    for (std::size_t i = 0; i < rows; ++i)
        fill(i, std::span(values.row(i), columns), random);
    return datasetOf(std::move(values));
}

/// In the order of its rows.
std::shared_ptr<const Dataset> loop(std::size_t rows, std::uint64_t seed = 1) {
    return generated(rows, 6, seed, [rows](std::size_t i, std::span<float> row, Random& random) {
        std::ranges::generate(row, [&] { return 0.04F * random.normal(); });
        row[0] += float(std::cos(turn * double(i) / double(rows)));
        row[1] += float(std::sin(turn * double(i) / double(rows)));
    });
}

/// Questions with four answers each. Each group mostly gives its own.
std::shared_ptr<const Dataset> survey(std::size_t groups, std::uint64_t seed) {
    constexpr std::array answers{"red", "green", "blue", "gray"};
    const int questions = groups == 1 ? 4 : 10;
    Random random(seed);
    std::string csv;
    for (std::size_t i = 0; i <= 600; ++i)
        for (int q = 0; q < questions; ++q)
            csv += (i == 0 ? fmt::format("q{}", q)
                           : answers[groups == 1 || random.uniform() < 0.15 ? random.below(4) : (i % groups + q) % 4]) +
                   (q + 1 < questions ? ',' : '\n');
    return std::make_shared<PreparedDataset>(loadPrepared(scratchFile("survey.csv", csv), {}));
}

Stages withNeighbors(const std::shared_ptr<const Dataset>& data) {
    Stages stages = stagesOf(data);
    stages.update(resolve(Recipe().settings(data->shape()), stages.shape()), Stage::Affinities);
    return stages;
}

std::size_t groupCount(const std::shared_ptr<const Dataset>& data) {
    return findGroups(withNeighbors(data), 1, 1).sizes().size();
}

/// A band along a circle, which is left open at the loop's first row unless `share` is 1.
Layout arc(std::size_t points, double share) {
    Layout layout = scatter(points, 2, 0.03F);
    for (std::size_t i = 0; i < points; ++i) {
        layout.axis(0)[i] += float(std::cos(share * turn * double(i) / double(points)));
        layout.axis(1)[i] += float(std::sin(share * turn * double(i) / double(points)));
    }
    return layout;
}

std::vector<bool> rowsWhere(std::size_t rows, const std::function<bool(std::size_t)>& holds) {
    std::vector<bool> chosen(rows);
    for (std::size_t i = 0; i < rows; ++i)
        chosen[i] = holds(i);
    return chosen;
}

} // namespace

class TrustTest : public QObject {
    Q_OBJECT

private slots:
    void oneCloudIsOneGroup() {
        for (std::uint64_t seed = 0; seed < (sanitized ? 1 : 3); ++seed) {
            const auto each = [seed](std::size_t columns, const auto& draw) {
                return generated(700, columns, seed, [&](std::size_t, std::span<float> row, Random& random) {
                    std::ranges::generate(row, [&] { return float(draw(random)); });
                });
            };
            for (const std::size_t columns : {2, 6, 80}) {
                QCOMPARE(groupCount(each(columns, [](Random& random) { return random.normal(); })), 1);
                QCOMPARE(groupCount(each(columns, [](Random& random) { return std::exp(random.normal()); })), 1);
                QCOMPARE(groupCount(each(columns, [](Random& random) { return random.below(4); })), 1);
            }
            QCOMPARE(groupCount(loop(700, seed)), 1);
            QCOMPARE(groupCount(survey(1, seed)), 1);
        }
    }

    void theMapsFewNeighborsMakeNoGroups() {
        QCOMPARE(findGroups(finishedRun(loop(500), "neighbors=2 epochs=0").stages(), 1, 1).sizes().size(), 1);
    }

    void aHandfulOfFarRowsIsAGroup() {
        for (const std::size_t rows : {12, 300}) {
            const auto data = generated(rows, 5, 1, [](std::size_t i, std::span<float> row, Random& random) {
                std::ranges::generate(row, [&] { return random.normal() + (i < 5 ? 100.0F : 0.0F); });
            });
            QCOMPARE(findGroups(withNeighbors(data), 1, 1).sizes(), (std::vector<std::size_t>{rows - 5, 5}));
        }
        VERIFY_CONTAINS(QString::fromStdString(findGroups(withNeighbors(blobs(12, 5, 1)), 1, 1).summary()),
                        "too few rows");
    }

    void plantedGroupsAreCounted() {
        for (std::size_t groups = 2; groups <= (sanitized ? 3 : 8); ++groups) {
            // Unequal in size and spread, and close enough to share links.
            const auto data = generated(
                90 * groups * (groups + 1) / 2, 10, groups, [](std::size_t i, std::span<float> row, Random& random) {
                    const auto group = std::size_t((std::sqrt(1 + 8 * double(i) / 90) - 1) / 2);
                    std::ranges::generate(row, [&] { return random.normal() * (group % 2 == 0 ? 1 : 0.7F); });
                    row[group] += 4.6F;
                });
            QCOMPARE(groupCount(data), groups);
        }
        QCOMPARE(groupCount(survey(3, 1)), 3);
    }

    void stabilityTellsNoiseFromBlobs() {
        for (const Grouping::Cluster& cluster : findGroups(withNeighbors(blobs(600, 30, 1)), 1, 1).clusters)
            QCOMPARE_LT(cluster.stability, 0.6);
        for (const Grouping::Cluster& cluster : findGroups(withNeighbors(blobs(600, 30, 5)), 1, 1).clusters)
            QCOMPARE_GT(cluster.stability, 0.95);
    }

    void aValleyNeedsRowsOnBothSides() {
        const auto valleyOf = [](const std::function<int(std::size_t)>& count) {
            Profile profile;
            for (std::size_t bin = 0; bin < Profile::bins; ++bin)
                profile.counts[Profile::Others][bin] = count(bin);
            return deepestValley(profile);
        };
        const Valley gap = valleyOf([](std::size_t bin) { return bin >= 20 && bin < 29 ? 2 : 20; });
        QCOMPARE(std::pair(gap.begin, gap.end), (std::pair<std::size_t, std::size_t>(20, 29)));
        VERIFY_NEAR(gap.share, 0.1, 1e-9);
        QCOMPARE_GT(gap.evidence, 8);
        QCOMPARE_LT(valleyOf([](std::size_t bin) { return bin < 20 ? 900 : 10; }).evidence, 0);
    }

    void aTornLoopShowsItsSeamAndAWholeOneNone() {
        const Stages stages = withNeighbors(loop(1000));
        const Grouping grouping = findGroups(stages, 1, 1);
        const Layout torn = arc(1000, 0.7);
        const MapErrors errors = findMapErrors(stages, grouping, torn, 1);
        QCOMPARE(errors.tears.size(), 1);
        for (const auto& [first, second] : errors.tears[0].pairs)
            QVERIFY(std::min(first, second) < 40 && std::max(first, second) > 960);
        QCOMPARE(findMapErrors(stages, grouping, arc(1000, 1), 1).summary(), "no tear and no false contact");

        const auto end = rowsWhere(1000, [](std::size_t i) { return i < 150; });
        const auto ask = [&](const std::function<bool(std::size_t)>& other) {
            return askAbout(stages, grouping, torn, end, rowsWhere(1000, other), 1).verdict;
        };
        QCOMPARE(ask([](std::size_t i) { return i >= 850; }), Reply::Torn);
        QCOMPARE(ask([](std::size_t i) { return i >= 150 && i < 300; }), Reply::Continuous);
        QCOMPARE(ask([](std::size_t i) { return i >= 450 && i < 600; }), Reply::Indirect);
        QCOMPARE(ask([](std::size_t i) { return i == 500; }), Reply::TooFew);
    }

    void cleanIslandsScoreLowAndMovedOnesAreFound() {
        const Run run = finishedRun(blobs(600, 20, 3), "epochs=100");
        const Grouping grouping = findGroups(run.stages(), 1, 1);
        const MapErrors clean = findMapErrors(run.stages(), grouping, run.layout(), 1);
        QCOMPARE_LT(std::ranges::max(clean.misplaced), 0.2);
        QVERIFY(clean.falseContacts.empty());
        QCOMPARE(cohesionsIn(run.layout(), grouping), std::vector(3, 1.0));
        const Reply reply = askAbout(run.stages(), grouping, run.layout(),
                                     rowsWhere(600, [](std::size_t i) { return i % 3 == 0; }), {}, 1);
        QCOMPARE(reply.verdict, Reply::Separate);
        QVERIFY(reply.evidence && reply.evidence->hasDip());

        Layout moved = run.layout();
        for (std::size_t i = 0; i < 60; i += 3) // twenty of the first blob's points, among the second's
            moved.set(i, run.layout().at(i + 1));
        const MapErrors errors = findMapErrors(run.stages(), grouping, moved, 1);
        QCOMPARE(errors.falseContacts.size(), 1);
        for (std::size_t i = 0; i < 60; i += 3)
            QCOMPARE_GT(errors.misplaced[i], 0.7);
        QCOMPARE_LE(cohesionsIn(moved, grouping)[grouping.groupOf[0]], 0.9);
    }

    void aNetworkHasPartsAndStepsAndSaysSo() {
        const auto data =
            std::make_shared<PreparedDataset>(loadPrepared(scratchFile("two.edges", "a b\nb c\nc d\nx y\ny z\n"), {}));
        const Stages stages = withNeighbors(data);
        VERIFY_CONTAINS(QString::fromStdString(findGroups(stages, 1, 1).summary()),
                        "2 unconnected parts. A network has no density");
        const std::vector<double> steps = distancesFrom(stages, 0);
        QCOMPARE(steps[3], 3);
        QVERIFY(std::isnan(steps[4]));
    }

    void theChecksRepeatAndAreSaved() {
        const auto data =
            std::make_shared<PreparedDataset>(loadPrepared(scratchFile("blobs.csv", blobsCsv(300, 5, 3)), {}));
        const Run run = finishedRun(data, "epochs=60");
        const auto check = [&](int threads) {
            const ThreadScope scope(threads);
            Findings found;
            found.grouping = std::make_shared<Grouping>(findGroups(run.stages(), 2, 7));
            found.errors =
                std::make_shared<MapErrors>(findMapErrors(run.stages(), *found.grouping, scatter(300, 2, 1), 7));
            found.seeds = std::make_shared<OtherSeeds>(runOtherSeeds(run, *found.grouping));
            return found;
        };
        Map map = mapOf(data, run);
        map.findings = check(1);
        const Findings again = check(3);
        const Map read = reopened(map);
        const Findings& saved = read.findings;
        QVERIFY(saved.grouping->groupOf == again.grouping->groupOf && saved.leiden->of == again.grouping->leiden->of);
        QVERIFY(std::ranges::equal(saved.grouping->clusters, again.grouping->clusters, {},
                                   &Grouping::Cluster::stability, &Grouping::Cluster::stability) &&
                *saved.errors == *again.errors);
        QVERIFY(!saved.errors->falseContacts.empty());
        QVERIFY(*saved.seeds->layouts.at(2) == *again.seeds->layouts.at(2) &&
                *saved.seeds->layouts[0] != *saved.seeds->layouts[1]);
        QCOMPARE(saved.seeds->cohesions, again.seeds->cohesions);
        QVERIFY(coordinatesCsv(*read.data, run.layout(), {}, read.annotations())
                    .starts_with("id,x,y,kind,group,misplaced\n"));
    }
};

QTEST_APPLESS_MAIN(TrustTest)
#include "trust_test.moc"
