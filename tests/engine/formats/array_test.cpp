#include "engine/formats/array/array.h"
#include "tests/support/fixtures.h"

#include <bit>
#include <fmt/format.h>

using namespace driftmap;

namespace {

std::string npy(const std::string& type, bool byColumn, const std::string& shape, const std::string& data) {
    const std::string header = fmt::format("{{'descr': '{}', 'fortran_order': {}, 'shape': ({}), }}\n", type,
                                           byColumn ? "True" : "False", shape);
    return std::string("\x93NUMPY\x01\0", 8) + char(header.size()) + '\0' + header + data;
}

std::string item(const std::string& type, int value) {
    auto bits = static_cast<std::uint64_t>(value);
    if (type[1] == 'f')
        bits =
            type[2] == '4' ? std::bit_cast<std::uint32_t>(float(value)) : std::bit_cast<std::uint64_t>(double(value));
    std::string bytes;
    for (int b = 0; b < type[2] - '0'; ++b)
        bytes.insert(type[0] == '>' ? bytes.begin() : bytes.end(), char(bits >> (8 * b)));
    return bytes;
}

Table read(const std::string& bytes) {
    InputFile file("a.npy", bytes);
    return readArray(file, readNpyHeader(file));
}

} // namespace

class ArrayTest : public QObject {
    Q_OBJECT
private slots:
    void everyTypeAndOrderRoundTrips() {
        Random random(1);
        for (const std::string type : {"<f4", ">f4", "<f8", ">f8", "|u1", "|i1", "<i2", ">u2", "<i4", ">i8", "<u8"}) {
            for (const bool byColumn : {false, true}) {
                const std::size_t rows = 1 + random.below(9);
                const std::size_t columns = 1 + random.below(9);
                std::vector<int> values(rows * columns);
                std::string data;
                for (int& value : values)
                    data += item(type, value = int(random.below(100)) - (type[1] == 'u' ? 0 : 50));
                const Table table = read(npy(type, byColumn, fmt::format("{}, {}", rows, columns), data));
                QCOMPARE(table.rows, rows);
                for (std::size_t i = 0; i < rows; ++i)
                    for (std::size_t j = 0; j < columns; ++j)
                        QCOMPARE(table.features(i, j), float(values[byColumn ? j * rows + i : i * columns + j]));
            }
        }
    }

    void imagesAreFlattened() {
        QCOMPARE(read(npy("|u1", false, "2, 3, 4", std::string(24, 1))).features.columns(), 12U);
    }

    void aHeaderIsNotTrusted() {
        VERIFY_CONTAINS(errorOf([] { read(npy("<f4", false, "40000000, 900000", "1234")); }), "cut short");
        VERIFY_CONTAINS(errorOf([] { read(npy("<f4", false, "4000000000, 2", "")); }), "limit");
        VERIFY_CONTAINS(errorOf([] { read(npy("<U12", false, "2, 2", "")); }), "not plain numbers");
    }

    void everyTruncationIsRefused() {
        const std::string whole = npy("<i2", false, "3, 2", std::string(12, 7));
        for (std::size_t length = 0; length < whole.size(); ++length)
            VERIFY_CONTAINS(errorOf([&] { read(whole.substr(0, length)); }), "a.npy");
    }
};

QTEST_APPLESS_MAIN(ArrayTest)
#include "array_test.moc"
