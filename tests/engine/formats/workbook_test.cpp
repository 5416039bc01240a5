// What people and libraries do to the table in a sheet.
#include "engine/formats/stream/zip.h"
#include "engine/formats/workbook/merges.h"
#include "tests/support/archives.h"
#include "tests/support/readings.h"

#include <QTest>
#include <cmath>

using namespace driftmap;

namespace {

Dataset sheetNamed(const std::string& name, const std::string& more = {},
                   std::array<const char*, 2> ends = {"m0", "m4"}) {
    ImportOptions options = importOf(more);
    for (const char* column : ends) // which would pass for counters of the rows
        options.read.roles[column] = Role::Feature;
    options.read.sheet = name;
    return describeTable(readTable(samplePath("sheets.xlsx"), options.read), "sheets.xlsx", options);
}

std::string workbookWith(const std::string& sheet) {
    const std::map<std::string, std::string> parts{
        {"xl/workbook.xml", R"(<workbook><sheets><sheet name="S" r:id="a"/></sheets></workbook>)"},
        {"xl/_rels/workbook.xml.rels", R"(<Relationships><Relationship Id="a" Target="s.xml"/></Relationships>)"},
        {"xl/s.xml", sheet}};
    return scratchArchive("made.xlsx", parts);
}

} // namespace

class WorkbookTest : public QObject {
    Q_OBJECT

private slots:
    void mergedCellsHoldForTheirRange() {
        const Dataset data = sheetNamed("pandas", {}, {"A low", "B top"});
        QVERIFY(hasSampleValues(data));
        QCOMPARE(cellsOf(data, "kind"), "a|a|a|b|b|b");
        QCOMPARE(featuresOf(data), "A low|A mid|A top|B low|B top");
    }

    void titlesAndHeadingsLeaveTheHeaderWhole() {
        const Dataset data = sheetNamed("headings");
        QVERIFY(hasSampleValues(data));
        QCOMPARE(featuresOf(data), "m0|m1|m2|m3|m4");
        QCOMPARE(cellsOf(data, "id"), "u|v|w|x|y|z");
        QVERIFY(hasSampleValues(sheetNamed("wide name", {}, {"m", "m_5"})));
    }

    void textsMayHaveDecimalCommas() {
        const Dataset mixed = sheetNamed("commas, mixed");
        QVERIFY(hasSampleValues(mixed));
        VERIFY_CONTAINS(textOf(mixed.notes), "cell B2");
        VERIFY_CONTAINS(textOf(sheetNamed("thousands").notes), "--decimal comma");
        QCOMPARE(sheetNamed("thousands").table->feature(0, 1), 1250.0);
        QVERIFY(hasSampleValues(sheetNamed("thousands", "decimal=comma"), 1));
    }

    void textsKeepTheirSpacesAndLoseTheirEscapes() {
        QCOMPARE(cellsOf(sheetNamed("texts"), "id"), "Homo sapiens|a b|_x0041_|x|y|z");
    }

    void uncomputedFormulasAreNamed() {
        const Dataset one = sheetNamed("one formula");
        QVERIFY(std::isnan(one.table->feature(1, 2)));
        VERIFY_CONTAINS(textOf(one.notes), "cell D3");
        QVERIFY(hasSampleValues(sheetNamed("true zero")));
        VERIFY_CONTAINS(errorOf([] { sheetNamed("formulas"); }), "30 formulas, the first in cell B2. Open the");
        VERIFY_CONTAINS(errorOf([] { readingOf(samplePath("uncomputed.xlsx")); }), "cell C2");
    }

    void refusesXmlThatNoSheetHas() {
        const auto refusal = [](const std::string& sheet) { return errorOf([&] { readingOf(workbookWith(sheet)); }); };
        VERIFY_CONTAINS(refusal("<worksheet><sheetData></row>"), "s.xml is damaged at byte 24");
        VERIFY_CONTAINS(refusal("<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>"), "document type");
        VERIFY_CONTAINS(refusal("<a><sheetData><row r='2000000'><c><v>1</v></c></row></sheetData></a>"),
                        "than the 1,048,576 rows");
        VERIFY_CONTAINS(refusal("<a><sheetData><row><c r='XFE1'><v>1</v></c></row></sheetData></a>"),
                        "than the 16,384 columns");
        std::string nested;
        for (int depth = 0; depth < 1000; ++depth)
            nested += "<a>";
        VERIFY_CONTAINS(refusal(nested), "nested");
    }

    void anyRangeOfDataGetsItsCornersValue() {
        Random random(3);
        for (int trial = 0; trial < 200; ++trial) {
            const std::size_t top = 1 + random.below(8);
            const std::size_t left = 2 + random.below(5);
            const CellRange range{top, left, top + random.below(20), left + random.below(20)};
            const auto covers = [&](std::size_t i, std::size_t j) {
                return i >= range.top && i <= range.bottom && j >= range.left && j <= range.right;
            };
            SheetGrid grid;
            grid.merges = {range};
            for (std::size_t i = 1; i <= 8; ++i) {
                std::vector<SheetCell> cells;
                for (std::size_t j = 1; j <= 6; ++j) {
                    grid.usedColumns[j] = true;
                    if (!covers(i, j) || (i == top && j == left))
                        cells.push_back({j, std::to_string(10 * i + j)});
                }
                grid.rows.emplace_back(i, cells);
            }
            Notes notes;
            spreadMerges(grid, notes);
            QCOMPARE(grid.rows.size(), 8);
            for (const SheetRow& row : grid.rows) {
                QCOMPARE(row.size(), 6);
                for (const SheetCell& cell : row.cells())
                    QCOMPARE(std::stoul(cell.text),
                             covers(row.number(), cell.column) ? 10 * top + left : 10 * row.number() + cell.column);
            }
        }
    }

    void scrambledXmlGivesAnErrorOrATable() {
        const std::string whole = Zip(contentsOf(samplePath("sheets.xlsx"))).read("xl/worksheets/sheet2.xml");
        Random random(4);
        int refused = 0;
        for (int trial = 0; trial < 100; ++trial) {
            std::string sheet = whole;
            for (int change = 0; change < 8; ++change)
                if (const std::size_t at = sheet.find_first_of("0123456789", random.below(sheet.size()));
                    at != std::string::npos)
                    sheet[at] = char('0' + random.below(10));
            sheet = QString::fromStdString(sheet).remove(R"( t="s")").toStdString().substr(sheet.find("<worksheet"));
            refused += errorOf([&] { readingOf(workbookWith(sheet)); }).isEmpty() ? 0 : 1;
        }
        QCOMPARE_LT(refused, 50);
    }
};

QTEST_GUILESS_MAIN(WorkbookTest)
#include "workbook_test.moc"
