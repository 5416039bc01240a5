#include "engine/map/cells/records.h"
#include "engine/map/exports/coordinates.h"
#include "tests/support/fixtures.h"

using namespace driftmap;

class RecordsTest : public QObject {
    Q_OBJECT
private slots:
    void whatIsWrittenIsReadBack() {
        const std::string alphabet = "ab1 ,;\t\"\n\r'";
        Random random(1);
        for (int trial = 0; trial < 500; ++trial) {
            const char separator = ",;\t"[trial % 3];
            const std::string lineEnd = std::array{"\n", "\r\n", "\r"}[random.below(3)];
            std::vector<std::vector<std::string>> rows(1 + random.below(4), {"x"});
            std::string text;
            for (auto& row : rows) {
                text += row[0];
                for (Index cells = random.below(4); cells > 0; --cells) {
                    std::string& cell = row.emplace_back(random.below(6), ' ');
                    std::ranges::generate(cell, [&] { return alphabet[random.below(alphabet.size())]; });
                    text += separator + csvCell(cell);
                }
                text += lineEnd;
            }
            const char* badQuote = nullptr;
            std::vector<std::vector<std::string>> read;
            for (const std::string_view record : splitRecords(text, separator, 99, &badQuote)) {
                read.emplace_back();
                for (const Cell& cell : splitCells(record, separator))
                    read.back().push_back(cell.text());
            }
            QVERIFY2(!badQuote && read == rows, text.c_str());
        }
    }

    void plainNumbersAreReadUpToTheFirstOtherCell() {
        Random random(5);
        for (int round = 0; round < 500; ++round) {
            std::string text;
            std::vector<double> expected(random.below(12));
            for (double& number : expected) {
                std::string cell(1 + random.below(11), '0');
                std::ranges::generate(cell, [&] { return char('0' + random.below(10)); });
                cell += random.below(5) == 0 ? ".25" : "";
                number = std::stod(cell);
                text += cell + ';';
            }
            const std::string other = std::array{"", "12:", "3/4", "7\xC3\xA9", "x1"}[random.below(5)];
            text += other + ";1;2;3;4;5";
            CellCursor cursor(text, ';');
            std::vector<double> read(20);
            read.resize(cursor.nextPlainNumbers('.', read));
            QVERIFY2(read == expected && cursor.next().raw == other, text.c_str());
        }
    }

    void anOpenQuoteIsFound() {
        const std::string text = "a,b\n1,\"x\n2,y\n";
        const char* badQuote = nullptr;
        splitRecords(text, ',', 99, &badQuote);
        QCOMPARE(badQuote - text.data(), 6);
    }
};

QTEST_APPLESS_MAIN(RecordsTest)
#include "records_test.moc"
