#include "engine/io/read.h"

#include "engine/core/error.h"
#include "engine/io/anndata.h"
#include "engine/io/array.h"
#include "engine/io/delimited.h"
#include "engine/io/dialect.h"
#include "engine/io/foreign.h"
#include "engine/io/graphs.h"
#include "engine/io/labels_file.h"
#include "engine/io/limits.h"
#include "engine/io/matrix_market.h"
#include "engine/io/square.h"
#include "engine/io/ten_x.h"
#include "engine/io/word_vectors.h"
#include "engine/io/words.h"

#include <filesystem>
#include <fmt/core.h>

namespace driftmap {

namespace {

namespace fs = std::filesystem;

/// The part of a data file's name, and what stands in its place in the name of its labels: MNIST's and the Embedding
/// Projector's customs.
constexpr std::array<std::pair<std::string_view, std::string_view>, 7> companions{{{"images-idx3", "labels-idx1"},
                                                                                   {"images.idx3", "labels.idx1"},
                                                                                   {"vectors.tsv", "metadata.tsv"},
                                                                                   {"tensors.tsv", "metadata.tsv"},
                                                                                   {"tensor.tsv", "metadata.tsv"},
                                                                                   {"vecs.tsv", "meta.tsv"},
                                                                                   {"vecs.tsv", "metadata.tsv"}}};

/// A folder with the Embedding Projector's pair stands for its vectors.
std::string dataFileOf(const std::string& path) {
    std::error_code error;
    for (const auto& [name, labels] : companions)
        if (fs::is_regular_file(fs::path(path) / name, error))
            return fs::path(path) / name;
    return path;
}

std::string companionOf(const std::string& path) {
    std::error_code error;
    for (const auto& [part, replacement] : companions) {
        std::string name = fs::path(path).filename();
        if (const std::size_t at = name.find(part); at != std::string::npos)
            if (const fs::path other = fs::path(path).replace_filename(name.replace(at, part.size(), replacement));
                fs::exists(other, error))
                return other;
    }
    return {};
}

void addLabels(Table& table, const std::string& path, const Progress& progress) {
    InputFile file(path);
    for (Column& column : table.graph ? readNodeLabels(file, table.columns[0].cells, table.notes, progress)
                                      : readLabels(file, table.rows, progress)) {
        column.attached = true;
        table.addColumn(std::move(column));
    }
    table.detected.emplace_back("labels", path);
}

Table withFormat(Table table, const char* format) {
    table.detected = {{"format", format}};
    return table;
}

/// An option that the format has no use for is refused, and not ignored.
void requireOptionsUsed(const Table& table, const ReadOptions& options, const std::string& path) {
    const std::string& format = table.detected.front().second;
    const bool text = options.separator != Separator::Auto || options.decimal != Decimal::Auto ||
                      options.header != Answer::Auto || options.skip > 0;
    if (text && format != "delimited text" && format != "edge list")
        throw InputError(
            fmt::format("{} is {}. --separator, --decimal, --header and --skip are for delimited text.", path, format));
    if (!options.matrix.empty() && format != "AnnData")
        throw InputError(fmt::format("{} is {}. --matrix is for AnnData files.", path, format));
}

/// Empty if the text is not in one of the formats that only graphs have.
std::optional<Table> readGraphFormat(const TextFile& file, const Progress& progress) {
    std::string name = lowered(file.path());
    name.resize(name.size() - (name.ends_with(".gz") ? 3 : 0));
    std::string_view rest = file.text();
    std::string first; // the first line that is not a comment
    while (!rest.empty() && (first.empty() || looksCommented(first)))
        first = lowered(trimmed(takeLine(rest).substr(0, 200)));
    if (first.starts_with('<') && file.text().substr(0, 8192).find("<graphml") != std::string_view::npos)
        return readGraphMl(file, progress);
    if (first.starts_with("*vertices") || first.starts_with("*network") || name.ends_with(".paj"))
        return readPajek(file, progress);
    if (first == "graph" || first.starts_with("graph [") || first.starts_with("graph[") ||
        first.starts_with("creator \"") || name.ends_with(".gml"))
        return readGml(file, progress);
    if (name.ends_with(".graph") || name.ends_with(".metis") || name.ends_with(".chaco"))
        return readMetis(file, progress);
    return std::nullopt;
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

Table readText(const TextFile& file, const ReadOptions& options, const Progress& progress) {
    if (options.input == Input::Auto || options.input == Input::Graph) {
        if (std::optional<Table> graph = readGraphFormat(file, progress))
            return std::move(*graph);
        const bool named = file.path().ends_with(".edges") || file.path().ends_with(".edgelist");
        if (named || hasEdgeHeader(file.text()) || (options.input == Input::Graph && !isSquareText(file.text())))
            return readEdgeList(file, options, progress);
    }
    const bool plain = options.separator == Separator::Auto && options.header == Answer::Auto && options.skip == 0;
    const std::size_t length = plain ? wordVectorLength(file.text()) : 0;
    return length > 0 ? readWordVectors(file, length, progress) : readDelimited(file, options, progress);
}

/// Reads a table as a graph or as distances, if that is asked for or evident.
void reinterpret(Table& table, Input input, const std::string& path) {
    if (table.graph || input == Input::Table)
        return;
    if (input == Input::Graph) {
        table = graphOfTable(table, path);
    } else if (input == Input::Distances || looksLikeDistances(table)) {
        takeAsDistances(table, path);
        if (input == Input::Auto)
            table.notes.emplace_back(
                "Read the square matrix as distances between its rows. --input table reads it as features.");
    } else if (table.columns.size() == 2 && table.columns[0].name == "f1" && !table.firstRows.empty() &&
               parseCount(table.firstRows[0][0]) && parseCount(table.firstRows[0][1])) {
        table.notes.emplace_back(
            "Read two columns of whole numbers as features. If they are a list of edges, use --input graph.");
    }
}

} // namespace

Table readStream(InputFile& file, const ReadOptions& options, const Progress& progress) {
    const std::string_view start = file.peek(4096);
    if (start.starts_with("\x93NUMPY"))
        return withFormat(readNpy(file, progress), "NumPy array");
    if (isIdx(start))
        return withFormat(readIdx(file, progress), "IDX");
    if (isMatrixMarket(start)) {
        const MatrixMarket matrix = readMatrixMarket(file, progress);
        requireBacked(matrix.rows + matrix.columns, matrix.entries.size(), file.path());
        if (options.input == Input::Graph || (options.input == Input::Auto && matrix.rows == matrix.columns))
            return graphOfMatrix(matrix, file.path());
        requireShape(matrix.rows, matrix.columns, file.path());
        return withFormat(tableOfNumbers(matrix.sparseRows(false), matrix.columns), "Matrix Market");
    }
    if (start.starts_with("\x89"
                          "DRIFTMAP"))
        throw InputError(file.path() + " is a saved map, not data. Open it in the window, or with driftmap embed.");
    refuseForeignFormat(start, file.path());
    const TextFile text(file, options.encoding, progress.part(0, 0.2));
    Table table = readText(text, options, progress.part(0.2, 1));
    table.notes.insert(table.notes.begin(), text.notes().begin(), text.notes().end());
    return table;
}

Table readTable(const std::string& path, const ReadOptions& options, const Progress& progress) {
    Table table;
    if (const auto files = tenXFiles(path)) {
        table = readTenX(*files, progress);
    } else {
        InputFile file(dataFileOf(path));
        table = file.peek(4) == "\x89HDF" ? readAnnData(file.path(), options.matrix, progress)
                                          : readStream(file, options, progress);
    }
    requireOptionsUsed(table, options, path);
    reinterpret(table, options.input, path);
    if (!options.labelsFile.empty()) {
        addLabels(table, options.labelsFile, progress);
    } else if (const std::string companion = companionOf(dataFileOf(path)); !companion.empty()) {
        try {
            addLabels(table, companion, progress);
            table.notes.push_back(fmt::format("Took the labels from {}.", companion));
        } catch (const InputError& error) {
            table.notes.push_back(fmt::format("The labels beside the data were left out. {}", error.what()));
        }
    }
    return table;
}

std::vector<std::string> inputFiles(const std::string& path, const ReadOptions& options) {
    std::vector<std::string> files{dataFileOf(path),
                                   options.labelsFile.empty() ? companionOf(dataFileOf(path)) : options.labelsFile};
    if (const auto tenX = tenXFiles(path)) {
        files.erase(files.begin());
        files.insert(files.begin(), tenX->begin(), tenX->end());
    }
    std::erase(files, "");
    return files;
}

} // namespace driftmap
