#include "engine/base/core/ranges.h"
#include "engine/formats/saved_file.h"
#include "engine/map/exports/coordinates.h"
#include "tests/support/fixtures.h"

#include "engine/map/resume.h"
#include "engine/map/view/coloring.h"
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
std::set<std::string> partsOf(const Map& map) {
    std::set<std::string> parts;
    for (const auto& [key, present] : {std::pair{"pins", map.pin != nullptr},
                                       {"twin", map.stored->twin.has_value()},
                                       {"view", map.view.names},
                                       {"preset", map.preset->name != "default"},
                                       {"clusters", map.findings.clusters != nullptr},
                                       {"resolution", map.findings.basis.resolution != 1},
                                       {"labels", map.labels != nullptr},
                                       {"pending", !map.pending.empty()},
                                       {"start", map.start != nullptr},
                                       {"wider", map.wider != nullptr}})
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
        const Map map = readSavedMap(folder_ + "version1.driftmap");
        QCOMPARE(coordinatesCsv(*map.data, *map.layout), contentsOf(folder_ + "version1-coordinates.csv"));
        QCOMPARE(map.stored->run.epoch, 40);
        QCOMPARE(map.stored->run.log, (std::vector<Change>{{20, "normalize", "on"}}));
        QVERIFY(map.stored->twin && map.pin && map.view.selection);
        Run run = resume(map).run.value();
        complete(run);
        QCOMPARE_GT(purity(run.layout(), 3), 0.95);
    }

    void version2Opens() {
        const Map map = readSavedMap(folder_ + "version2.driftmap");
        QVERIFY(map.stored->run.optimizerState.motion().basis && map.settings.anchor == 1);
        QVERIFY(map.data->decided.read.roles.at("f4") == Role::Label);
        Run run = resume(map).run.value();
        complete(run);
        QCOMPARE_GT(purity(run.layout(), 3), 0.8);
    }

    void version3Opens() {
        const Map map = readSavedMap(folder_ + "version3.driftmap");
        QCOMPARE(textOf(map.leftOut), "");
        QVERIFY(map.start && map.labels && map.depth() == 1 && map.wider->findings.clusters);
        const Map selection = resume(map);
        const Map wider = resumed(*map.wider, asSaved(*map.wider->data, *selection.data).value());
        QCOMPARE(selection.data->points(), wider.data->points() / 2);
        QVERIFY(wider.pin && wider.data->table == selection.data->table);
        QCOMPARE_GT(purity(*wider.layout, 3), 0.8);
    }

    void version4Opens() {
        const Map map = readSavedMap(folder_ + "version4.driftmap");
        QCOMPARE(textOf(map.leftOut), "");
        QVERIFY(map.data->savedHashes && map.findings.clusters && map.findings.errors);
        QCOMPARE(map.labels->nameOfRow(0), "mine");
        QCOMPARE(map.stored->run.log, (std::vector<Change>{{20, "normalize", "0.5"}}));
        Run run = resume(map).run.value();
        complete(run);
        QCOMPARE_GT(purity(run.layout(), 3), 0.95);
    }

    void aClusterThatRelease3RenamedInTheLegendBecomesALabel() {
        const Map plain = *readSavedMap(folder_ + "version3.driftmap").wider;
        const auto rename = [title = plain.annotations().clusterTitles(*plain.data).at(0)](QJsonObject& json) {
            const QJsonObject classes{{title.c_str(), QJsonObject{{"name", "Comets"}, {"color", 0x7F123456}}}};
            QJsonObject wider = json["wider"][0].toObject();
            wider["view"] = QJsonObject{
                {"styles", QJsonArray{QJsonObject{{"of", QJsonArray{"clusters", ""}}, {"classes", classes}}}}};
            json["wider"] = QJsonArray{wider};
            json.remove("labels");
        };
        const Map map = widened(decodeSavedMap(withEditedJson(contentsOf(folder_ + "version3.driftmap"), rename), "a"));
        const Coloring coloring(*map.data, ValueRegistry(*map.data, map.annotations()).values({ValueKey::Clusters}),
                                map.view.styleOf({ValueKey::Clusters}));
        QCOMPARE(map.labels->classes.at(0).name, "Comets");
        QCOMPARE(coloring.className(0), "1 · Comets");
        QCOMPARE(coloring.classColors[0], 0x7F123456U);
    }

    /// Release 0.2 recorded this pin of the file's 2-D map with the run's 3 dimensions.
    void aFlatPinThatVersion2GaveThreeDimensionsOpens() {
        const Map map = readSavedMap(folder_ + "version2-flat-pin.driftmap");
        QCOMPARE(textOf(map.leftOut), "");
        QCOMPARE(map.labels->nameOfRow(0), "mine");
        const Map live = resume(map);
        QCOMPARE(live.layout->dimensions(), 3);
        Layout filed = live.data->table->layouts.at(0).second;
        filed.center();
        QVERIFY(live.pin && *live.pin->layout == filed);
    }

    void aPartThatCannotBeReadCostsNoOther() {
        const std::string path = scratchFile("parts.csv", blobsCsv(60, 4, 3));
        const auto whole = std::make_shared<PreparedDataset>(loadPrepared(path, {}));
        const auto part = std::make_shared<PreparedDataset>(subsetOf(*whole, allIndices(30), {}));
        const Run run(stagesOf(*part), {});
        Map map = mapOf(part, run);
        map.preset = &findPreset("tsne");
        map.pending = {PlannedChange::parse("9:normalize=on")};
        map.twin = run;
        map.pin = std::make_shared<Snapshot>(run.snapshot());
        map.view.names = true;
        map.setResolution(2);
        map.find(Finding::Clusters);
        map.relabel([](Labeling& labels) { labels.assign(allIndices(5), {"five"}); });
        map.start = selectionStart(scatter(30, 2, 1), Init::Pca);
        map.wider = std::make_shared<Map>(mapOf(whole, Run(stagesOf(*whole), {})));
        const std::string bytes = encodeSavedMap(map, path);
        const std::set<std::string> all = partsOf(decodeSavedMap(bytes, path));
        QCOMPARE(all.size(), 10U);
        for (const std::string& key : all) {
            const auto spoil = [&](QJsonObject& json) { json[QString::fromStdString(key)] = QJsonArray{"spoiled"}; };
            const Map read = decodeSavedMap(withEditedJson(bytes, spoil), path);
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
        Map map;
        map.data = data;
        map.stored =
            std::make_shared<StoredRuns>(StoredRuns{{.optimizerState = OptimizerState::atRest(Layout(rows, 2))}});
        NamedClusters clusters{std::make_shared<Clusters>(Clusters{classes->of}), {}};
        for (const Labeling::Class& each : classes->classes)
            clusters.names.push_back(each.name);
        map.findings.clusters = std::make_shared<NamedClusters>(clusters);
        map.labels = classes;
        map = reopened(map);
        QVERIFY(*map.labels == *classes && map.findings.clusters->names == clusters.names &&
                map.findings.leiden->of == classes->of);
        classes->assign(allIndices(rows / 2), {"half"});
        QCOMPARE(classes->classes.size(), rows / 2 + 1);
        map.labels = classes;
        QCOMPARE(map.annotations().clusterTitles(*data).front(), "1 · half: 0");
        QCOMPARE(classes->nameOfRow(rows - 1), std::to_string(rows - 1));
    }

    /// Releases 0.1 and 0.2 saved these maps of files which are now sniffed in another way.
    void mapsOfOlderReadingsGoOn() {
        int count = 0;
        for (const auto& entry : std::filesystem::directory_iterator(folder_ + "readings")) {
            if (entry.path().extension() != ".driftmap")
                continue;
            const Map map = readSavedMap(entry.path());
            const Map live = resume(map);
            QCOMPARE(textOf(live.leftOut), "");
            // Release 0.1 took a row of units for a point, and X of an AnnData file that has components.
            const bool losesARow = entry.path().stem() == "units-1";
            QCOMPARE(live.dataChanges.size(), losesARow || entry.path().stem() == "cells-1" ? 1U : 0U);
            const std::vector<Index> points = allIndices(map.data->points());
            QVERIFY(*live.layout == map.layout->select(std::span(points).subspan(losesARow ? 1 : 0)));
            if (!losesARow)
                QCOMPARE(coordinatesCsv(*live.data, *live.layout), coordinatesCsv(*map.data, *map.layout));
            Run run = live.run.value();
            complete(run);
            QVERIFY(isFinite(run.layout()));
            QVERIFY(resume(reopened(mapOf(live.data, run))).dataChanges.empty());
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
        const auto data = std::make_shared<PreparedDataset>(loadPrepared(path, {}));
        const Map map = reopened(mapOf(data, finishedRun(data)));
        ReadPlan::Decisions plan = map.data->decided.read.plan.decisions();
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
        ImportOptions options = map.data->decided;
        plan["unit-rows"] = "5";
        options.read.plan = ReadPlan::settled(plan);
        QCOMPARE(loadPrepared(path, options).points(), 26);
        plan["unit-rows"] = "500";
        options.read.plan = ReadPlan::settled(plan);
        VERIFY_CONTAINS(errorOf([&] { loadPrepared(path, options); }), "does not fit");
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
            errorOf([&] { QVERIFY(isFinite(*decodeSavedMap(bytes, "a").layout)); });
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
        const auto data = std::make_shared<PreparedDataset>(loadPrepared(path, {}));
        for (const char* settings : {"epochs=40", "epochs=40 normalize=on anchor=1 dimensions=3"}) {
            Run run(stagesOf(data), settingsOf(settings));
            while (run.epoch() < 21) // between two builds of the tree
                run.step();
            Run again = resume(reopened(mapOf(data, run))).run.value();
            complete(run);
            complete(again);
            QVERIFY(again.layout() == run.layout());
        }
    }
};

QTEST_APPLESS_MAIN(SavedMapTest)
#include "saved_map_test.moc"
