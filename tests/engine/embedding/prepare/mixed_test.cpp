// Categories, ordered answers and texts as features, and the columns' weights and shares.
#include "engine/embedding/prepare/prepare.h"
#include "engine/embedding/table/column_groups.h"
#include "engine/formats/added_rows.h"
#include "engine/formats/saved/saved_map.h"
#include "engine/map/cells/answer_order.h"
#include "engine/map/cells/unicode_words.h"
#include "engine/map/exports/report.h"
#include "engine/map/findings/contrast.h"
#include "engine/map/recipe.h"
#include "tests/support/readings.h"

#include <QJsonDocument>
#include <QJsonObject>

using namespace driftmap;

namespace {

/// Row i is of group i % 3, which its plan and its shop mostly show.
std::string membersCsv(std::size_t rows, std::size_t towns = 4) {
    Random random(3);
    std::string csv = "plan,shop,town,mood,fee,churn\n";
    for (std::size_t i = 0; i < rows; ++i)
        csv += fmt::format("plan {},shop {},town {},{},{:.2f},{}\n", "abc"[i % 3], "xyz"[i % 3], random.below(towns),
                           std::array{"Agree", "disagree", "Neutral", "Strongly agree"}[random.below(4)],
                           500 + 90 * random.normal(), i % 2 ? "yes" : "no");
    return csv;
}

double squaredGap(const Matrix& a, std::size_t i, const Matrix& b, std::size_t j) {
    double sum = 0;
    for (std::size_t k = 0; k < a.columns(); ++k)
        sum += std::pow(a(i, k) - b(j, k), 2);
    return sum;
}

double meanSquaredGap(const Matrix& rows) {
    double sum = 0;
    for (std::size_t i = 0; i < rows.rows(); ++i)
        for (std::size_t j = 0; j < rows.rows(); ++j)
            sum += squaredGap(rows, i, rows, j);
    return sum / std::pow(double(rows.rows()), 2);
}

PreparedData weighed(const Dataset& data, const std::string& weights, Scale scale = Scale::Auto) {
    Settings settings;
    settings.set("column-weight", weights);
    return prepare(*data.source, {scale, settings.columnWeights});
}

} // namespace

class MixedTest : public QObject {
    Q_OBJECT
    std::string members_ = scratchFile("members.csv", membersCsv(120));

private slots:
    void categoriesEnterWhenTheyOutnumberNumbers() {
        const PreparedDataset data = loadPrepared(members_, {});
        QCOMPARE(data.prepared->featureCount(), 5);
        QCOMPARE(labelOf(data), "churn");
        QCOMPARE(loadPrepared(members_, importOf("ignore=shop ignore=town ignore=mood")).prepared->featureCount(), 1);
        QCOMPARE(loadPrepared(members_, importOf("ignore=shop ignore=town ignore=mood features=plan"))
                     .prepared->featureCount(),
                 2);
    }

    /// Against brute force: each column adds 2 × its weight to the mean squared distance, as a standardized number
    /// does.
    void sharesAreThePartsOfTheSquaredDistances() {
        const PreparedDataset data = loadPrepared(members_, {});
        const PreparedData all = weighed(data, "town=3,churn=0.5", Scale::Standard);
        VERIFY_NEAR(meanSquaredGap(all.matrix()), 2 * 7.5, 1e-3);
        for (std::size_t j = 0; j < all.shares.size(); ++j) {
            const PreparedData without =
                weighed(data, "town=3,churn=0.5," + data.table->columns[j].name + "=0", Scale::Standard);
            double share = 0;
            for (std::size_t a = 0; a < 120; ++a)
                for (std::size_t b = 0; b < a; ++b)
                    share += 1 - squaredGap(without.matrix(), a, without.matrix(), b) /
                                     squaredGap(all.matrix(), a, all.matrix(), b);
            VERIFY_NEAR(all.shares[j], share / (60 * 119), 0.006); // by a sample of the pairs
        }
    }

    void categoriesAreEquallyFarApartAndAnswersInOrder() {
        const PreparedDataset data = loadPrepared(members_, {});
        const PreparedData towns = weighed(data, "plan=0,shop=0,mood=0,fee=0");
        const PreparedData moods = weighed(data, "plan=0,shop=0,town=0,fee=0");
        const std::vector<Column>& columns = data.table->columns;
        const auto rowOf = [&](std::size_t j, const char* cell) {
            return std::size_t(std::ranges::find(columns[j].cells, cell) - columns[j].cells.begin());
        };
        const double apart = squaredGap(towns.matrix(), rowOf(2, "town 0"), towns.matrix(), rowOf(2, "town 3"));
        for (std::size_t i = 0; i < 120; ++i)
            VERIFY_NEAR(squaredGap(towns.matrix(), 0, towns.matrix(), i),
                        columns[2].cells[i] == columns[2].cells[0] ? 0 : apart, 1e-4);
        const auto moodGap = [&](const char* a, const char* b) {
            return squaredGap(moods.matrix(), rowOf(3, a), moods.matrix(), rowOf(3, b));
        };
        VERIFY_NEAR(moodGap("disagree", "Strongly agree"), 9 * moodGap("Neutral", "Agree"), 1e-3);
    }

    void gapsAmongAnswersAreNoted() {
        QVERIFY(!textOf(loadPrepared(members_, {}).prepared->notes).contains("count as"));
        const std::string gaps = "plan a,,town 1,,510,no\nplan b,,town 2,Don't know,490,no\nplan c,shop z,,NA,470,no\n";
        const PreparedDataset data = loadPrepared(scratchFile("gaps.csv", membersCsv(120) + gaps), {});
        VERIFY_CONTAINS(textOf(data.prepared->notes), "their column's mean: 3 in mood.");
        VERIFY_CONTAINS(textOf(data.prepared->notes), "a category of their own: 2 in shop and 1 in town.");
        QVERIFY(!textOf(weighed(data, "mood=0").notes).contains("column's mean"));
    }

    void aTableOfWordsNeedsNoHeader() {
        std::string csv;
        for (int i = 0; i < 40; ++i)
            csv += fmt::format("{},{},{}\n", "abc"[i % 3], "ux"[i % 2], "pqrst"[i % 5]);
        QCOMPARE(loadPrepared(scratchFile("bare.csv", csv), {}).points(), 40);
        QCOMPARE(loadPrepared(scratchFile("named.csv", "cap,gill,ring\n" + csv), {}).points(), 40);
    }

    void aTextOnEachLineKeepsItsCommas() {
        std::string lines;
        for (int i = 0; i < 30; ++i)
            lines += fmt::format("Bread {}{} is baked{}\n", "abcde"[i % 5], "uvwxyz"[i % 6],
                                 i % 4 == 0 ? ", and then sold" : "");
        const PreparedDataset data = loadPrepared(scratchFile("lines.txt", lines), {});
        QCOMPARE(data.points(), 30);
        QCOMPARE(data.table->columns[0].cells[0], "Bread au is baked, and then sold");
    }

    void categoriesSetPointsApart() {
        std::vector<bool> selected(120);
        for (std::size_t i = 1; i < selected.size(); i += 3)
            selected[i] = true;
        const PreparedDataset members = loadPrepared(members_, {});
        const Contrast first = contrastsOf({members, *members.prepared, nullptr}, selected, {}, 3).at(0);
        QCOMPARE(first.variable.title(), "plan: plan b");
        QCOMPARE(first.inside - first.outside, 1.0);
    }

    void ordersAreKnown() {
        using Cells = std::vector<std::string>;
        QCOMPARE(joined(knownOrder(Cells{"Often", "", "never", "Don't know", "Sometimes"})), "never|sometimes|often");
        QCOMPARE(joined(knownOrder(Cells{"65+", "18-24", "<18", "25-64"})), "<18|18-24|25-64|65+");
        QCOMPARE(joined(knownOrder(Cells{"TRUE", "false", "True"})), "false|true");
        QVERIFY(knownOrder(Cells{"Yes", "No", "No phone"}).empty());
        QVERIFY(knownOrder(Cells{"red", "green"}).empty());
    }

    void manyCategoriesTakeFewColumns() {
        const PreparedDataset data = loadPrepared(scratchFile("towns.csv", membersCsv(3000, 1000)), {});
        const Matrix& codes = data.prepared->encoded.at("town")->values();
        QCOMPARE(codes.columns(), 32);
        const std::vector<std::string>& towns = data.table->columns[2].cells;
        for (std::size_t i = 0; i < 30; ++i)
            for (std::size_t j = 0; j < towns.size(); ++j)
                QVERIFY(towns[i] == towns[j] ? squaredGap(codes, i, codes, j) == 0
                                             : squaredGap(codes, i, codes, j) > 0.3);
    }

    void newRowsAreEncodedAlike() {
        const auto data = std::make_shared<PreparedDataset>(loadPrepared(members_, {}));
        const Run run = finishedRun(data, "column-weight=plan=4");
        const std::string csv = membersCsv(3) + "plan b,shop y,Atlantis,,510,no\n";
        const AddedRows added = addRows(*data, run, scratchFile("new.csv", csv));
        for (std::size_t i = 0; i < 3; ++i)
            QVERIFY(added.placement.layout.at(i) == run.layout().at(i));
        QCOMPARE(added.placement.hosts[3] % 3, 1);
        VERIFY_CONTAINS(textOf(added.data.notes), "atlantis");
        VERIFY_CONTAINS(errorOf([&] { addRows(*data, run, scratchFile("less.csv", "plan,fee\nplan a,3\n")); }),
                        "lacks a column");
    }

    void textsAreSplitInAnyScript() {
        QCOMPARE(joined(unicodeWords("Ｔｅａ, don't: 42 Straße!")), "tea|don't|strasse");
        QCOMPARE(joined(unicodeWords("Привет, мир")), "привет|мир");
        QVERIFY(joined(unicodeWords("我们今天学习中文")).contains("|今天|"));
    }

    void aTableOfTextIsMappedByItsWords() {
        const std::array<std::array<const char*, 6>, 2> words{
            {{"面包", "烤箱", "面粉", "早餐", "黄油", "蛋糕"}, {"足球", "比赛", "球员", "教练", "冠军", "裁判"}}};
        Random random(1);
        std::string csv = "message\n";
        for (std::size_t i = 0; i < 80; ++i, csv += '\n')
            for (int w = 0; w < 6; ++w)
                csv += words[i % 2][random.below(6)];
        const auto data = std::make_shared<PreparedDataset>(loadPrepared(scratchFile("texts.csv", csv), {}));
        const Settings settings = Recipe().settings(data->shape());
        QVERIFY(settings.metric == Metric::Cosine);
        Run run(stagesOf(data), settings);
        complete(run);
        QCOMPARE(purity(run.layout(), 2), 1.0);
    }

    void aSwampingColumnIsNamed() {
        Random random(1);
        std::string csv;
        for (int j = 0; j < 80; ++j)
            csv += fmt::format("band{},", j);
        csv += "sugar\n";
        for (int i = 0; i < 50; ++i, csv += fmt::format("{}\n", 15 + 5 * random.normal()))
            for (int j = 0; j < 80; ++j)
                csv += fmt::format("{:.4f},", 1 + random.normal() / 50);
        const std::string path = scratchFile("spectra.csv", csv);
        const PreparedDataset scaled = loadPrepared(path, {});
        QVERIFY(scaled.prepared->standardized && scaled.prepared->cautions.empty());
        VERIFY_CONTAINS(textOf(scaled.notes), "sugar varies");
        const PreparedDataset raw = loadPrepared(path, importOf("scale=none"));
        VERIFY_CONTAINS(raw.describeReading(*raw.prepared).c_str(), "sugar holds 95%");
        VERIFY_CONTAINS(textOf(raw.notes), "--column-weight sugar=0");
        VERIFY_CONTAINS(textOf(weighed(raw, "band*=0").notes), "one feature alone");
        QCOMPARE(weighed(raw, "band*=0,band7=1").featureCount(), 2);
        QCOMPARE(columnGroups(*raw.table).size(), 2);
    }

    void weightsAreParsedAndRefused() {
        Settings settings;
        settings.set("column-weight", "a, b=2,x=y=0.5");
        settings.set("column-weight", "c=0,x=y=auto");
        QCOMPARE(settings.get("column-weight"), "a, b=2,c=0");
        for (const char* bad : {"a", "=1", "a=-1", "a=nan", "a=1,b", ""})
            VERIFY_CONTAINS(errorOf<UsageError>([&] { settings.set("column-weight", bad); }), "NAME=W");
        const PreparedDataset data = loadPrepared(members_, {});
        VERIFY_CONTAINS(errorOf<UsageError>([&] { weighed(data, "nope=1"); }), "no column");
        VERIFY_CONTAINS(errorOf<UsageError>([&] { weighed(data, "plan=0,shop=0,town=0,mood=0,fee=0"); }),
                        "At least one");
    }

    void changesOfWeightAreSavedReportedAndReplayed() {
        const auto data = std::make_shared<PreparedDataset>(loadPrepared(members_, {}));
        const std::string changes = "10:column-weight=plan=0 20:column-weight=churn=2 30:column-weight=plan=auto";
        const Run whole = finishedRun(data, "column-weight=fee=0", changes);
        QCOMPARE(whole.settings().get("column-weight"), "churn=2,fee=0");
        const QJsonObject shares =
            QJsonDocument::fromJson(reportJson(mapOf(data, whole), {}).c_str())["column_shares"].toObject();
        VERIFY_NEAR(shares["churn"].toDouble(), whole.data().shares.back(), 1e-9);
        QCOMPARE_GT(shares["churn"].toDouble(), shares["plan"].toDouble());
        QCOMPARE(shares["fee"].toDouble(-1), 0);

        Run part(stagesOf(data), whole.firstSettings());
        const Script rest = complete(part, Script(whole.log()), {}, 25);
        const std::string path = scratchPath("members.driftmap");
        Map stopped = mapOf(data, part);
        stopped.pending = rest.pending();
        const Map map = reopened(stopped);
        Run resumed = resume(map).run.value();
        complete(resumed, Script(map.pending));
        QVERIFY(resumed.layout() == whole.layout());
    }
};

QTEST_GUILESS_MAIN(MixedTest)
#include "mixed_test.moc"
