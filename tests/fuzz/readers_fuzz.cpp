// A libFuzzer target for each of our parsers. DRIFTMAP_FUZZ names the one to run; any failure but an InputError is a
// bug.
#include "engine/base/core/error.h"
#include "engine/formats/array/array.h"
#include "engine/formats/array/matrix_market.h"
#include "engine/formats/graph/dot.h"
#include "engine/formats/graph/graphs.h"
#include "engine/formats/labels_file.h"
#include "engine/formats/read.h"
#include "engine/formats/saved/saved_map.h"
#include "engine/formats/text/libsvm.h"
#include "engine/formats/text/word_vectors.h"
#include "engine/map/dataset/matching.h"
#include "engine/map/exports/coordinates.h"
#include "engine/map/interpret/interpret.h"
#include <zip.h>
#include <zlib.h>

namespace {

using namespace driftmap;

/// What was read must also survive being prepared and written.
void use(Table table) {
    if (table.rows * table.columns.size() > 100'000)
        return;
    const Dataset data = makeDataset(std::move(table), "fuzz", {});
    const Stages stages = stagesOf(data);
    if (!std::ranges::all_of(stages.data()->matrix().values(), [](float value) { return std::isfinite(value); }))
        std::abort();
    coordinatesCsv(data, Layout(data.points(), 2));
}

void wordVectors(InputFile& file) {
    const TextFile text(file);
    if (const std::size_t length = wordVectorLength(text.text()))
        use(readWordVectors(text, length));
}

/// Through the table of formats, so that the guesses are fuzzed too.
void anyFormat(InputFile& file) {
    Table table = readStream(file, {});
    if (table.rows * table.columns.size() <= 100'000)
        interpret(table, {}, "fuzz", {});
    use(std::move(table));
}

/// The input is the archive's parts, with a zero-width space between them, since no mutation would pass a CRC.
void archiveOf(InputFile& file, std::initializer_list<const char*> names) {
    const std::string bytes = file.readAll();
    zip_source_t* source = zip_source_buffer_create(nullptr, 0, 0, nullptr);
    zip_source_keep(source);
    zip_t* archive = zip_open_from_source(source, ZIP_TRUNCATE, nullptr);
    std::string_view rest = bytes;
    for (const char* name : names) {
        const std::string_view part = rest.substr(0, rest.find("\u200B"));
        rest.remove_prefix(std::min(rest.size(), part.size() + 3));
        const auto index =
            zip_uint64_t(zip_file_add(archive, name, zip_source_buffer(archive, part.data(), part.size(), 0), 0));
        zip_set_file_compression(archive, index, ZIP_CM_STORE, 0);
    }
    zip_close(archive);
    std::string packed(bytes.size() + 4096, '\0');
    zip_source_open(source);
    packed.resize(std::size_t(zip_source_read(source, packed.data(), packed.size())));
    zip_source_close(source);
    zip_source_free(source);
    InputFile whole("fuzz", packed);
    anyFormat(whole);
}

/// The input is a byte for the version, the JSON, a zero byte and the layouts, since no mutation would pass the CRC.
void savedMap(InputFile& file) {
    const std::string input = file.readAll();
    if (input.empty())
        return;
    const std::string_view body = std::string_view(input).substr(1);
    const std::string_view json = body.substr(0, body.find('\0'));
    std::string bytes = "\x89"
                        "DRIFTMAP\r\n\x1A";
    const auto append = [&](auto number) { bytes.append(reinterpret_cast<const char*>(&number), sizeof number); };
    append(std::uint32_t(input[0] & 3));
    append(std::uint64_t{json.size()});
    bytes.append(json).append(body.substr(std::min(body.size(), json.size() + 1)));
    append(std::uint32_t(crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size())));
    const Map map = decodeSavedMap(bytes, "fuzz.driftmap");
    if (map.data->table->rows <= 100'000)
        coordinatesCsv(*map.data, *map.layout);
}

/// A query that has no mistake selects the same rows once a brush has added a condition that all of them fit.
void query(InputFile& file) {
    static const Dataset data = [] {
        InputFile table(
            "people.csv",
            "id,age,pay (k),region,joined,remark\na,31,6.5,north,2013-04-30,lost my card again\n"
            "b,,2,\"north, east\",2012-12-31,it is not there\nc,52,7,,2014-01-01 10:15,我的卡 is gone now\n");
        return makeDataset(readStream(table, {}), "fuzz", {});
    }();
    static const QueryScope scope = QueryScope::of(data.mappedRows());
    const std::string text = file.readAll();
    parsePeriod(text, DateOrder::Auto);
    try {
        const std::vector<bool> fits = rowsMatching(text, scope);
        if (fits != rowsMatching(withCondition(text, scope.names, "no column", "id != missing"), scope))
            std::abort();
    } catch (const QueryError&) {
        return;
    }
}

const std::map<std::string, void (*)(InputFile&)> targets{
    {"delimited", anyFormat},
    {"parquet", anyFormat},
    {"json", anyFormat},
    {"fcs", anyFormat},
    {"gexf", anyFormat},
    {"dot", [](InputFile& file) { use(readDot(TextFile(file), {})); }},
    {"libsvm", [](InputFile& file) { use(readLibsvm(TextFile(file))); }},
    {"node-link", anyFormat},
    {"parquet-declared", anyFormat},
    {"arff", anyFormat},
    {"phylip", anyFormat},
    {"pairs", anyFormat},
    {"long", anyFormat},
    {"xlsx",
     [](InputFile& file) {
         archiveOf(file,
                   {"xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml", "xl/sharedStrings.xml", "xl/s"});
     }},
    {"npz",
     [](InputFile& file) {
         archiveOf(file, {"data.npy", "indices.npy", "indptr.npy", "shape.npy",
                          file.peek(4096).find("csc") == std::string::npos ? "y.npy" : "format.npy"});
     }},
    {"npy", [](InputFile& file) { use(readArray(file, readNpyHeader(file))); }},
    {"idx", [](InputFile& file) { use(readIdx(file)); }},
    {"saved-map", savedMap},
    {"query", query},
    {"vectors", wordVectors},
    {"mtx", [](InputFile& file) { isMatrixMarket(file.peek(80)) ? use(readStream(file, {})) : void(); }},
    {"labels", [](InputFile& file) { readLabels(file, 3); }},
    {"node-labels",
     [](InputFile& file) {
         Notes notes;
         readNodeLabels(file, {"a", "b", "1"}, notes);
     }},
    {"edges", [](InputFile& file) { use(readEdgeList(TextFile(file), {})); }},
    {"pajek", [](InputFile& file) { use(readPajek(TextFile(file))); }},
    {"metis", [](InputFile& file) { use(readMetis(TextFile(file))); }},
    {"gml", [](InputFile& file) { use(readGml(TextFile(file))); }},
    {"graphml", [](InputFile& file) { use(readGraphMl(TextFile(file))); }},
};

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    static const char* const name = std::getenv("DRIFTMAP_FUZZ");
    static const auto target = targets.at(name ? name : "delimited");
    const ThreadScope threads(1);
    InputFile file("fuzz", std::string(bytes, bytes + size));
    try {
        target(file);
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}
