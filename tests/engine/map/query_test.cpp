// Queries, dates, histograms and doubt.
#include "engine/map/findings/doubt.h"
#include "engine/map/findings/histogram.h"
#include "engine/map/findings/outcome.h"
#include "engine/map/view/coloring.h"
#include "tests/support/fixtures.h"

#include <fmt/format.h>

using namespace driftmap;

namespace {

const char* const people = "name,age,income (k),region,joined,mood,remark\n"
                           "Ada,31,61.5,north,2013-04-30,agree,my card was stolen in the street\n"
                           "Bo,45,20,North East,2012-12-31,strongly agree,the cardigan hasn’t come at all\n"
                           "Cy,,75,south,2013-12-31 23:59,disagree,\"Stolen wallet, and no card in it\"\n"
                           "Di,52,60,,2014-01-01,neutral,the card is not working at all\n"
                           "Ed,19,1200,north,,agree,我的卡被偷了 ＣＡＦÉ is closed today\n";

Dataset datasetOfText(const std::string& csv) {
    ImportOptions options;
    options.read.pivot = "none";
    return loadDataset(scratchFile("asked.csv", csv), options);
}

/// The initials of the rows that fit.
QString fitting(const Dataset& data, const std::string& query) {
    QString initials;
    const std::vector<bool> fits = rowsMatching(query, QueryScope::of(data.mappedRows()));
    for (std::size_t i = 0; i < fits.size(); ++i)
        if (fits[i])
            initials += QChar('A' + int(i));
    return initials;
}

QString readDate(const char* text, DateOrder order = DateOrder::Auto) {
    const std::optional<Period> period = parsePeriod(text, order);
    return period ? QString::fromStdString(dateText(period->start)) : "";
}

/// A query over the columns of `randomTable`, with a plain function that says the same.
struct RandomQuery {
    std::string text;
    std::function<bool(Index)> fits;
};

const std::vector<std::string> awkwardNames{"plain", "two words", "a, b", "say \"and\"", "x > 1", "not", "(open", "'s"};

std::string randomTable() {
    std::string csv = "v,\"w and (z)\",kind\n";
    for (std::size_t i = 0; i < 200; ++i) {
        QString kind = QString::fromStdString(awkwardNames[i % awkwardNames.size()]);
        csv += fmt::format("{},{},\"{}\"\n", i * 7 % 41, double(i * 13 % 101) / 10,
                           kind.replace('"', "\"\"").toStdString());
    }
    return csv;
}

RandomQuery randomQuery(Random& random, int depth) {
    const auto bound = Index(random.below(41));
    const std::size_t kind = random.below(awkwardNames.size());
    const std::size_t form = random.below(depth > 3 ? 4 : 7);
    if (form == 0)
        return {fmt::format("v>={}", bound), [=](Index i) { return i * 7 % 41 >= bound; }};
    if (form == 1)
        return {fmt::format("w and (z) < {}", bound / 10.0), [=](Index i) { return i * 13 % 101 < bound; }};
    if (form == 2)
        return {fmt::format("V != {}, 3", bound), [=](Index i) { return i * 7 % 41 != bound && i * 7 % 41 != 3; }};
    if (form == 3)
        return {"kind = " + spelledInQuery(awkwardNames[kind]),
                [=](Index i) { return i % awkwardNames.size() == kind; }};
    const RandomQuery a = randomQuery(random, depth + 1);
    const RandomQuery b = randomQuery(random, depth + 1);
    if (form == 4)
        return {"not (" + a.text + ')', [=](Index i) { return !a.fits(i); }};
    if (form == 5)
        return {'(' + a.text + ") AND (" + b.text + ')', [=](Index i) { return a.fits(i) && b.fits(i); }};
    return {a.text + " or " + b.text, [=](Index i) { return a.fits(i) || b.fits(i); }};
}

} // namespace

class QueryTest : public QObject {
    Q_OBJECT

private slots:
    void queriesSelectWhatTheySay() {
        const Dataset data = datasetOfText(people);
        for (const auto& [query, rows] :
             std::vector<std::pair<std::string, QString>>{{"", "ABCDE"},
                                                          {"income (k) > 60 and region = north", "AE"},
                                                          {"AGE<=31 or region = north east, south", "ABCE"},
                                                          {"income (k) = 1,200", "E"},
                                                          {"income_(k) >= 1.2k", "E"},
                                                          {"age = missing or region = missing", "CD"},
                                                          {"not age > 40", "ACE"},
                                                          {"joined = 2013", "AC"},
                                                          {"joined > 2013", "D"},
                                                          {"joined <= 2013-04", "AB"},
                                                          {"mood >= agree", "ABE"},
                                                          {"card", "ACD"},
                                                          {"card*", "ABCD"},
                                                          {"STOLEN card", "AC"},
                                                          {"\"card was\" or cardigan", "AB"},
                                                          {"card not working", "D"},
                                                          {"card and not working", "AC"},
                                                          {"stolen north", "A"},
                                                          {"stolen age > 20", "A"},
                                                          {"remark: (north or wallet)", "C"},
                                                          {"region: north", "ABE"},
                                                          {"hasn't", "B"},
                                                          {"被偷 café", "E"},
                                                          {"bo", "B"}})
            QVERIFY2(fitting(data, query) == rows,
                     qPrintable(QString::fromStdString(query) + ": " + fitting(data, query)));
    }

    void aColumnIsAskedInItsOwnWordsOrInOthers() {
        const Dataset data =
            datasetOfText("name,x,y,paid,smokes,since\nAda,1,2,1,yes,3/14/2021\nBo,2,5,0,Yes,3/2/2021\n"
                          "Cy,3,1,1,no,1/30/2021\nDi,5,9,0,,4/3/2021\n");
        QCOMPARE(fitting(data, "paid = yes"), "AC");
        QCOMPARE(fitting(data, "smokes = false"), "C");
        QCOMPARE(fitting(data, "since > 3/4/2021"), "AD");
        QCOMPARE(columnValues(data.mappedRows(), "smokes").classes.counts.size(), 3U);
    }

    void aMistakeIsPointedAt() {
        const Dataset data = datasetOfText(people);
        for (const auto& [query, message] : std::vector<std::pair<std::string, QString>>{
                 {"age > 3 and regoin = north",
                  "and »regoin« = north — There is no such column. Did you mean “region”?"},
                 {"age > old", "»old« — age holds numbers"},
                 {"age => 3", "Write <= or >="},
                 {"20 < age < 30", "»20« < age < 30 — The column comes first"},
                 {"age >", ">»« — A value is missing"},
                 {"region = nrth", "»nrth« — region has no such value. Did you mean “north”?"},
                 {"region > north", "have no order"},
                 {"(age > 3", "»(«age > 3 — This parenthesis is never closed"},
                 {"age > 3) or x", "»)«"},
                 {"age > 3 age < 9", "between two conditions"},
                 {"joined > soon", "Write one as 2021"},
                 {"\"lost", "never closed"},
                 {std::string(5000, '('), "too deeply"}})
            VERIFY_CONTAINS(errorOf<QueryError>([&, &text = query] { fitting(data, text); }), message);
    }

    void randomQueriesAgreeWithBruteForceAndSurviveABrush() {
        const Dataset data = datasetOfText(randomTable());
        const QueryScope scope = QueryScope::of(data.mappedRows());
        for (std::uint64_t seed = 0; seed < 300; ++seed) {
            Random random(seed);
            const RandomQuery query = randomQuery(random, 0);
            const std::vector<bool> fits = rowsMatching(query.text, scope);
            const std::vector<bool> brushed =
                rowsMatching(withCondition(query.text, scope.names, "no column", "v < 20"), scope);
            for (Index i = 0; i < fits.size(); ++i)
                QVERIFY2(fits[i] == query.fits(i) && brushed[i] == (fits[i] && i * 7 % 41 < 20), query.text.c_str());

            std::string damaged = query.text;
            for (int change = 0; change < 3; ++change)
                damaged[random.below(damaged.size())] = "()\"',:=<>* n\xE2"[random.below(13)];
            if (const QString error = errorOf<QueryError>([&] { rowsMatching(damaged, scope); }); !error.isEmpty())
                VERIFY_CONTAINS(error, "«");
        }
        QCOMPARE(withCondition("v > 1 and plain and v < 9", scope.names, "v", "v = 3"), "v = 3 and plain");
        QCOMPARE(withCondition("v > 1 and (a or b)", scope.names, "v", ""), "(a or b)");
    }

    void aHistogramsConditionSelectsJustItsBars() {
        Random random(3);
        std::string csv = "small,huge,count,skewed,when,stamp,kind\n";
        for (int i = 0; i < 600; ++i)
            csv += fmt::format("{:.2f},{},{},{},{},{},{}\n", random.uniform(), 1e9 + 0.25 * double(random.below(40)),
                               random.below(6), i % 50 == 0 ? "" : std::to_string(std::exp(3 * random.normal())),
                               isoDate(15'000 + std::int64_t(random.below(700))),
                               dateText(19'000 + double(random.below(900)) / 1440),
                               std::array{"north", "North", "", "NA", "or", "\"1,5\""}[random.below(6)]);
        const Dataset data = datasetOfText(csv);
        const QueryScope scope = QueryScope::of(data.mappedRows());
        for (const Column& column : data.table->columns) {
            const Histogram histogram(scope.valuesOf(column.name));
            QVERIFY2(histogram.bars() >= 6 && histogram.bars() <= Histogram::mostBars, column.name.c_str());
            for (std::size_t first = 0; first < histogram.bars(); ++first) {
                const std::set<std::size_t> bars{first, std::min(first + first % 2, histogram.bars() - 1)};
                const std::string query = histogram.condition(column.name, bars);
                const auto selection = Selection::of(rowsMatching(query, scope));
                std::vector<std::size_t> expected(histogram.bars());
                for (const std::size_t bar : bars)
                    expected[bar] = histogram.counts()[bar];
                QVERIFY2(histogram.countsAmong(selection ? selection->points : std::vector<Index>()) == expected,
                         query.c_str());
            }
        }
    }

    void datesAreReadAsPeopleWriteThem() {
        for (const char* text :
             {"2021-04-23", "2021/4/23", "23.04.2021", "23.04.21", "4/23/21", "23/04/2021", "23-Apr-21",
              "April 23rd, 2021", "Fri, 23 Apr 2021", "2021-04-23T00:00:00+02:00", "4/23/2021 12:00 AM"})
            QVERIFY2(readDate(text) == "2021-04-23", text);
        QCOMPARE(readDate("3.4.2021 1:05:09.5 pm"), "2021-04-03 13:05:09");
        QCOMPARE(readDate("03/04/2021", DateOrder::MonthFirst), "2021-03-04");
        for (const char* text :
             {"03/04/2021", "2021-02-30", "1.2.10", "2021.04", "10:15", "2021", "555-12-3456", "May", "12 Main St", ""})
            QVERIFY2(readDate(text).isEmpty(), text);
        Random random(1);
        for (int trial = 0; trial < 500; ++trial) {
            const double days = (double(random.below(2'000'000'000)) - 1e9) / 86'400;
            QCOMPARE(parsePeriod(dateText(days), DateOrder::Auto).value().start, days);
        }
    }

    void datesGetAScaleAndYearsOrderedColors() {
        std::string csv = "a,b,us,unclear,day number,year\n";
        for (int i = 0; i < 96; ++i)
            csv += fmt::format("{0}.5,{1}.25,{2}/{3}/{4},{5:02}/{2:02}/{4},{4}{2:02}{3:02},{4}\n", i * 7 % 31,
                               i * 5 % 17, i % 12 + 1, i % 28 + 1, 2010 + i / 24, i % 5 + 1);
        Dataset data = datasetOfText(csv);
        const ValueRegistry registry(data);
        const PointValues american = registry.values({ValueKey::Column, "us"});
        QVERIFY(american.areTimes && american.spelled(american.numbers[13]) == "2010-02-14");
        QCOMPARE(registry.values({ValueKey::Column, "day number"}).numbers, american.numbers);
        QVERIFY(Coloring(data, american).scale->highText().ends_with("2013-12"));
        QCOMPARE(registry.values(registry.keyNamed("us by month")).classes.names.size(), 48U);
        for (const ValueKey& key : {ValueKey{ValueKey::Year, "unclear"}, ValueKey{ValueKey::Column, "year"}}) {
            const Coloring years(data, registry.values(key));
            QCOMPARE(years.classes.names, (std::vector<std::string>{"2010", "2011", "2012", "2013"}));
            QVERIFY(std::ranges::is_sorted(years.classColors, {}, [](Argb color) { return channelsOf(color)[1]; }));
        }

        VERIFY_CONTAINS(textOf({data.openQuestion().value()}), "dates in unclear");
        VERIFY_CONTAINS(errorOf<QueryError>([&] { fitting(data, "unclear > 2011"); }), "--dates day-first");
        data.options.dates = DateOrder::DayFirst;
        QVERIFY(!data.openQuestion());
        QCOMPARE(fitting(data, "unclear = 2010-03-03"), "C");
        QCOMPARE(registry.values({ValueKey::Column, "us"}).numbers, american.numbers);
    }

    void whereChoosesTheRowsOfAMap() {
        ImportOptions options;
        options.where = "kind != blob 1 and v1 != missing";
        options.rows = "1-30";
        const auto data =
            std::make_shared<Dataset>(loadCheckedDataset(scratchFile("where.csv", blobsCsv(90, 4, 3)), options));
        QCOMPARE(data->points(), 20U);
        QVERIFY(std::ranges::none_of(data->rows, [](Index row) { return row % 3 == 1; }));
        options.where = "v1 > 1e9";
        VERIFY_CONTAINS(errorOf([&] { loadDataset(data->path, options); }), "No row fits");
    }

    void theOutcomeIsComparedWithoutItsGaps() {
        const std::vector<std::string> cells{"yes", "yes", "no", "", "yes", "no", "no", "no"};
        const std::vector<Index> selected{0, 1, 2, 3};
        QCOMPARE(outcomeOf({.title = "bought", .classes = Classes(cells)}, selected),
                 "bought = yes: 67% inside, 25% outside");
        QCOMPARE(outcomeOf({.title = "age", .numbers = {1, 2, 3, NAN, 10, 20}}, selected),
                 "mean age: 2 inside, 15 outside");
        QCOMPARE(outcomeOf({.title = "age", .numbers = {1, 2, 3, 4}}, selected), "");
    }

    void doubtFindsWrongLabelsAndSparesASmallClass() {
        Matrix rows = blobRows(603, 6, 3, 20);
        std::vector<std::string> cells;
        for (std::size_t i = 0; i < 603; ++i)
            cells.push_back(i >= 600 ? "rare" : i == 7 ? "" : std::to_string((i + (i % 50 == 0 ? 1 : 0)) % 3));
        for (std::size_t i = 600; i < 603; ++i)
            std::fill(rows.row(i), rows.row(i + 1), 50 + float(i % 3));
        const Run run = finishedRun(datasetOf(std::move(rows)), "epochs=1");
        const Classes labels(cells);
        const Doubts doubts(labels, run.stages().neighbors()->lists);
        for (Index i = 0; i < 603; ++i) {
            QVERIFY2(i == 7                   ? std::isnan(doubts.scores[i])
                     : i < 600 && i % 50 == 0 ? doubts.scores[i] > 0.8
                                              : doubts.scores[i] < 0.5,
                     qPrintable(QString::number(i)));
            QCOMPARE(labels.names[doubts.likely[i]], i >= 600 ? "rare" : std::to_string(i % 3));
        }
    }
};

QTEST_GUILESS_MAIN(QueryTest)
#include "query_test.moc"
