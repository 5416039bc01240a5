#include "engine/io/read.h"

#include "engine/core/error.h"
#include "engine/io/anndata.h"
#include "engine/io/array.h"
#include "engine/io/delimited.h"
#include "engine/io/foreign.h"
#include "engine/io/labels_file.h"
#include "engine/io/limits.h"
#include "engine/io/matrix_market.h"
#include "engine/io/ten_x.h"
#include "engine/io/word_vectors.h"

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

void addLabels(Table& table, const std::string& path) {
    InputFile file(path);
    for (Column& column : readLabels(file, table.rows)) {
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

} // namespace

Table readStream(InputFile& file, const ReadOptions& options, const Progress& progress) {
    const std::string_view start = file.peek(4096);
    if (start.starts_with("\x93NUMPY"))
        return withFormat(readNpy(file, progress), "NumPy array");
    if (isIdx(start))
        return withFormat(readIdx(file, progress), "IDX");
    if (isMatrixMarket(start)) {
        const MatrixMarket matrix = readMatrixMarket(file, progress);
        requireShape(matrix.rows, matrix.columns, file.path());
        requireBacked(matrix.rows + matrix.columns, matrix.entries.size(), file.path());
        return withFormat(tableOfNumbers(matrix.sparseRows(false), matrix.columns), "Matrix Market");
    }
    refuseForeignFormat(start, file.path());
    const TextFile text(file, options.encoding, progress.part(0, 0.2));
    const bool plain = options.separator == Separator::Auto && options.header == Answer::Auto && options.skip == 0;
    const std::size_t length = plain ? wordVectorLength(text.text()) : 0;
    Table table = length > 0 ? readWordVectors(text, length, progress.part(0.2, 1))
                             : readDelimited(text, options, progress.part(0.2, 1));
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
    if (!options.labelsFile.empty()) {
        addLabels(table, options.labelsFile);
    } else if (const std::string companion = companionOf(dataFileOf(path)); !companion.empty()) {
        try {
            addLabels(table, companion);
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
