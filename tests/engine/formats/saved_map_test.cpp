#include "engine/base/core/ranges.h"
#include "engine/formats/saved/saved_map.h"
#include "engine/map/exports/coordinates.h"
#include "tests/support/fixtures.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <filesystem>
#include <fmt/format.h>
#include <zlib.h>

using namespace driftmap;

namespace {

/// The saved map with its JSON changed, and a checksum to match.
std::string withEditedJson(const std::string& bytes, const std::function<void(QJsonObject&)>& edit) {
    std::uint64_t length = 0;
    std::memcpy(&length, &bytes[16], 8);
    QJsonObject json = QJsonDocument::fromJson(QByteArray::fromStdString(bytes.substr(24, length))).object();
    edit(json);
    const std::string text = QJsonDocument(json).toJson().toStdString();
    std::string edited = bytes.substr(0, 24) + text + bytes.substr(24 + length);
    length = text.size();
    std::memcpy(&edited[16], &length, 8);
    const auto crc = std::uint32_t(crc32(0, reinterpret_cast<const Bytef*>(edited.data()), uInt(edited.size() - 4)));
    std::memcpy(&edited[edited.size() - 4], &crc, 4);
    return edited;
}

/// The keys of the parts that a map has besides its data and its run.
std::set<std::string> partsOf(const SavedMap& map) {
    std::set<std::string> parts;
    for (const auto& [key, present] : {std::pair{"pins", map.pin.has_value()},
                                       {"twin", map.twin.has_value()},
                                       {"view", map.view != "{}"},
                                       {"preset", map.preset != "default"},
                                       {"clusters", map.findings.clusters != nullptr},
                                       {"resolution", map.findings.resolution != 1},
                                       {"labels", map.findings.labels != nullptr},
                                       {"pending", !map.pending.empty()},
                                       {"start", map.start != nullptr},
                                       {"wider", !map.wider.empty()}})
        if (present)
            parts.insert(key);
    return parts;
}

} // namespace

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

    void version3Opens() {
        const SavedMap map = readSavedMap(folder_ + "version3.driftmap");
        QCOMPARE(textOf(map.leftOut), "");
        QVERIFY(map.start && map.findings.labels && map.wider.size() == 1 && map.wider[0].findings.clusters);
        const Resumed selection = resume(map);
        const Resumed wider = resume(map.wider[0], *selection.data);
        QCOMPARE(selection.data->points(), wider.data->points() / 2);
        QVERIFY(wider.pin && wider.data->table == selection.data->table);
        QCOMPARE_GT(purity(wider.run.layout(), 3), 0.8);
    }

    /// Release 0.2 recorded this pin of the file's 2-D map with the run's 3 dimensions.
    void aFlatPinThatVersion2GaveThreeDimensionsOpens() {
        const SavedMap map = readSavedMap(folder_ + "version2-flat-pin.driftmap");
        QCOMPARE(textOf(map.leftOut), "");
        QCOMPARE(map.findings.labels->nameOfRow(0), "mine");
        const Resumed resumed = resume(map);
        QCOMPARE(resumed.run.layout().dimensions(), 3);
        Layout filed = resumed.data->table->layouts.at(0).second;
        filed.center();
        QVERIFY(resumed.pin && *resumed.pin->layout == filed);
    }

    void aPartThatCannotBeReadCostsNoOther() {
        const std::string path = scratchFile("parts.csv", blobsCsv(60, 4, 3));
        const auto whole = std::make_shared<Dataset>(loadCheckedDataset(path, {}));
        const auto part = std::make_shared<Dataset>(subsetOf(*whole, allIndices(30), {}));
        const RunState run = Run(stagesOf(*part), {}).state();
        const auto classes = std::make_shared<Labeling>(60);
        classes->assign(allIndices(5), {"five"});
        SavedMap map{part, "tsne", run, {PlannedChange::parse("9:normalize=on")}, run, run};
        map.view = R"({"names":true})";
        map.findings = {classes, 2, classes};
        map.start = selectionStart(scatter(30, 2, 1), Init::Pca);
        map.wider.push_back({whole, "default", Run(stagesOf(*whole), {}).state()});
        const std::string bytes = encodeSavedMap(map, path);
        const std::set<std::string> all = partsOf(decodeSavedMap(bytes, path));
        QCOMPARE(all.size(), 10U);
        for (const std::string& key : all) {
            const auto spoil = [&](QJsonObject& json) { json[QString::fromStdString(key)] = QJsonArray{"spoiled"}; };
            const SavedMap read = decodeSavedMap(withEditedJson(bytes, spoil), path);
            std::set<std::string> others = all;
            others.erase(key);
            QVERIFY2(partsOf(read) == others && read.leftOut.size() == 1, key.c_str());
            VERIFY_CONTAINS(textOf(read.leftOut), "left out");
        }
        const auto nest = [](QJsonObject& json) {
            for (int depth = 0; depth < 40; ++depth)
                json["view"] = QJsonArray{json["view"], "]]\"]"};
        };
        VERIFY_CONTAINS(errorOf([&] { decodeSavedMap(withEditedJson(bytes, nest), path); }), "nested too deeply");
    }

    /// A pass over all rows for each class would take minutes here.
    void everyRowCanBeAClassOfItsOwn() {
        QCOMPARE(parseRanges("9,3-5,4", std::size_t{1} << 60), (std::vector<Index>{2, 3, 4, 8}));
        const std::size_t rows = sanitized ? 2000 : 200'000;
        const auto classes = std::make_shared<Labeling>(rows);
        classes->of = allIndices(rows);
        for (std::size_t row = 0; row < rows; ++row)
            classes->classes.push_back({std::to_string(row)});
        const auto data = std::make_shared<Dataset>(*blobs(rows, 2, 2));
        data->path = scratchPath("many.csv");
        SavedMap map{data, "default", {.optimizerState = OptimizerState::atRest(Layout(rows, 2))}};
        map.findings.clusters = classes;
        Findings findings = decodeSavedMap(encodeSavedMap(map, data->path), data->path).findings;
        QVERIFY(findings.clusters && *findings.clusters == *classes);
        classes->assign(allIndices(rows / 2), {"half"});
        QCOMPARE(classes->classes.size(), rows / 2 + 1);
        findings.labels = classes;
        QCOMPARE(findings.clusterTitles().front(), "1 · half: 0");
        QCOMPARE(classes->nameOfRow(rows - 1), std::to_string(rows - 1));
    }

    /// Maps that releases 0.1 and 0.2 saved of files which are now sniffed in another way, or which need a part of the
    /// migration.
    void olderReadingsAreRepeated() {
        int count = 0;
        for (const auto& entry : std::filesystem::directory_iterator(folder_ + "readings")) {
            if (entry.path().extension() != ".driftmap")
                continue;
            const SavedMap map = readSavedMap(entry.path());
            Resumed resumed = resume(map);
            const Layout& saved = *map.run.optimizerState.positions();
            QCOMPARE(coordinatesCsv(*resumed.data, saved), coordinatesCsv(*map.data, saved));
            QCOMPARE(resumed.data->table->codings.size(), map.data->table->codings.size());
            if (const Graph* graph = resumed.data->graph()) // 0.1 took the third column as weights, even a time
                QCOMPARE_LT(std::ranges::min(graph->weights), 1);
            complete(resumed.run);
            QVERIFY(isFinite(resumed.run.layout()));
            ++count;
        }
        QCOMPARE(count, 8);
    }

    void theWholeReadPlanIsSavedAndFollowed() {
        std::string text = "Title\nsize;mass;kind\nmm;g;\n";
        for (int i = 0; i < 30; ++i)
            text += fmt::format("{},5;{},25;gr\xF6\xDF"
                                "er {}\n",
                                i * 7 % 11, i * 5 % 13, i % 2);
        const std::string path = scratchFile("plan.csv", text + "The end\n");
        const auto data = std::make_shared<Dataset>(loadCheckedDataset(path, {}));
        const std::string saved = scratchPath("plan.driftmap");
        const SavedMap map = decodeSavedMap(encodeSavedMap({data, "default", finishedRun(data).state()}, saved), saved);
        ReadPlan::Decisions plan = map.decided.value().read.plan.decisions();
        for (const auto& [name, value] : ReadPlan::Decisions{{"separator", "semicolon"},
                                                             {"decimal", "comma"},
                                                             {"header", "yes"},
                                                             {"skip", "1"},
                                                             {"unit-rows", "1"},
                                                             {"footer", "1"},
                                                             {"encoding", data->table->detectedAs("encoding")}})
            QCOMPARE(plan.at(name), value);
        QCOMPARE(resume(map).data->table->value(1, 0), 7.5);

        // Parsing follows the plan, even against what sniffing would say.
        ImportOptions options = map.decided.value();
        plan["unit-rows"] = "5";
        options.read.plan = ReadPlan::settled(plan);
        QCOMPARE(loadDataset(path, options).points(), 26);
        plan["unit-rows"] = "500";
        options.read.plan = ReadPlan::settled(plan);
        VERIFY_CONTAINS(errorOf([&] { loadDataset(path, options); }), "does not fit");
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

    void aNumberThatIsNoIntegerOfItsSizeIsDamage() {
        const std::string whole = contentsOf(folder_ + "version1.driftmap");
        for (const double epoch : {1e20, 4294967297.0, -1e20, 1.5}) {
            const auto edit = [epoch](QJsonObject& json) {
                QJsonObject run = json["run"].toObject();
                run["epoch"] = epoch;
                json["run"] = run;
            };
            VERIFY_CONTAINS(errorOf([&] { decodeSavedMap(withEditedJson(whole, edit), "a"); }), "not a whole number");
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
