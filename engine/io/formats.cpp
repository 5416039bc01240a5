#include "engine/io/formats.h"

#include "engine/core/limits.h"
#include "engine/io/array/array.h"
#include "engine/io/array/matrix_market.h"
#include "engine/io/foreign.h"
#include "engine/io/graph/graphs.h"
#include "engine/io/graph/square.h"
#include "engine/io/single_cell/anndata.h"
#include "engine/io/single_cell/ten_x.h"
#include "engine/io/text/delimited.h"
#include "engine/io/text/dialect.h"
#include "engine/io/text/word_vectors.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

/// The options that only some formats take.
enum class Takes { Nothing, Dialect, Matrix };

struct Format {
    const char* name;
    bool (*recognizes)(Source&);
    Table (*read)(Source&);
    Takes takes = Takes::Nothing;
};

bool mayBeGraph(const Source& source) {
    return source.options.input == Input::Auto || source.options.input == Input::Graph;
}

bool isGraphMl(Source& source) {
    return mayBeGraph(source) && source.firstLine().starts_with('<') &&
           source.text().text().substr(0, 8192).find("<graphml") != std::string_view::npos;
}

bool isPajek(Source& source) {
    const std::string line = source.firstLine();
    return mayBeGraph(source) &&
           (line.starts_with("*vertices") || line.starts_with("*network") || source.isNamed(".paj"));
}

bool isGml(Source& source) {
    const std::string line = source.firstLine();
    return mayBeGraph(source) && (line == "graph" || line.starts_with("graph [") || line.starts_with("graph[") ||
                                  line.starts_with("creator \"") || source.isNamed(".gml"));
}

bool isMetis(Source& source) {
    return mayBeGraph(source) && (source.isNamed(".graph") || source.isNamed(".metis") || source.isNamed(".chaco"));
}

/// More than a few cells on a line, and about as many lines: not a list of edges.
bool isSquareText(std::string_view text) {
    const char* badQuote = nullptr;
    const char separator = detectSeparator(text);
    const std::vector<std::string_view> records = splitRecords(text, separator, 100'000, &badQuote);
    const std::size_t width = records.empty() ? 0 : splitCells(records.back(), separator).size();
    return width > 4 && width + 1 >= records.size() && width <= records.size() + 1 &&
           records.back().find('{') == std::string_view::npos;
}

bool isEdgeList(Source& source) {
    const std::string_view text = source.text().text();
    return mayBeGraph(source) && (source.isNamed(".edges") || source.isNamed(".edgelist") || hasEdgeHeader(text) ||
                                  (source.options.input == Input::Graph && !isSquareText(text)));
}

bool isWordVectors(Source& source) {
    const ReadOptions& options = source.options;
    const bool plain = options.separator == Separator::Auto && options.header == Answer::Auto && options.skip == 0;
    return plain && wordVectorLength(source.text().text()) > 0;
}

Table readMatrixMarketFile(Source& source) {
    const MatrixMarket matrix = readMatrixMarket(source.file(), source.progress());
    requireBacked(matrix.rows + matrix.columns, matrix.entries.size(), source.path());
    if (const Input input = source.options.input;
        input == Input::Graph || (input == Input::Auto && matrix.rows == matrix.columns))
        return graphOfMatrix(matrix, source.path());
    requireShape(matrix.rows, matrix.columns, source.path());
    return tableOfNumbers(matrix.sparseRows(false), matrix.columns);
}

template <Table (*Reader)(InputFile&, const Progress&)>
Table fromBytes(Source& source) {
    return Reader(source.file(), source.progress());
}

template <Table (*Reader)(const TextFile&, const Progress&)>
Table fromText(Source& source) {
    return Reader(source.text(), source.progress());
}

/// In the order in which they are tried: folders, then by their first bytes, then text, with the most lenient last.
constexpr Format formats[] = {
    {"10x Genomics", [](Source& s) { return s.isOnDisk() && tenXFiles(s.path()).has_value(); },
     [](Source& s) { return readTenX(tenXFiles(s.path()).value(), s.progress()); }},
    {"AnnData", [](Source& s) { return s.isOnDisk() && s.start().starts_with("\x89HDF"); },
     [](Source& s) { return readAnnData(s.path(), s.options.matrix, s.progress()); }, Takes::Matrix},
    {"NumPy array", [](Source& s) { return s.start().starts_with("\x93NUMPY"); }, fromBytes<readNpy>},
    {"IDX", [](Source& s) { return isIdx(s.start()); }, fromBytes<readIdx>},
    {"Matrix Market", [](Source& s) { return isMatrixMarket(s.start()); }, readMatrixMarketFile},
    {"foreign", [](Source& s) { return !whyForeign(s.start(), s.path()).empty(); },
     [](Source& s) -> Table { throw InputError(whyForeign(s.start(), s.path())); }},
    {"GraphML", isGraphMl, fromText<readGraphMl>},
    {"Pajek", isPajek, fromText<readPajek>},
    {"GML", isGml, fromText<readGml>},
    {"METIS", isMetis, fromText<readMetis>},
    {"edge list", isEdgeList, [](Source& s) { return readEdgeList(s.text(), s.options, s.progress()); },
     Takes::Dialect},
    {"word vectors", isWordVectors,
     [](Source& s) { return readWordVectors(s.text(), wordVectorLength(s.text().text()), s.progress()); }},
    {"delimited text", [](Source&) { return true; },
     [](Source& s) { return readDelimited(s.text(), s.options, s.progress()); }, Takes::Dialect},
};

/// An option that the format has no use for is refused, and not ignored.
void requireOptionsUsed(const Format& format, const Source& source) {
    const ReadOptions& options = source.options;
    std::vector<Remedy> unused;
    for (const auto& [name, given] : {std::pair{"separator", options.separator != Separator::Auto},
                                      {"decimal", options.decimal != Decimal::Auto},
                                      {"header", options.header != Answer::Auto},
                                      {"skip", options.skip > 0}})
        if (given && format.takes != Takes::Dialect)
            unused.push_back({name, "", "is for delimited text"});
    if (!options.matrix.empty() && format.takes != Takes::Matrix)
        unused.push_back({"matrix", "", "is for AnnData files"});
    if (!unused.empty())
        throw InputError(fmt::format("{} is {}.", source.path(), format.name), unused);
}

} // namespace

Table readSource(Source& source) {
    const Format& format = *std::ranges::find_if(formats, [&](const Format& each) { return each.recognizes(source); });
    Table table = format.read(source);
    requireOptionsUsed(format, source);
    if (table.detected.empty())
        table.detected = {{"format", format.name}};
    const Notes decoding = source.notes();
    table.notes.insert(table.notes.begin(), decoding.begin(), decoding.end());
    return table;
}

} // namespace driftmap
