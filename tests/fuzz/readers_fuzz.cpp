// A libFuzzer target for each of our parsers. DRIFTMAP_FUZZ names the one to run; any failure but an InputError is a
// bug.
#include "engine/core/error.h"
#include "engine/document/coordinates.h"
#include "engine/io/array/array.h"
#include "engine/io/array/matrix_market.h"
#include "engine/io/graph/graphs.h"
#include "engine/io/labels_file.h"
#include "engine/io/read.h"
#include "engine/io/text/delimited.h"
#include "engine/io/text/word_vectors.h"

namespace {

using namespace driftmap;

/// What was read must also survive being prepared and written.
void use(Table table) {
    if (table.rows * table.columns.size() > 100'000)
        return;
    const Dataset data = makeDataset(std::move(table), "fuzz", {});
    if (!std::ranges::all_of(data.table.matrix().values(), [](float value) { return std::isfinite(value); }))
        std::abort();
    coordinatesCsv(data, Layout(data.points(), 2));
}

void wordVectors(InputFile& file) {
    const TextFile text(file);
    if (const std::size_t length = wordVectorLength(text.text()))
        use(readWordVectors(text, length));
}

const std::map<std::string, void (*)(InputFile&)> targets{
    {"delimited", [](InputFile& file) { use(readDelimited(TextFile(file), {})); }},
    {"npy", [](InputFile& file) { use(readNpy(file)); }},
    {"idx", [](InputFile& file) { use(readIdx(file)); }},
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
