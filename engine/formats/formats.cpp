#include "engine/formats/formats.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/formats/array/array.h"
#include "engine/formats/array/matrix_market.h"
#include "engine/formats/array/npz.h"
#include "engine/formats/cytometry/fcs.h"
#include "engine/formats/foreign.h"
#include "engine/formats/graph/dot.h"
#include "engine/formats/graph/graphs.h"
#include "engine/formats/parquet/parquet.h"
#include "engine/formats/parquet/parts.h"
#include "engine/formats/single_cell/anndata.h"
#include "engine/formats/single_cell/ten_x.h"
#include "engine/formats/stream/encoding.h"
#include "engine/formats/text/arff.h"
#include "engine/formats/text/delimited.h"
#include "engine/formats/text/half_matrix.h"
#include "engine/formats/text/json.h"
#include "engine/formats/text/libsvm.h"
#include "engine/formats/text/outline.h"
#include "engine/formats/text/word_vectors.h"
#include "engine/formats/workbook/xlsx.h"
#include "engine/map/interpret/square.h"
#include "engine/media/picture_table.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {

namespace {

/// The options that only some formats take.
namespace takes {
constexpr unsigned dialect = 1;
constexpr unsigned lines = 2;
constexpr unsigned matrix = 4;
constexpr unsigned sheet = 8;
constexpr unsigned decimal = 64; ///< without the rest of a dialect
} // namespace takes

struct Format {
    const char* name;
    bool (*recognizes)(FileSource&);
    Table (*read)(FileSource&);
    unsigned options = 0;
};

bool mayBeGraph(const FileSource& source) {
    return source.options.input == Input::Auto || source.options.input == Input::Graph;
}

bool isGraphXml(FileSource& source, std::string_view root) {
    return mayBeGraph(source) && source.firstLine().starts_with('<') &&
           source.text().text().substr(0, 8192).find(root) != std::string_view::npos;
}

bool isPajek(FileSource& source) {
    const std::string line = source.firstLine();
    const bool titled = lowered(source.text().text().substr(0, 1000)).find("\n*vertices") != std::string::npos;
    return mayBeGraph(source) &&
           (line.starts_with("*vertices") || line.starts_with("*network") || titled || source.isNamed(".paj"));
}

bool isGml(FileSource& source) {
    const std::string line = source.firstLine();
    return mayBeGraph(source) && (line == "graph" || line.starts_with("graph [") || line.starts_with("graph[") ||
                                  line.starts_with("creator \"") || source.isNamed(".gml"));
}

bool isMetis(FileSource& source) {
    return mayBeGraph(source) && (source.isNamed(".graph") || source.isNamed(".metis") || source.isNamed(".chaco"));
}

bool isEdgeList(FileSource& source) {
    return mayListPairs(source.options) && (source.isNamed(".edges") || source.isNamed(".edgelist") ||
                                            looksLikeEdgeList(source.text(), source.options));
}

bool isWordVectors(FileSource& source) {
    const ReadOptions& options = source.options;
    const bool plain = options.separator == Separator::Auto && options.header == Answer::Auto && options.skip == 0;
    return plain && !source.isNamed(".eigenvec") && wordVectorLength(source.text().text()) > 0;
}

Table readMatrixMarketFile(FileSource& source) {
    const MatrixMarket matrix = readMatrixMarket(source.file(), source.progress());
    requireBacked(matrix.rows + matrix.columns, matrix.entries.size(), source.path());
    const ReadOptions& options = source.options;
    const bool square =
        options.input == Input::Auto && options.transpose != Answer::Yes && matrix.rows == matrix.columns;
    const bool mostlyZeros = (matrix.symmetric ? 20 : 10) * matrix.entries.size() < matrix.rows * matrix.columns;
    if (options.input == Input::Graph)
        return graphOfMatrix(matrix, source.path());
    if (square &&
        (mostlyZeros || (matrix.firstNegativeLine > 0 &&
                         2 * matrix.entries.size() <
                             matrix.rows * matrix.columns))) { // what guessSquare would say, without a table's limits
        Table graph = graphOfMatrix(matrix, source.path());
        graph.notes.push_back(noteOnWeights("it is mostly zeros"));
        return graph;
    }
    requireShape(matrix.rows, matrix.columns, source.path());
    return matrix.table(source.progress().quiet());
}

Table readHdf5(FileSource& source) {
    if (!source.isOnDisk())
        throw InputError(Place{source.path()}, "HDF5 cannot be read from a pipe or an archive. Name the file itself.");
    return readSingleCellHdf5(source.path(), source.options, source.progress());
}

bool isNpz(FileSource& source) {
    return source.zip() &&
           std::ranges::any_of(source.zip()->names(), [](const std::string& name) { return name.ends_with(".npy"); });
}

const Zip& archiveOf(FileSource& source) {
    if (!source.zip())
        throw InputError(Place{source.path()}, "it is not a ZIP archive.");
    return *source.zip();
}

/// Also after lines that JSON does not allow, so that those are named, and the rest is not cut at its commas.
bool isJson(FileSource& source) {
    std::string_view rest = source.text().text().substr(0, 4096);
    while (!rest.empty() && (looksCommented(rest) || rest.starts_with("```")))
        takeLine(rest);
    return looksLikeJson(rest);
}

bool isDot(FileSource& source) {
    return mayBeGraph(source) && looksLikeDot(source.text());
}

bool isLibsvm(FileSource& source) {
    return source.options.separator == Separator::Auto && looksLikeLibsvm(source.text().text());
}

bool isArff(FileSource& source) {
    return source.firstLine().starts_with("@relation");
}

template <Table (*Reader)(InputFile&, const ReadOptions&, const Progress&)>
Table fromBytes(FileSource& source) {
    return Reader(source.file(), source.options, source.progress());
}

template <Table (*Reader)(const TextFile&, const ReadOptions&, const Progress&)>
Table fromText(FileSource& source) {
    const TextFile& text = source.text();
    return Reader(text, source.options, source.progress());
}

template <Table (*Reader)(const TextFile&, const Progress&)>
Table graphFromText(FileSource& source) {
    return Reader(source.text(), source.progress());
}

/// In the order in which they are tried: folders, then by their first bytes, then text, with the most lenient last.
constexpr Format formats[] = {
    {"10x Genomics", [](FileSource& s) { return s.isOnDisk() && !tenXSamples(s.path()).empty(); },
     [](FileSource& s) { return readTenX(tenXSamples(s.path()), s.progress()); }},
    {"a folder of Parquet files", [](FileSource& s) { return s.isOnDisk() && !parquetParts(s.path()).empty(); },
     [](FileSource& s) { return readParquetParts(s.path(), s.options, s.progress()); }},
    {"a folder of pictures", [](FileSource& s) { return s.isOnDisk() && !picturesIn(s.path(), s.progress()).empty(); },
     [](FileSource& s) { return tableOfPictures(picturesIn(s.path(), s.progress()), s.path(), s.progress()); }},
    {"AnnData", [](FileSource& s) { return s.start().starts_with("\x89HDF"); }, readHdf5, takes::matrix},
    {"NumPy array", [](FileSource& s) { return s.start().starts_with("\x93NUMPY"); },
     [](FileSource& s) { return readArray(s.file(), readNpyHeader(s.file()), s.progress()); }},
    {"IDX", [](FileSource& s) { return isIdx(s.start()); },
     [](FileSource& s) { return readIdx(s.file(), s.progress()); }},
    {"Matrix Market", [](FileSource& s) { return isMatrixMarket(s.start()); }, readMatrixMarketFile},
    {"Parquet",
     [](FileSource& s) {
         return s.start().starts_with("PAR1\x15") ||
                (s.start().starts_with("PAR1") && (s.isNamed(".parquet") || !isUtf8(s.start())));
     },
     fromBytes<readParquet>},
    {"FCS", [](FileSource& s) { return isFcs(s.start()); }, fromBytes<readFcs>, takes::matrix},
    {"an Excel workbook", [](FileSource& s) { return s.zip() && isWorkbook(*s.zip()); },
     [](FileSource& s) { return readWorkbook(archiveOf(s), s.path(), s.options, s.progress()); },
     takes::sheet | takes::lines | takes::decimal},
    {"a NumPy archive", isNpz,
     [](FileSource& s) {
         return inFile(s.path(), [&] { return readNpz(archiveOf(s), s.path(), s.options, s.progress()); });
     },
     takes::matrix},
    {"foreign", [](FileSource& s) { return !whyForeign(s.start(), s.path()).empty(); },
     [](FileSource& s) -> Table { throw InputError(whyForeign(s.start(), s.path())); }},
    {"a list of pictures", [](FileSource& s) { return !picturesListedIn(s.text().text(), s.path()).empty(); },
     [](FileSource& s) {
         return tableOfPictures(picturesListedIn(s.text().text(), s.path()), s.path(), s.progress());
     }},
    {"JSON", isJson, fromText<readJson>, takes::matrix},
    {"DOT", isDot, fromText<readDot>},
    {"LIBSVM", isLibsvm, [](FileSource& s) { return readLibsvm(s.text(), s.progress()); }},
    {"ARFF", isArff, fromText<readArff>},
    {"GraphML", [](FileSource& s) { return isGraphXml(s, "<graphml"); }, graphFromText<readGraphMl>},
    {"GEXF", [](FileSource& s) { return isGraphXml(s, "<gexf"); }, fromText<readGexf>},
    {"Pajek", isPajek, graphFromText<readPajek>},
    {"GML", isGml, graphFromText<readGml>},
    {"METIS", isMetis, graphFromText<readMetis>},
    {"half a matrix", [](FileSource& s) { return isHalfMatrix(s.text(), s.options); }, fromText<readHalfMatrix>},
    {"edge list", isEdgeList, fromText<readEdgeList>, takes::dialect | takes::lines},
    {"word vectors", isWordVectors,
     [](FileSource& s) { return readWordVectors(s.text(), wordVectorLength(s.text().text()), s.progress()); }},
    {"delimited text", [](FileSource&) { return true; }, fromText<readDelimited>, takes::dialect | takes::lines},
};

/// An option that the format has no use for is refused, and not ignored.
void requireOptionsUsed(const Format& format, const FileSource& source, const Table& table) {
    const ReadOptions& options = source.options;
    std::vector<Remedy> unused;
    const auto check = [&](const char* name, bool given, unsigned needs, const char* use) {
        if (given && (format.options & needs) == 0)
            unused.push_back({name, "", use});
    };
    check("separator", options.separator != Separator::Auto, takes::dialect, "is for delimited text");
    check("decimal", options.decimal != Decimal::Auto, takes::dialect | takes::decimal, "is for delimited text");
    check("header", options.header != Answer::Auto, takes::lines, "is for delimited text");
    check("skip", options.skip > 0, takes::lines, "is for delimited text");
    check("matrix", !options.matrix.empty(), takes::matrix, "is for AnnData files, NumPy archives, JSON and FCS");
    check("sheet", !options.sheet.empty(), takes::sheet, "is for workbooks");
    check("weight", !options.weight.empty() && table.detectedAs("weight").empty(), 0, "is for lists of edges");
    if (!unused.empty())
        throw InputError(fmt::format("{} is {}.", source.path(), format.name), unused);
}

/// For all formats alike. Readers of text also refuse such a cell where they meet it, and name its line.
void requireShortCells(const Table& table, const std::string& path) {
    const auto refuse = [&](Place place, const char* what, std::size_t bytes) {
        place.file = path;
        throw InputError(place, fmt::format("{} has {}, and the limit for one cell is {}.", what,
                                            counted(bytes, "byte"), grouped(maxFieldBytes)));
    };
    for (const Column& column : table.columns) {
        if (column.name.size() > maxFieldBytes)
            refuse({.column = excerpt(column.name)}, "its name", column.name.size());
        for (std::size_t row = 0; row < column.cells.size(); ++row)
            if (column.cells[row].size() > maxFieldBytes)
                refuse({.row = row + 1, .column = column.name}, "this value", column.cells[row].size());
    }
}

} // namespace

bool formatTakes(const Table& table, std::string_view option) {
    const auto decided = table.decisions.find("format");
    const Format* const format = decided == table.decisions.end()
                                     ? std::end(formats)
                                     : std::ranges::find(formats, decided->second, &Format::name);
    const auto has = [&](unsigned any) { return format == std::end(formats) || (format->options & any) != 0; };
    if (option == "separator")
        return has(takes::dialect);
    if (option == "decimal")
        return has(takes::dialect | takes::decimal);
    if (option == "header" || option == "skip")
        return has(takes::lines);
    if (option == "matrix")
        return has(takes::matrix);
    if (option == "sheet")
        return has(takes::sheet);
    if (option == "encoding")
        return table.decisions.contains("encoding");
    return option != "weight" || !table.detectedAs("weight").empty();
}

Table readSource(FileSource& source) {
    const std::string name = source.options.plan.decide("format", [&] {
        return std::ranges::find_if(formats, [&](const Format& each) { return each.recognizes(source); })->name;
    });
    const Format* const found = std::ranges::find(formats, name, &Format::name);
    if (found == std::end(formats))
        throw InputError(
            fmt::format("{} was read as {}, which this release does not know.", source.path(), excerpt(name)));
    const Format& format = *found;
    Table table = format.read(source);
    requireOptionsUsed(format, source, table);
    requireShortCells(table, source.path());
    if (table.detected.empty())
        table.detected = {{"format", format.name}};
    const Notes decoding = source.notes();
    table.notes.insert(table.notes.begin(), decoding.begin(), decoding.end());
    return table;
}

} // namespace driftmap
