#include "engine/embedding/prepare/pca.h"
#include "engine/embedding/prepare/sparse_pca.h"
#include "engine/formats/read.h"
#include "engine/formats/stream/output_file.h"
#include "tests/support/fixtures.h"

#include <filesystem>
#include <fmt/format.h>
#include <hdf5.h>

using namespace driftmap;

namespace {

/// Small whole numbers, most of them zero.
Matrix randomCounts(std::size_t rows, std::size_t columns, std::uint64_t seed) {
    Matrix counts(rows, columns);
    std::ranges::generate(counts.values(), [random = Random(seed)]() mutable {
        return random.below(3) == 0 ? float(random.below(99)) : 0;
    });
    return counts;
}

SparseRows sparseOf(const Matrix& dense) {
    return collectLists(dense.rows(), [&](const auto& add) {
        for (std::size_t v = 0; v < dense.values().size(); ++v)
            if (dense.values()[v] != 0)
                add(v / dense.columns(), v % dense.columns(), dense.values()[v]);
    });
}

bool holds(const Table& table, const Matrix& expected) {
    bool same = table.rows == expected.rows() && table.codings.size() == expected.columns();
    for (std::size_t v = 0; same && v < expected.values().size(); ++v)
        same = table.feature(v / expected.columns(), v % expected.columns()) == expected.values()[v];
    return same;
}

std::string linesOf(const Matrix& matrix, const std::function<std::string(std::size_t)>& start, char separator) {
    std::string text;
    for (std::size_t i = 0; i < matrix.rows(); ++i) {
        text += start(i);
        for (std::size_t j = 0; j < matrix.columns(); ++j)
            text += fmt::format("{:.1f}{}", matrix(i, j), j + 1 < matrix.columns() ? separator : '\n');
    }
    return text;
}

/// Writes an .h5ad with four cells and three genes.
class AnnDataWriter {
public:
    explicit AnnDataWriter(const std::string& path)
        : file_(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT)) {
        H5Tset_size(text_, H5T_VARIABLE);
        H5Pset_create_intermediate_group(links_, 1);
        write("obs/index", text_, {4}, std::array{"c1", "c2", "c3", "c4"}.data());
        write("obs/type/categories", text_, {2}, std::array{"B", "T"}.data());
        write("obs/type/codes", H5T_NATIVE_INT, {4}, std::array{1, 0, -1, 1}.data());
        write("var/index", text_, {3}, std::array{"g1", "g2", "g3"}.data());
        for (const auto& [owner, name, value] :
             {std::tuple("obs", "_index", "index"), {"var", "_index", "index"}, {"obs", "column-order", "type"}})
            mark(owner, name, text_, 1, &value);
    }
    AnnDataWriter(const AnnDataWriter&) = delete;
    ~AnnDataWriter() { H5Fclose(file_); }

    void write(const std::string& name, hid_t type, std::vector<hsize_t> shape, const void* values) const {
        const hid_t set =
            H5Dcreate(file_, name.c_str(), type, H5Screate_simple(int(shape.size()), shape.data(), nullptr), links_,
                      H5P_DEFAULT, H5P_DEFAULT);
        if (values)
            H5Dwrite(set, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values);
        H5Dclose(set);
    }

    void writeSparse(const std::string& name, const char* kind, const SparseRows& sparse) const {
        write(name + "/data", H5T_NATIVE_FLOAT, {sparse.weights.size()}, sparse.weights.data());
        write(name + "/indices", H5T_NATIVE_UINT, {sparse.targets.size()}, sparse.targets.data());
        write(name + "/indptr", H5T_NATIVE_ULONG, {sparse.offsets.size()}, sparse.offsets.data());
        mark(name.c_str(), "encoding-type", text_, 1, &kind);
        mark(name.c_str(), "shape", H5T_NATIVE_INT, 2, std::array{4, 3}.data());
    }

private:
    void mark(const char* owner, const char* name, hid_t type, hsize_t count, const void* values) const {
        const hid_t attribute = H5Acreate_by_name(file_, owner, name, type, H5Screate_simple(1, &count, nullptr),
                                                  H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
        H5Awrite(attribute, type, values);
        H5Aclose(attribute);
    }

    hid_t file_;
    hid_t text_ = H5Tcopy(H5T_C_S1);
    hid_t links_ = H5Pcreate(H5P_LINK_CREATE);
};

} // namespace

class FormatsTest : public QObject {
    Q_OBJECT
private slots:
    void idxRoundTripsWithItsLabels() {
        for (std::uint64_t seed = 0; seed < 10; ++seed) {
            const Matrix pixels = randomCounts(3, 2 * (seed + 1), seed);
            std::string bytes{0, 0, 8, 3, 0, 0, 0, 3, 0, 0, 0, 2, 0, 0, 0, char(seed + 1)};
            bytes.append(pixels.values().begin(), pixels.values().end());
            scratchFile("t-labels-idx1-ubyte", std::string{0, 0, 8, 1, 0, 0, 0, 3, 7, 2, 7});
            const Table table = readTable(scratchFile("t-images-idx3-ubyte", bytes), {});
            QVERIFY(holds(table, pixels));
            QCOMPARE(listed(table.columns.back().cells), "7, 2 and 7");
            bytes.pop_back();
            VERIFY_CONTAINS(errorOf([&] { readTable(scratchFile("short", bytes), {}); }), "cut short");
        }
    }

    void wordVectorsRoundTrip() {
        const std::array words{"the", "\"", "#", ",", "1999", "at home"};
        for (std::uint64_t seed = 0; seed < 10; ++seed) {
            const Matrix vectors = randomCounts(words.size(), 8 + seed, seed);
            const std::string counts = seed % 2 == 0 ? "" : fmt::format("6 {}\n", 8 + seed);
            const Table table = readTable(
                scratchFile("w.vec",
                            counts + linesOf(
                                         vectors, [&](std::size_t i) { return words[i] + std::string(" "); }, ' ')),
                {});
            QVERIFY(holds(table, vectors));
            QVERIFY(std::ranges::equal(table.columns[0].cells, words));
        }
    }

    void theProjectorsPairIsFound() {
        std::filesystem::create_directory(scratchPath("pair"));
        const Matrix vectors = randomCounts(3, 4, 1);
        scratchFile("pair/vectors.tsv", linesOf(
                                            vectors, [](std::size_t) { return ""; }, '\t'));
        scratchFile("pair/metadata.tsv", "\"\n\nb, c\n");
        QCOMPARE(listed(readTable(scratchPath("pair"), {}).columns.back().cells), "\",  and b, c");
        scratchFile("pair/metadata.tsv", "word\tkind\na\tx\nb\ty\nc\tx\n");
        const PreparedDataset data = loadPrepared(scratchPath("pair/vectors.tsv"), {});
        QCOMPARE(data.id(1), "b");
        QCOMPARE(data.table->columns[data.labelColumn.value()].name, "kind");
        VERIFY_CONTAINS(errorOf([&] { requireNotInput(scratchPath("pair/metadata.tsv"), inputFiles(data.path, {})); }),
                        "input");
    }

    void tenXRoundTripsAndIsNormalized() {
        std::filesystem::create_directory(scratchPath("run"));
        scratchFile("run/barcodes.tsv", "A-1\nC-1\nG-1\nT-1\n");
        scratchFile("run/genes.tsv", "E1\tone\nE2\ttwo\nE3\ttwo\nE4\tfour\nE5\tfive\n");
        for (std::uint64_t seed = 0; seed < 10; ++seed) {
            Matrix counts = randomCounts(4, 5, seed);
            counts(0, 0) = 5;
            std::transform(counts.row(0), counts.row(1), counts.row(3),
                           [](float count) { return 4 * count; }); // the same cell, read deeper
            std::string text = "%%MatrixMarket matrix coordinate integer general\r\n%\r\n5 4 20\r\n";
            for (const Index v : Random(seed).permutation(20))
                text += fmt::format("{} {} {}\r\n", v % 5 + 1, v / 5 + 1, counts.values()[v]);
            scratchFile("run/matrix.mtx", text);
            QVERIFY(holds(readTable(scratchPath("run"), {}), counts));
            const PreparedDataset data = loadPrepared(scratchPath("run/matrix.mtx"), {});
            QCOMPARE(data.id(2), "G-1");
            VERIFY_CONTAINS(data.notes[0].text.c_str(), "raw counts");
            VERIFY_NEAR(data.prepared->matrix()(0, 0), data.prepared->matrix()(3, 0), 1e-4);
        }
        scratchFile("run/matrix.mtx", "%%MatrixMarket matrix coordinate integer general\n5 4 9000000000\n1 1 1\n");
        VERIFY_CONTAINS(errorOf([] { readTable(scratchPath("run"), {}); }), "cut short");
    }

    void annDataInEveryLayout() {
        const Matrix counts = randomCounts(4, 3, 5);
        const std::string path = scratchPath("cells.h5ad");
        {
            const AnnDataWriter writer(path);
            writer.write("X", H5T_NATIVE_FLOAT, {4, 3}, counts.row(0));
            writer.write("obsm/X_pca", H5T_NATIVE_FLOAT, {4, 3}, counts.row(0));
            writer.write("obsm/hollow", H5T_NATIVE_FLOAT, {40'000'000, 100}, nullptr);
            writer.writeSparse("layers/byRow", "csr_matrix", sparseOf(counts));
            writer.writeSparse("layers/byColumn", "csc_matrix", sparseOf(counts.transposed()));
            writer.writeSparse("layers/broken", "csr_matrix", {{0, 1, 1, 1, 1}, {3}, {1}});
        }
        const auto read = [&](const char* matrix) {
            ReadOptions options;
            options.matrix = matrix;
            return readTable(path, options);
        };
        for (const char* matrix : {"", "X_pca", "byRow", "layers/byColumn"}) {
            QVERIFY2(holds(read(matrix), counts), matrix);
            QCOMPARE(listed(read(matrix).columns[1].cells), "T, B,  and T");
        }
        VERIFY_CONTAINS(errorOf([&] { read("hollow"); }), "claims");
        VERIFY_CONTAINS(errorOf([&] { read("broken"); }), "do not fit");
        VERIFY_CONTAINS(errorOf([&] { read("absent"); }), "X_pca");
    }

    void markerGenesSurviveAmongThousands() {
        Matrix counts = randomCounts(240, 6000, 1);
        for (std::size_t v = 0; v < counts.values().size(); ++v)
            counts.values()[v] =
                std::ceil(counts.values()[v] / 40) * (v % 6000 < 120 && v % 3 == v / 6000 % 3 ? 30.0F : 1.0F);
        ImportOptions options;
        options.counts = Answer::Yes;
        const auto data =
            std::make_shared<PreparedDataset>(makeDataset(tableOfNumbers(sparseOf(counts), 6000), "counts", options));
        QCOMPARE_GT(purity(finishedRun(data).layout(), 3), 0.95);
    }

    void sparseComponentsAreTheDenseOnes() {
        Matrix rows = randomCounts(300, 90, 1);
        for (std::size_t v = 0; v < rows.values().size(); ++v)
            rows.values()[v] += v % 90 % 3 == v / 90 % 3 ? float(60 * (1 + v % 3)) : 0;
        const Matrix sparse = fitSparsePca(sparseOf(rows), std::vector<float>(90, 1), 2).apply(sparseOf(rows));
        const Matrix dense = fitPca(rows, 2, 10).apply(rows);
        for (std::size_t v = 0; v < dense.values().size(); ++v)
            VERIFY_NEAR(sparse.values()[v], dense.values()[v], 0.5);
    }
};

QTEST_APPLESS_MAIN(FormatsTest)
#include "formats_test.moc"
