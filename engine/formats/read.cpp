#include "engine/formats/read.h"

#include "engine/base/core/error.h"
#include "engine/base/platform/paths.h"
#include "engine/base/platform/process.h"
#include "engine/formats/array/array.h"
#include "engine/formats/formats.h"
#include "engine/formats/labels_file.h"
#include "engine/formats/labels_join.h"
#include "engine/formats/parquet/parts.h"
#include "engine/formats/single_cell/ten_x.h"
#include "engine/map/interpret/interpret.h"
#include "engine/map/interpret/summary_rows.h"
#include "engine/media/picture_table.h"

#include <filesystem>
#include <fmt/format.h>
#include <utility>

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
    for (const auto& [name, labels] : companions)
        if (isFile((pathOf(path) / name).string()))
            return (pathOf(path) / name).string();
    return path;
}

std::string companionOf(const std::string& path) {
    for (const auto& [part, replacement] : companions) {
        std::string name = pathOf(path).filename().string();
        if (const std::size_t at = name.find(part); at != std::string::npos)
            if (const fs::path other =
                    pathOf(path).replace_filename(pathOf(name.replace(at, part.size(), replacement)));
                pathExists(other.string()))
                return other.string();
    }
    return {};
}

std::vector<Column> labelsFor(Table& table, const std::string& path, const Progress& progress) {
    InputFile input(path);
    if (input.peek(6) == "\x93NUMPY" || isIdx(input.peek(4)))
        return readLabels(input, table.rows, progress);
    const std::string bytes = input.readAll(progress);
    InputFile keyed(path, bytes);
    if (std::vector<Column> joined = joinLabels(TextFile(keyed), table, progress); !joined.empty())
        return joined;
    InputFile copy(path, bytes);
    if (table.graph)
        return readNodeLabels(copy, table.columns[0].cells, table.notes, progress);
    std::vector<Column> columns = readLabels(copy, table.rows, progress);
    if (columns.size() > 1 && table.columns.size() > table.codings.size())
        table.notes.emplace_back(
            fmt::format("No column of {} has the data's ids, so its lines were taken in order.", path));
    return columns;
}

void addLabels(Table& table, const std::string& path, const Progress& progress) {
    for (Column& column : labelsFor(table, path, progress)) {
        column.attached = true;
        column.decimal = table.detectedAs("decimal") == "comma" ? ',' : column.decimal;
        table.addColumn(std::move(column));
    }
    table.detected.emplace_back("labels", path);
}

Table readAndInterpret(FileSource& source, const std::string& path, const Progress& progress) {
    Table table = readSource(source);
    auto choices = std::exchange(table.choices, {}); // which outlast a table that is turned or becomes a graph
    inFile(path, [&] {
        interpret(table, source.options, path, progress.quiet());
        takePictures(table, path, source.options, progress);
    });
    table.choices = std::move(choices);
    return table;
}

} // namespace

Table readStream(InputFile& file, const ReadOptions& options, const Progress& progress) {
    FileSource source(file, options, progress);
    return readSource(source);
}

Table readUnlabeled(InputFile& file, ReadOptions options, const Progress& progress) {
    options.plan = options.plan.recording();
    FileSource source(file, options, progress);
    Table table = readAndInterpret(source, file.path(), progress);
    table.decisions = options.plan.decisions();
    return table;
}

Table readTable(const std::string& path, ReadOptions options, const Progress& progress) {
    options.plan = options.plan.recording();
    FileSource source(dataFileOf(path), options, progress);
    Table table = readAndInterpret(source, path, progress);
    if (!options.labelsFile.empty()) {
        addLabels(table, options.labelsFile, progress);
        markSummaryRows(table, options);
    } else if (const std::string companion = companionOf(dataFileOf(path)); !companion.empty()) {
        try {
            addLabels(table, companion, progress);
            table.notes.push_back(fmt::format("Took the labels from {}.", companion));
        } catch (const InputError& error) {
            table.notes.push_back(fmt::format("The labels beside the data were left out. {}", error.what()));
        }
    }
    if (isPipe(path)) {
        Checksum checksum = source.outerFile().finishChecksum(progress.quiet());
        checksum.addFiles({options.labelsFile}, progress.quiet());
        table.pipedChecksum = checksum.text();
    }
    if (table.graph)
        nameNodes(table);
    table.decisions = options.plan.decisions();
    return table;
}

std::vector<std::string> inputFiles(const std::string& path, const ReadOptions& options) {
    std::vector<std::string> files{dataFileOf(path),
                                   options.labelsFile.empty() ? companionOf(dataFileOf(path)) : options.labelsFile};
    if (const std::vector<TenXSample> samples = tenXSamples(path); !samples.empty()) {
        files.erase(files.begin());
        for (const TenXSample& sample : samples)
            files.insert(files.end() - 1, {sample.matrix, sample.barcodes, sample.features});
    } else if (const std::vector<std::string> parts = parquetParts(files[0]); !parts.empty()) {
        files.erase(files.begin());
        files.insert(files.begin(), parts.begin(), parts.end());
    } else {
        for (const std::string& picture : picturesIn(files[0]))
            files.push_back((pathOf(path) / pathOf(picture)).string());
    }
    std::ranges::replace(files, std::string("-"), standardInputFile());
    std::erase(files, "");
    return files;
}

} // namespace driftmap
