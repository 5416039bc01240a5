#include "driftmap/embedding.h"
#include "engine/embedding/forces/forces.h"
#include "engine/embedding/forces/repulsion.h"
#include "engine/embedding/place/surroundings.h"
#include "engine/formats/added_rows.h"
#include "tests/support/fixtures.h"

#include <QTest>
#include <fmt/format.h>

using namespace driftmap;

namespace {

Embedding finishedMap(const Data& data, const std::string& settings) {
    Embedding map(data, settingsOf(settings));
    map.finish();
    return map;
}

} // namespace

class PlacementTest : public QObject {
    Q_OBJECT

private slots:
    void rowsLandInTheirGroupsWhateverComesWithThem_data() {
        QTest::addColumn<QString>("text");
        for (const char* text : {"", "normalize=on", "dimensions=1", "dimensions=3 metric=cosine",
                                 "dimensions=7 normalize=on", "preset=linlog", "neighbor-search=approximate"})
            QTest::newRow(text) << text;
    }

    void rowsLandInTheirGroupsWhateverComesWithThem() {
        QFETCH(const QString, text);
        const Matrix rows = blobRows(460, 12, 4);
        const Embedding map =
            finishedMap(Data::dense(rows.values().first(400 * 12), 12), text.toStdString() + " epochs=150");
        const int axes = map.settings().dimensions;
        const std::vector<float> placed = map.place(rows.values().subspan(400 * 12), 12);
        std::vector<float> all = map.coordinates();
        all.insert(all.end(), placed.begin(), placed.end());
        const Layout both = Layout::ofRows(all, axes);
        int right = 0;
        for (Index i = 400; i < 460; ++i) {
            right +=
                std::ranges::min(allIndices(400), {}, [&](Index j) { return both.squaredDistance(i, j); }) % 4 == i % 4
                    ? 1
                    : 0;
            QVERIFY(std::ranges::equal(map.place({rows.row(i), 12}, 12),
                                       std::span(placed).subspan((i - 400) * axes, axes)));
        }
        QCOMPARE_GE(right, 59);
        QVERIFY(map.place(rows.values().first(400 * 12), 12) == map.coordinates());
        QVERIFY(Embedding::restored(Data::dense(rows.values().first(400 * 12), 12), map.settings(), map.coordinates())
                    .place(rows.values().subspan(400 * 12), 12) == placed);
    }

    void surroundingsRepelAsAllPointsDo() {
        for (const int axes : {1, 2, 5}) {
            const Layout layout = scatter(3000, axes, 10);
            const std::vector<float> place(axes, 1.5F);
            const auto sumOver = [&](const Layout& points, const std::vector<float>& weights) {
                double sum = 0;
                for (std::size_t j = 0; j < points.size(); ++j) {
                    double s = 1;
                    for (int d = 0; d < axes; ++d)
                        s += std::pow(points.axis(d)[j] - place[d], 2);
                    sum += weights[j] / s;
                }
                return sum;
            };
            const WeightedPoints near = Surroundings(layout, {}).around(place, 96);
            VERIFY_NEAR(std::reduce(near.weights.begin(), near.weights.end()), 3000, 0.01);
            VERIFY_NEAR(sumOver(near.positions, near.weights) / sumOver(layout, std::vector<float>(3000, 1)), 1,
                        axes < 5 ? 0.05 : 0.35);
        }
    }

    void forcesOnAnyAxesMatchBruteForce() {
        for (const int axes : {1, 4, 9, 100}) {
            const Run run = finishedRun(blobs(77, 6, 3),
                                        fmt::format("dimensions={} normalize=on edge-repulsion=on epochs=0", axes));
            const ForceModel& model = run.model();
            const Layout layout = scatter(77, axes, 2 / std::sqrt(float(axes)));
            const Forces forces = preciseForces(model, layout);
            for (const std::size_t i : {0, 40, 76}) {
                const auto along = [&](std::size_t j) { return layout.axis(axes - 1)[i] - layout.axis(axes - 1)[j]; };
                double push = 0;
                double pull = 0;
                for (std::size_t j = 0; j < 77; ++j)
                    push +=
                        model.masses[i] * model.masses[j] * along(j) / std::pow(1 + layout.squaredDistance(i, j), 2);
                for (std::size_t e = model.edges->offsets[i]; e < model.edges->offsets[i + 1]; ++e)
                    pull += model.edges->weights[e] * along(model.edges->targets[e]) /
                            (1 + layout.squaredDistance(i, model.edges->targets[e]));
                VERIFY_NEAR(forces.repulsion.force.axis(axes - 1)[i], push, 3e-3);
                VERIFY_NEAR(forces.attraction.force.axis(axes - 1)[i], pull, 3e-3);
            }
        }
    }

    void everyKindOfEpochRunsOnAnyAxes() {
        for (const char* text :
             {"preset=umap", "preset=tsne", "preset=gdr", "preset=ws-sne", "preset=sne smoothing=0.5", "anchor=1"})
            for (const int axes : {1, 6}) {
                const Run run = finishedRun(blobs(90, 8, 3), fmt::format("{} dimensions={} epochs=120", text, axes));
                QVERIFY2(isFinite(run.layout()) && purity(run.layout(), 3) > 0.8, text);
            }
    }

    void labelsAndAStartGuideTheMap() {
        const Matrix noise = blobRows(300, 5, 1);
        const Data data = Data::dense(noise.values(), 5);
        std::vector<std::int32_t> labels(300);
        for (int i = 0; i < 300; ++i)
            labels[i] = i % 3;
        QCOMPARE_LT(purity(Layout::ofRows(finishedMap(data, "").coordinates(), 2), 3), 0.5);
        QCOMPARE_GT(purity(Layout::ofRows(finishedMap(data.withLabels(labels), "").coordinates(), 2), 3), 0.9);

        const Layout start = scatter(300, 2, 100);
        const Layout begun = Layout::ofRows(Embedding(data.withStart(start.rows(), 2)).coordinates(), 2);
        for (std::size_t i = 1; i < 300; ++i)
            VERIFY_NEAR(std::sqrt(begun.squaredDistance(0, i)) / begun.radius(),
                        std::sqrt(start.squaredDistance(0, i)) / start.radius(), 0.01);
        VERIFY_CONTAINS(errorOf<UsageError>([&] { Embedding(data.withStart(start.rows(), 2), {.dimensions = 3}); }),
                        "2 dimensions");
        VERIFY_CONTAINS(errorOf([&] { data.withLabels(std::span(labels).first(5)); }), "5 labels");
    }

    void aHighWeightOfLabelsJoinsTheirClasses() {
        // Each class is two blobs with no edge between them.
        const Data data = Data::dense(blobRows(300, 8, 6).values(), 8);
        std::vector<std::int32_t> labels(300);
        for (int i = 0; i < 300; ++i)
            labels[i] = i % 3;
        const auto mapAt = [&](double weight) {
            return Layout::ofRows(finishedMap(data.withLabels(labels, weight), "").coordinates(), 2);
        };
        const auto classWidth = [](const Layout& layout) {
            double squares = 0;
            for (std::size_t i = 3; i < 300; ++i)
                squares += layout.squaredDistance(i, i - 3);
            return std::sqrt(squares / 297) / layout.radius();
        };
        const Layout unguided = Layout::ofRows(finishedMap(data, "").coordinates(), 2);
        QVERIFY(mapAt(0).rows() == unguided.rows());
        double before = classWidth(unguided);
        QCOMPARE_GT(classWidth(mapAt(0.5)), 0.9 * before); // the usual weight leaves subtypes apart
        for (const double weight : {0.75, 0.875, 1.0}) {
            const double width = classWidth(mapAt(weight));
            QCOMPARE_LT(width, 0.9 * before);
            before = width;
        }
    }

    void repulsionIsHarderBeyondThreeAxes() {
        const Objective drawn = objectiveOf(settingsOf("dimensions=3"));
        const Objective many = objectiveOf(settingsOf("dimensions=4"));
        QCOMPARE_LT(many.repulsion.core, drawn.repulsion.core);
    }

    void borrowedRowsAreNeverWritten() {
        Matrix rows = blobRows(50, 4, 2);
        rows(7, 2) = NAN;
        for (const Scale scale : {Scale::None, Scale::Standard}) {
            QCOMPARE(Data::borrowed(rows.values(), 4, nullptr, {scale}).points(), 50U);
            QVERIFY(std::isnan(rows(7, 2)));
        }
        VERIFY_CONTAINS(
            errorOf([&] { Data::borrowed(rows.values(), 4, nullptr, {.scale = Scale::None, .refusesMissing = true}); }),
            "Row 8, column 3");
    }

    void columnsAreMatchedByName() {
        std::string csv = "kind,small,large,flat\n";
        const Matrix rows = blobRows(120, 3, 2, 20);
        for (std::size_t i = 0; i < 120; ++i)
            csv += fmt::format("{},{},{},{}\n", i % 2 == 0 ? "even" : "odd", rows(i, 0), 1000 * rows(i, 1), rows(i, 2));
        const auto data = std::make_shared<PreparedDataset>(loadPrepared(scratchFile("map.csv", csv), {}));
        const Run run = finishedRun(data);
        const auto add = [&](const std::string& text) { return addRows(*data, run, scratchFile("new.csv", text)); };

        const AddedRows added =
            add(fmt::format("flat,other,large,small\n{},5,{},{}\n", rows(9, 2), 1000 * rows(9, 1), rows(9, 0)));
        QCOMPARE(added.placement.layout.at(0), run.layout().at(9));
        QCOMPARE(added.data.table->columns[4].cells[0], "odd");
        QCOMPARE(added.data.table->columns[5].cells[0], "1.00");
        VERIFY_CONTAINS(textOf(added.data.notes), "without other");
        VERIFY_CONTAINS(textOf(add("small,large,flat\n1,,3\n4,5,6\n").data.notes), "filled as the map's own");
        VERIFY_CONTAINS(textOf(add("1.5,2.5,3.5\n4.5,5.5,6.5\n").data.notes), "by their order");
        VERIFY_CONTAINS(errorOf([&] { add("small,huge,flat\n1,2,3\n"); }),
                        "new.csv: it lacks 1 column that the map was made from: large");
    }
};

QTEST_APPLESS_MAIN(PlacementTest)
#include "placement_test.moc"
