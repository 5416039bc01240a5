#include "engine/formats/inspection.h"
#include "engine/map/exports/coordinates.h"
#include "tests/support/fixtures.h"

#include <QStringEncoder>
#include <fmt/format.h>
#include <zlib.h>

using namespace driftmap;

namespace {

PreparedDataset load(const std::string& contents, const ImportOptions& options = {}) {
    return loadPrepared(scratchFile("table.csv", contents), options);
}

QString rolesOf(const Dataset& data) {
    QStringList roles;
    for (const Column& column : data.table->columns)
        roles << QString::fromStdString(column.name + ':' + std::string(roleName(column.role)));
    return roles.join(' ');
}

QString notesOf(const Dataset& data) {
    return textOf(data.notes);
}

/// A header and eight rows from a pattern, in which # is the row's number and @ a number that varies.
std::string tableOf(const std::string& header, const std::string& row) {
    QString text = QString::fromStdString(header);
    for (int i = 1; i <= 8; ++i)
        text +=
            '\n' +
            QString::fromStdString(row).replace('#', QString::number(i)).replace('@', QString::number(i * i * 7 % 5));
    return text.toStdString() + '\n';
}

/// One way in which a table may be saved, drawn at random.
struct Saver {
    Random random;
    char separator = ",;\t| "[random.below(5)];
    bool commas = random.below(2) == 0;
    bool thousands = random.below(2) == 0;
    bool header = random.below(4) > 0;
    Index rowNames = random.below(header ? 4 : 1); // none, R's with or without a header cell, or pandas'
    bool trailing = separator != ' ' && rowNames != 2 && random.below(3) == 0;
    bool quoteAll = random.below(4) == 0;
    std::string lineEnd = std::array{"\n", "\r\n", "\r"}[random.below(3)];

    std::string line(const std::vector<std::string>& cells) const {
        std::string text;
        for (const std::string& cell : cells) {
            const bool quoted = quoteAll || cell.find_first_of(std::string{separator, '\n'}) != std::string::npos ||
                                (cell.empty() && separator == ' ');
            text += (quoted ? '"' + cell + '"' : cell) + separator;
        }
        return text.substr(0, text.size() - (trailing ? 0 : 1)) + lineEnd;
    }

    std::string number(double value) {
        if (std::isnan(value))
            return std::array{"NA", "", "NaN", "#N/A", "null", "?"}[random.below(6)];
        std::string text = fmt::format("{:.2f}", value);
        if (commas)
            text[text.size() - 3] = ',';
        if (thousands && std::abs(value) >= 1000)
            text.insert(text.size() - 6, commas ? "." : ",");
        return text;
    }

    std::string save(const std::vector<std::array<double, 3>>& rows, const std::vector<std::string>& labels) {
        std::string text = std::array{"", "", "Field notes 2024, second visit", "# made by a script",
                                      "% one\n% two, \"three\""}[random.below(5)] +
                           lineEnd;
        std::vector<std::string> names{"length", "body mass", "length", "größe"};
        if (rowNames % 2 == 1)
            names.insert(names.begin(), "");
        text += header ? line(names) : "";
        for (std::size_t i = 0; i < rows.size(); ++i) {
            std::vector<std::string> cells{number(rows[i][0]), number(rows[i][1]), number(rows[i][2]), labels[i]};
            if (rowNames > 0)
                cells.insert(cells.begin(), std::to_string(i + (rowNames == 3 ? 0 : 1)));
            text += line(cells) + (random.below(20) == 0 ? lineEnd : "") +
                    (random.below(30) == 0 ? "# a remark" + lineEnd : "");
        }
        const std::array encodings{QStringConverter::Utf8, QStringConverter::Utf16LE, QStringConverter::Utf16BE,
                                   QStringConverter::Latin1};
        const auto flags = random.below(2) == 0 ? QStringConverter::Flag::WriteBom : QStringConverter::Flag::Default;
        return QByteArray(QStringEncoder(encodings[random.below(4)], flags)(QString::fromStdString(text)))
            .toStdString();
    }
};

} // namespace

class DelimitedTest : public QObject {
    Q_OBJECT
private slots:
    void everyWayOfSavingGivesTheSameNumbers() {
        Random random(1);
        std::vector<std::array<double, 3>> rows(40);
        std::vector<std::string> labels;
        std::string clean = "a,b,c,kind\n";
        for (auto& row : rows) {
            row = {random.normal() * 3, 2000 + 1500 * random.uniform(),
                   labels.size() % 9 == 4 ? NAN : random.uniform()};
            labels.emplace_back(std::array{"café", "a, b; c", "two\nlines"}[random.below(3)]);
            clean += fmt::format("{:.2f},{:.2f},{:.2f},{}\n", row[0], row[1], row[2], csvCell(labels.back()));
        }
        const PreparedDataset expected = load(clean);
        for (std::uint64_t seed = 0; seed < 400; ++seed) {
            Saver saver{Random(seed)};
            const std::string saved = saver.save(rows, labels);
            const std::string path = scratchFile("saved.txt", saved);
            if (seed % 10 == 0) {
                gzFile packed = gzopen(path.c_str(), "wb");
                gzwrite(packed, saved.data(), unsigned(saved.size()));
                gzclose(packed);
            }
            std::string shown = saved.substr(0, 400);
            std::erase(shown, '\0');
            Dataset found;
            const QString error = errorOf([&] { found = loadPrepared(path, {}); });
            QVERIFY2(error.isEmpty(), (error.toStdString() + '\n' + shown).c_str());
            QVERIFY2(
                std::ranges::equal(stagesOf(found).data()->matrix().values(), expected.prepared->matrix().values()),
                shown.c_str());
            QVERIFY2(found.cellsOf(found.labelColumn.value()) == labels, shown.c_str());
        }
    }

    void roles_data() {
        QTest::addColumn<QString>("header");
        QTest::addColumn<QString>("row");
        QTest::addColumn<QString>("roles");
        QTest::newRow("counter") << "n,a,b"
                                 << "#,@.5,1.@"
                                 << "n:id a:feature b:feature";
        QTest::newRow("ids") << "sampleID,a,site_id"
                             << "9#7,@.5,@"
                             << "sampleID:id a:feature site_id:label";
        QTest::newRow("dates") << "when,year,a"
                               << "2024-01-0#,200@,@.5"
                               << "when:ignored year:label a:feature";
        QTest::newRow("label") << "x,y,z,part"
                               << "@.1,@,@.3,@"
                               << "x:feature y:feature z:feature part:label";
        QTest::newRow("measurements") << "index,n_class,ph"
                                      << "1.@1,@,7.@"
                                      << "index:feature n_class:feature ph:feature";
        QTest::newRow("names") << "gene,a,tissue"
                               << "g#,@.5,t@"
                               << "gene:id a:feature tissue:label";
        QTest::newRow("pandas") << ",0,1,2"
                                << "#,@.5,0.@,9.@"
                                << "row names:id 0:feature 1:feature 2:feature";
        QTest::newRow("pandas bare") << "0,1,2"
                                     << "@.5,0.@,9.@"
                                     << "0:feature 1:feature 2:feature";
        QTest::newRow("numpy") << "# a b"
                               << "@.5 0.@"
                               << "a:feature b:feature";
        QTest::newRow("units") << "mass,length\nkg,mm"
                               << "@.5,0.@"
                               << "mass:feature length:feature";
        QTest::newRow("one column") << "v"
                                    << "#"
                                    << "v:feature";
    }

    void roles() {
        QFETCH(const QString, header);
        QFETCH(const QString, row);
        const PreparedDataset data = load(tableOf(header.toStdString(), row.toStdString()));
        QTEST(rolesOf(data), "roles");
        QCOMPARE(data.points(), 8U);
    }

    void aStrayWordIsNamed() {
        const PreparedDataset data = load(tableOf("a,b", "@.5,1.@") + "oops,3\n4,5\n");
        QCOMPARE(rolesOf(data), "a:feature b:feature");
        VERIFY_CONTAINS(notesOf(data), "Line 10, column a: \"oops\"");
    }

    void whatIsAmbiguousIsRefused() {
        const std::string table = "a;b\n1.234;5\n987;6\n12.500;8\n";
        VERIFY_CONTAINS(errorOf([&] { load(table); }), "line 2, column a");
        ImportOptions options;
        options.read.decimal = Decimal::Comma;
        VERIFY_NEAR(load(table, options).table->feature(0, 0), 1234, 0.01);
        VERIFY_CONTAINS(errorOf([] { load(tableOf("v", "@,5")); }), "decimal mark");
    }

    void droppedRowsKeepTheirLines() {
        const std::string table = "a,b,note\n1,2,=1+1\n3,inf,-5\n4,1,\"x,\"\"y\"\n9,9,-5\n";
        VERIFY_CONTAINS(notesOf(load(table)), "1 in b; in row 2");
        ImportOptions options;
        options.missing = Missing::DropRows;
        const PreparedDataset data = load(table, options);
        QCOMPARE(coordinatesCsv(data, Layout(3, 2)).c_str(),
                 "id,x,y,note\n1,0,0,'=1+1\n2,,,-5\n3,0,0,\"x,\"\"y\"\n4,0,0,-5\n");
        VERIFY_CONTAINS(coordinatesCsv(data, Layout(3, 2), {.keepFormulas = true}).c_str(), "0,=1+1");
        options.missing = Missing::DropColumns;
        QCOMPARE(rolesOf(load(table, options)), "a:feature b:ignored note:label");
    }

    void scalingFollowsTheUnits() {
        QVERIFY(load(tableOf("mm,grams", "1@.5,#@00")).prepared->standardized);
        QVERIFY(!load(tableOf("x,y", "1@.5,#@00")).prepared->standardized);
        QVERIFY(!load(tableOf("PC1,PC2", "#@00,1@.5")).prepared->standardized);
        const auto withRare = [](int rare) {
            std::string table = "narrow,wide\n";
            for (int i = 0; i < 200; ++i)
                table += std::to_string(i % 50 == 0 ? rare + i / 50 : i % 3) + ',' + std::to_string(i * 7 % 100) + '\n';
            return load(table).prepared->standardized;
        };
        QVERIFY(withRare(3) && !withRare(200) && withRare(1'000'000)); // the last are wild outliers, and no tail
        ImportOptions options;
        options.scale = Scale::Log1p;
        VERIFY_NEAR(load("a\n9\n99\n5\n", options).prepared->matrix()(1, 0), std::log(100), 1e-6);
        VERIFY_CONTAINS(errorOf([&] { load("a\n9\n-2\n5\n", options); }), "row 2, column a");
        options.pca = 2;
        QCOMPARE(load(tableOf("a,b,c", "@,#@,@#"), options).prepared->matrix().columns(), 2U);
    }

    void legacyScriptsAreDecoded() {
        std::string table = "a,name\n";
        for (int i = 0; i < 30; ++i)
            table += std::to_string(i * i) + ",\xEF\xF0\xE8\xE2\xE5\xF2 \xEC\xE8\xF0 \xEA\xEE\xF2\xEE\xF0\xFB\xE9\n";
        QCOMPARE(load(table).table->columns[1].cells[0].c_str(), "привет мир который");
    }

    void limitsAndForeignFormatsAreNamed() {
        VERIFY_CONTAINS(errorOf([] { load("a,b\n1,x\n2," + std::string(2'000'000, 'y') + "\n3,z\n"); }), "limit");
        VERIFY_CONTAINS(errorOf([] { load("\xD0\xCF\x11\xE0 workbook"); }), "as .xlsx or CSV");
        VERIFY_CONTAINS(errorOf([] { load("a,b\n1,1\n1,1\n1,1\n"); }), "same numbers");
        VERIFY_CONTAINS(textOf({Inspection(scratchFile("text.csv", "a,b\nx,y\n"), {}).problem.value()}),
                        "no column to measure distances with");
    }
};

QTEST_APPLESS_MAIN(DelimitedTest)
#include "delimited_test.moc"
