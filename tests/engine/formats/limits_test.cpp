// What is past the limits is refused in every format, by name, and before memory is spent on it.
#include "engine/base/core/limits.h"
#include "engine/base/platform/resources.h"
#include "tests/support/archives.h"
#include "tests/support/readings.h"

#include <fmt/format.h>

using namespace driftmap;

namespace {

std::string npyOf(const std::string& type, const std::string& shape, const std::string& data) {
    const std::string header = fmt::format("{{'descr': '{}', 'fortran_order': False, 'shape': ({}), }}\n", type, shape);
    return std::string("\x93NUMPY\x01\0", 8) + char(header.size()) + '\0' + header + data;
}

/// Three rows, of which the second has this text.
std::string fileWithCell(const QString& format, const std::string& text) {
    if (format == "json")
        return scratchFile(
            "cell.json",
            fmt::format(R"([{{"x":1,"y":5,"t":"a"}},{{"x":7,"y":2,"t":"{}"}},{{"x":3,"y":9,"t":"c"}}])", text));
    if (format == "gexf")
        return scratchFile("cell.gexf",
                           fmt::format(R"(<gexf><graph><nodes><node id="a"/><node id="b" label="{}"/><node id="c"/>
                               </nodes><edges><edge source="a" target="b"/></edges></graph></gexf>)",
                                       text));
    const std::string others(text.size(), '\0');
    return scratchArchive("cell.npz",
                          {{"x.npy", npyOf("|u1", "3, 2", "\1\5\7\2\3\4")},
                           {"t.npy", npyOf(fmt::format("|S{}", text.size()), "3,", others + text + others)}});
}

} // namespace

class LimitsTest : public QObject {
    Q_OBJECT

private slots:
    void oneCellHasALimit_data() {
        QTest::addColumn<QString>("format");
        for (const char* format : {"json", "gexf", "npz"})
            QTest::newRow(format) << format;
    }

    void oneCellHasALimit() {
        QFETCH(const QString, format);
        QCOMPARE(readTable(fileWithCell(format, std::string(maxFieldBytes, 'b')), {}).rows, 3U);
        const QString refusal =
            errorOf([&] { readTable(fileWithCell(format, std::string(maxFieldBytes + 1, 'b')), {}); });
        VERIFY_CONTAINS(refusal, "cell." + format);
        VERIFY_CONTAINS(refusal, "limit for one cell");
    }

    void soHasOneOfParquet() {
        VERIFY_CONTAINS(errorOf([] { readTable(samplePath("long_cell.parquet"), {}); }),
                        "long_cell.parquet, row 2, column text: this value has 1,048,577 bytes");
    }

    void anArchiveIsRefusedBeforeItIsUnpacked() {
        const std::string path =
            scratchArchive("wide.npz", {{"x.npy", npyOf("|u1", "3, 2000000", std::string(6'000'000, '\1'))}});
        // With a wrong checksum, unpacking all of it would end in another error.
        std::string bytes = contentsOf(path);
        for (const auto& [mark, checksumAt] : {std::pair("PK\3\4", 14), {"PK\1\2", 16}})
            bytes.at(bytes.find(mark) + checksumAt) ^= 1;
        VERIFY_CONTAINS(errorOf([&] { readTable(scratchFile("wide.npz", bytes), {}); }),
                        "wide.npz, array x: 2,000,000 columns are more than the limit");
        VERIFY_CONTAINS(errorOf([] {
                            readTable(scratchArchive("short.npz", {{"x.npy", npyOf("<f4", "9, 9", "1")}}), {});
                        }),
                        "short.npz, array x is cut short");
    }

    void aRefusalForMemoryNeverAsksForLessThanThereIs() {
        VERIFY_CONTAINS(errorOf([] { requireMemory(0.95 * memoryLimit(), "It"); }), "would leave too little");
        VERIFY_CONTAINS(errorOf([] { requireMemory(2 * memoryLimit(), "It"); }), "and there is");
        QCOMPARE(errorOf([] { requireMemory(0.8 * memoryLimit(), "It"); }), "");
    }
};

QTEST_APPLESS_MAIN(LimitsTest)
#include "limits_test.moc"
