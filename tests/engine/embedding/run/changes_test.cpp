#include "engine/embedding/settings/presets.h"
#include "engine/embedding/settings/rules.h"
#include "engine/map/exports/ablation.h"
#include "tests/support/fixtures.h"

using namespace driftmap;

namespace {

/// Any of its choices, or a number that someone might try.
std::string randomValue(const Setting& setting, Random& random) {
    static const std::map<std::string_view, std::vector<std::string>> numbers{
        {"exaggeration", {"1", "12", "auto"}},
        {"neighbors", {"5", "40"}},
        {"perplexity", {"5", "40"}},
        {"perplexity-reach", {"1.5", "3"}},
        {"min-dist", {"0", "0.5"}},
        {"spread", {"0.7", "2"}},
        {"samples", {"1", "7", "auto"}},
        {"theta", {"0.2", "1"}},
        {"column-weight", {"f1=0", "f1=9"}},
        {"column-scale", {"f1=rank", "f1=log"}},
        {"missing-values", {"f1=0.25"}},
        {"anchor", {"0", "0.3"}},
        {"tie", {"0", "0.3"}},
        {"density", {"0", "1"}},
        {"union-share", {"1", "0.5"}},
        {"local-connectivity", {"1", "2.5"}},
        {"disconnection-distance", {"7", "8"}},
        {"learning-rate", {"0.5", "2"}},
        {"repulsion-core", {"0.1", "0.7", "auto"}},
        {"repulsion-weight", {"0.7", "7", "auto"}},
        {"order", {"0.5", "1.5"}},
        {"power", {"1", "1.5"}},
        {"tradeoff", {"0.2", "0.7"}},
        {"node-spacing", {"0", "2"}},
        {"scalar-a", {"0.5", "2"}},
        {"scalar-b", {"0.7", "1.2"}},
        {"smoothing", {"0.5", "0"}}};
    if (setting.name == "scale") // the blobs have no logarithms, and are not scaled as they come
        return std::array{"auto", "standard", "arcsinh"}[random.below(3)];
    if (!setting.choices.empty())
        return std::string(setting.choices[random.below(setting.choices.size())]);
    return numbers.at(setting.name)[random.below(numbers.at(setting.name).size())];
}

bool isLive(const Setting& setting) {
    return setting.stage != Stage::Run && setting.stage != Stage::Schedule;
}

} // namespace

class ChangesTest : public QObject {
    Q_OBJECT
private slots:
    void everySettingChangesTheResult() {
        Matrix rows = blobRows(500, 30, 3, 5);
        rows(0, 0) = 0.25F; // to be taken as a gap
        const auto data = datasetOf(std::move(rows), 3);
        for (const Setting& setting : settingsTable()) {
            if (!isLive(setting) || setting.name == "node-spacing" || setting.name == "batch" ||
                setting.name == "integrate" || setting.name == "tie" || setting.name == "model")
                continue; // these need batches, other data or texts, as in integration_test, carry_test and media_test
            Settings base = settingsOf("epochs=24 neighbor-search=exact init=spectral repulsion=exact");
            base.repulsionWeight = 200; // strong enough to be clipped
            base.order = 0.7;           // at 1 the families coincide
            for (const Need& need : setting.needs)
                findSetting(need.name).parse(base, need.values.front());
            // A change drops the momentum, which alone gives another result. So a second setting changes in every run,
            // also in the one that keeps its value.
            Settings first = base;
            if (setting.name == "symmetric-attraction")
                first.learningRate = 0.9;
            else
                first.symmetricAttraction = !base.symmetricAttraction;
            Run before(stagesOf(data), first);
            before.step();
            Random random(1);
            std::map<std::string, Layout> results;
            for (int draw = 0; draw < 20; ++draw) {
                Settings settings = base;
                setting.parse(settings, draw == 0 ? setting.text(base) : randomValue(setting, random));
                const std::string value = setting.text(settings);
                if (results.contains(value) || value == "jaccard" || value == "hellinger" || value == "robust" ||
                    (value == "auto" && draw > 0)) // auto is one of the others, and so is robust on clean data
                    continue;
                Run run = before;
                run.change(settings);
                QVERIFY2(run.state().changePending(DataKind::Table), std::string(setting.name).c_str());
                complete(run);
                for (const auto& [other, layout] : results)
                    QVERIFY2(layout != run.layout(),
                             (std::string(setting.name) + ": " + value + " and " + other).c_str());
                results[value] = run.layout();
            }
            QCOMPARE_GE(results.size(), 2U);
        }
    }

    void randomChangesStayTameAndReplay() {
        useInstructionSet("avx2"); // these runs are chaotic, so wider vectors would make other runs of the same seeds
        const auto data = blobs(400, 10, 4, 16);
        std::vector<Setting> ofMethod(settingsTable().begin(), settingsTable().end());
        std::erase_if(ofMethod, [](const Setting& setting) {
            return setting.stage == Stage::Preparation || setting.name == "auto-anchor" ||
                   setting.name == "disconnection-distance" || setting.name == "perplexity-reach";
        }); // these change the data, come with the presets as the wide scale does, depend on its unit, or serve TSNE
        Setting& affinity = *std::ranges::find(ofMethod, "affinity", &Setting::name);
        std::erase(affinity.choices, "multiscale");
        for (std::uint64_t seed = 0; seed < (sanitized ? 8U : 30U); ++seed) {
            Random random(seed);
            Settings settings = presets()[seed % presets().size()].settings;
            settings.dimensions = seed % 4 == 0 ? 3 : 2;
            const ThreadScope one(1);
            Run run(stagesOf(data), settings);
            std::string story = "seed " + std::to_string(seed);
            while (run.log().size() < 10) {
                const Setting& setting = ofMethod[random.below(ofMethod.size())];
                if (!isLive(setting) || !whyUnused(setting, settings, DataKind::Table).empty())
                    continue;
                setting.parse(settings, randomValue(setting, random));
                if (settings.metric >= Metric::Jaccard) { // these rows have no zeros, and some negative values
                    VERIFY_CONTAINS(errorOf<Error>([&] { run.change(settings); }), settings.get("metric").c_str());
                    settings = run.settings();
                }
                run.change(settings);
                for (Index epochs = random.below(30); epochs > 0; --epochs)
                    run.step();
            }
            complete(run);
            for (const Setting* setting : differences({}, settings))
                story += " --" + std::string(setting->name) + ' ' + setting->text(settings);
            QVERIFY2(isFinite(run.layout()) && run.layout().radius() < 1000, story.c_str());
            QVERIFY2(purity(run.layout(), 4) > 0.8, story.c_str());
            const ThreadScope three(3);
            Run replay(stagesOf(data), run.firstSettings());
            complete(replay, Script(run.log()));
            QVERIFY2(replay.layout() == run.layout(), story.c_str());
        }
    }

    void aChangeRedoesOnlyWhatItMust() {
        Run run = finishedRun(blobs(200, 5, 2), "epochs=3");
        const auto redone = [&](const char* name, const char* value) {
            const Run before = run;
            Settings settings = run.settings();
            findSetting(name).parse(settings, value);
            run.change(settings);
            return (run.layout() != before.layout() ? "points " : "") +
                   QString(run.stages().space() != before.stages().space() ? "space " : "") +
                   (run.stages().neighbors() != before.stages().neighbors() ? "neighbors " : "") +
                   (run.stages().affinities() != before.stages().affinities() ? "affinities" : "");
        };
        QCOMPARE(redone("repulsion", "exact"), "");
        QCOMPARE(redone("init", "random"), "");
        VERIFY_CONTAINS(textOf(run.notes()), "begin again");
        QCOMPARE(redone("symmetrize", "fuzzy"), "affinities");
        QCOMPARE(redone("neighbors", "30"), "neighbors affinities");
        QCOMPARE(redone("metric", "cosine"), "space neighbors affinities");
    }

    void thePublishedPresetsAreThoseOfThePapers() {
        const Plan tsne = planOf(Settings::preset("tsne"), 5000);
        QVERIFY(tsne.objective.isNormalized() && tsne.init == Init::Random && !tsne.update.immediate);
        QVERIFY(tsne.objective.affinity == (AffinityPlan{Affinity::Gaussian, 30, false, Symmetrize::Mean}));
        QCOMPARE(tsne.neighbors.count, 90U);
        QVERIFY(tsne.objective.attraction.a == 1 && tsne.objective.attraction.b == 1);
        QVERIFY(tsne.estimator.method == RepulsionEstimator::Method::BarnesHut && tsne.estimator.theta == 0.5);
        QCOMPARE(tsne.update.schedule.exaggeration, 12);
        QCOMPARE(phaseFrom(0, tsne.update).exaggeratedUntil, 250);

        const Plan umap = planOf(Settings::preset("umap"), 5000);
        QVERIFY(!umap.objective.isNormalized() && umap.init == Init::Spectral && umap.update.immediate &&
                umap.update.clip);
        QVERIFY(umap.objective.affinity == (AffinityPlan{Affinity::Exponential, 30, true, Symmetrize::Fuzzy}));
        QCOMPARE(umap.neighbors.count, 14U);
        VERIFY_NEAR(umap.objective.attraction.a, 1.577, 0.01);
        VERIFY_NEAR(umap.objective.attraction.b, 0.895, 0.005);
        QCOMPARE(umap.estimator.samplesPerEdge, 5U);
        QCOMPARE(umap.objective.attractionFactor, 2);
        QCOMPARE(phaseFrom(0, umap.update).end, 500);
        QCOMPARE(phaseFrom(0, planOf(Settings::preset("umap"), 50'000).update).end, 200);
    }

    void aScriptIsCheckedInTheOrderInWhichItRuns() {
        const auto refusal = [](std::initializer_list<const char*> changes) {
            Recipe recipe;
            for (const char* change : changes)
                recipe.changes.push_back(PlannedChange::parse(change));
            return errorOf<UsageError>([&] { recipe.settings({DataKind::Table, 100}); });
        };
        // The second change of repulsion waits for a second end, so theta acts in between.
        QCOMPARE(refusal({"end:repulsion=barnes-hut", "end:theta=0.3", "end:repulsion=exact"}), "");
        // The first run ends long before epoch 5000.
        QCOMPARE(refusal({"end:repulsion=barnes-hut", "5000:theta=0.3", "5001:repulsion=exact"}), "");
        VERIFY_CONTAINS(refusal({"1:repulsion=barnes-hut", "end:repulsion=exact", "5000:theta=0.3"}), "theta");
        VERIFY_CONTAINS(refusal({"end:scalars=fitted", "end:min-dist=2", "end:min-dist=0.5"}), "spread");
    }

    void normalizingSpreadsTheMapUnderEachPreset() {
        if (sanitized)
            QSKIP("Shorter tests take the same paths.");
        const auto data = blobs(1200, 20, 5, 8);
        for (const std::string preset : {"preset=tsne", "preset=umap", "preset=gdr", "preset=gdr-accelerated"}) {
            const Run off = finishedRun(data, preset + " normalize=off");
            const Run on = finishedRun(data, preset + " normalize=off", "end:normalize=on");
            QVERIFY2(fill(on.layout()) > fill(off.layout()) + 0.05 && purity(on.layout(), 5) > 0.95, preset.c_str());
            QCOMPARE(std::ranges::count(on.notes(), false, &Message::isRemark),
                     preset == "preset=umap" ? 1 : 0); // the remedy
        }
    }

    void whatHasNoEffectIsRefused() {
        VERIFY_CONTAINS(errorOf<UsageError>([] { settingsOf("perplexity=50"); }), "affinity is gaussian");
        VERIFY_CONTAINS(errorOf<UsageError>([] { settingsOf("preset=tsne samples=5"); }), "repulsion is sampled");
        VERIFY_CONTAINS(errorOf<UsageError>([] { settingsOf("preset=umap min-dist=2"); }), "spread");
        Recipe recipe;
        recipe.chosen["theta"] = "0.3";
        recipe.changes.push_back(PlannedChange::parse("9:repulsion=barnes-hut"));
        QCOMPARE(recipe.settings({DataKind::Table, 100}).theta, 0.3);
        recipe.changes.push_back(PlannedChange::parse("20:samples=3"));
        QVERIFY_THROWS_EXCEPTION(UsageError, recipe.settings({DataKind::Table, 100}));
    }

    void anAblationFlipsOneThingAtATime() {
        const auto data = blobs(150, 5, 3);
        const Settings base = settingsOf("preset=umap epochs=20");
        Ablation ablation(stagesOf(data), base, data->classes().of);
        QCOMPARE(ablation.plan().size(), 15U);
        for (const Trial& trial : std::span(ablation.plan()).subspan(1)) {
            QCOMPARE(differences(base, trial.settings), std::vector{trial.flipped});
            QCOMPARE(trial.flipped->text(trial.settings), std::string(trial.flipped->tsne));
        }
        ablation.run(0);
        const double radius = finishedRun(data, "preset=umap epochs=20 init=random").layout().radius();
        VERIFY_NEAR(ablation.run(2).layout->radius(), radius, 1e-4);
    }
};

QTEST_APPLESS_MAIN(ChangesTest)
#include "changes_test.moc"
