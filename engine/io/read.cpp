#include "engine/io/read.h"

#include "engine/core/error.h"
#include "engine/io/formats.h"
#include "engine/io/graph/square.h"
#include "engine/io/labels_file.h"
#include "engine/io/single_cell/ten_x.h"
#include "engine/io/stream/words.h"
#include "engine/prepare/distances.h"

#include <filesystem>
#include <fmt/format.h>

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

/// Reads a table as a graph or as distances, if that is asked for or evident.
void reinterpret(Table& table, Input input, const std::string& path) {
    if (table.graph || input == Input::Table)
        return;
    if (input == Input::Graph) {
        table = graphOfTable(table, path);
    } else if (input == Input::Distances || looksLikeDistances(table)) {
        takeAsDistances(table, {table.featureNames()});
        table.detected.emplace_back("input", "distances");
        if (input == Input::Auto)
            table.notes.push_back({"Read the square matrix as distances between its rows.",
                                   {{"input", "table", "reads it as features"}}});
    } else if (table.columns.size() == 2 && table.columns[0].name == "f1" && !table.firstRows.empty() &&
               parseCount(table.firstRows[0][0]) && parseCount(table.firstRows[0][1])) {
        table.notes.push_back(
            {"Read two columns of whole numbers as features.", {{"input", "graph", "reads them as a list of edges"}}});
    }
}

} // namespace

Table readStream(InputFile& file, const ReadOptions& options, const Progress& progress) {
    Source source(file, options, progress);
    return readSource(source);
}

Table readTable(const std::string& path, const ReadOptions& options, const Progress& progress) {
    Source source(dataFileOf(path), options, progress);
    Table table = readSource(source);
    inFile(path, [&] { reinterpret(table, options.input, path); });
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
