#include "engine/base/core/limits.h"
#include "engine/formats/added_rows.h"
#include "engine/map/exports/coordinates.h"
#include "tests/support/fixtures.h"

#include <filesystem>
#include <fmt/format.h>

using namespace driftmap;

namespace {

std::string npyOf(const Matrix& rows) {
    std::string header =
        fmt::format("{{'descr': '<f4', 'fortran_order': False, 'shape': ({}, {}), }}", rows.rows(), rows.columns());
    header.resize(118, ' ');
    return std::string("\x93NUMPY\x01\x00\x76\x00", 10) + header +
           std::string(reinterpret_cast<const char*>(rows.row(0)), rows.values().size_bytes());
}

/// With a title, quoted cells of several lines and a column of names.
std::string awkwardCsv(const Matrix& rows, std::uint64_t seed) {
    Random random(seed);
    const char separator = ",;\t"[seed % 3];
    const char* const end = seed % 2 == 0 ? "\n" : "\r\n";
    std::string csv = fmt::format("# measured twice{1}name{0}a{0}b{0}c{0}remark{1}", separator, end);
    for (std::size_t i = 0; i < rows.rows(); ++i)
        csv += fmt::format("n{2}{0}{3:.4f}{0}{4:.4f}{0}{5:.4f}{0}{6}{1}", separator, end, i, rows(i, 0), rows(i, 1),
                           rows(i, 2), random.below(3) == 0 ? "\"two\nlines, \"\"quoted\"\"\"" : "plain");
    return csv;
}

} // namespace

class PiecesTest : public QObject {
    Q_OBJECT
    std::shared_ptr<const Dataset> data_ = std::make_shared<PreparedDataset>(
        loadPrepared(scratchFile("map.csv",
                                 [] {
                                     std::string csv = "a,b,c\n";
                                     const Matrix rows = blobRows(150, 3, 3);
                                     for (std::size_t i = 0; i < rows.rows(); ++i)
                                         csv += fmt::format("{},{},{}\n", rows(i, 0), rows(i, 1), rows(i, 2));
                                     return csv;
                                 }()),
                     {}));
    Run run_ = finishedRun(data_, "epochs=40");

    /// The export, and the number of pieces.
    std::pair<std::string, int> placedInPieces(const std::string& path, std::size_t pieceBytes) const {
        std::pair<std::string, int> result;
        const auto take = [&](const AddedRows& added) {
            const std::string csv = coordinatesCsv(added.data, added.placement.layout);
            result.first += csv.substr(result.second++ == 0 ? 0 : csv.find('\n') + 1);
        };
        addRowsInPieces(*data_, run_, path, {}, take, {}, pieceBytes);
        return result;
    }

    std::string placedAtOnce(const std::string& path) const {
        const AddedRows added = addRows(*data_, run_, path);
        return coordinatesCsv(added.data, added.placement.layout);
    }

private slots:
    void piecesGiveWhatTheWholeFileGives() {
        const Matrix rows = blobRows(400, 3, 3, 12, 2);
        for (std::uint64_t seed = 0; seed < 7; ++seed) {
            const std::string path =
                seed == 6 ? scratchFile("new.npy", npyOf(rows)) : scratchFile("new.csv", awkwardCsv(rows, seed));
            const auto [csv, pieces] = placedInPieces(path, 2000 + 311 * seed);
            QCOMPARE_GT(pieces, 3);
            QCOMPARE(csv, placedAtOnce(path));
        }
    }

    void otherFormatsAreOnePiece() {
        std::string json = "[";
        for (int i = 0; i < 200; ++i)
            json += fmt::format("{}{{\"a\": {}, \"b\": 2, \"c\": {}}}\n", i > 0 ? "," : "", i * 0.1, i % 7);
        const std::string path = scratchFile("new.json", json + ']');
        QCOMPARE(placedInPieces(path, 1000), std::pair(placedAtOnce(path), 1));
    }

    void errorsAndNotesNameThePlaceInTheWholeFile() {
        std::string csv = "a,b,c\n";
        for (int i = 0; i < 600; ++i)
            csv += fmt::format("{},{},{}\n", i * 0.01, i % 5, i == 450 ? "oops" : "1.5");
        Notes notes;
        addRowsInPieces(
            *data_, run_, scratchFile("stray.csv", csv), {},
            [&](const AddedRows& added) {
                notes.insert(notes.end(), added.data.notes.begin(), added.data.notes.end());
            },
            {}, 1500);
        VERIFY_CONTAINS(textOf(notes), "Line 452, column c");
        VERIFY_CONTAINS(textOf(notes), "row 451");
        VERIFY_CONTAINS(errorOf([&] { placedInPieces(scratchFile("ragged.csv", csv + "1,2,3,4\n1,2,3\n"), 1500); }),
                        "line 602");
        VERIFY_CONTAINS(errorOf([&] {
                            placedInPieces(scratchFile("short.npy", npyOf(blobRows(400, 3, 3)).substr(0, 3728)), 1500);
                        }),
                        "promises 400 rows, and 300 follow");
    }

    void aMappedFileThatChangesIsAnErrorAndNoCrash() {
        const Matrix rows = blobRows(3000, 8, 3);
        const std::string path = scratchFile("mapped.npy", npyOf(rows));
        const std::size_t usual = smallestMappedFile().exchange(1);
        const auto data = std::make_shared<PreparedDataset>(loadPrepared(path, {}));
        smallestMappedFile() = usual;
        QVERIFY(std::ranges::equal(data->table->features.values(), rows.values()));
        QVERIFY(finishedRun(data, "epochs=5").layout() ==
                finishedRun(std::make_shared<PreparedDataset>(loadPrepared(path, {})), "epochs=5").layout());
        std::filesystem::resize_file(path, 200);
        QCOMPARE(data->table->features(2999, 0), 0.0F);
        VERIFY_CONTAINS(errorOf([&] { Run(Stages(data->prepared), {}); }), "mapped.npy: it was changed");
    }
};

QTEST_APPLESS_MAIN(PiecesTest)
#include "pieces_test.moc"
