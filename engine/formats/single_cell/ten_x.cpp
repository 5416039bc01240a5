#include "engine/formats/single_cell/ten_x.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/base/platform/paths.h"
#include "engine/formats/array/matrix_market.h"
#include "engine/map/cells/records.h"

#include "engine/formats/stream/text_file.h"
#include <filesystem>
#include <fmt/format.h>

namespace driftmap {

namespace {

namespace fs = std::filesystem;

constexpr std::string_view geneExpression = "Gene Expression";

std::size_t countLines(const std::string& path) {
    InputFile input(path);
    const TextFile file(input);
    return std::size_t(std::ranges::count(trimmed(file.text()), '\n')) + 1;
}

/// The first three fields of each line, by field. A field that no line has is an empty list.
std::array<std::vector<std::string>, 3> readFields(const std::string& path, std::size_t expected, const char* noun) {
    InputFile input(path);
    const TextFile file(input);
    std::array<std::vector<std::string>, 3> fields;
    for (std::string_view rest = trimmed(file.text()); !rest.empty();) {
        CellCursor cursor(takeLine(rest), '\t');
        for (std::vector<std::string>& field : fields)
            field.push_back(cursor.next().text());
    }
    if (fields[0].size() != expected)
        throw InputError(fmt::format("{} lists {}, but the matrix has {}.", path, counted(fields[0].size(), noun),
                                     grouped(expected)));
    for (std::vector<std::string>& field : std::span(fields).subspan(1))
        if (std::ranges::all_of(field, &std::string::empty))
            field.clear();
    return fields;
}

std::vector<fs::path> entriesOf(const fs::path& folder) {
    std::error_code error;
    std::vector<fs::path> entries;
    for (fs::directory_iterator entry(folder.empty() ? "." : folder, error);
         !error && entry != fs::directory_iterator(); entry.increment(error))
        entries.push_back(folder / entry->path().filename());
    std::ranges::sort(entries);
    return entries;
}

/// What is left of a file's name without its ending and the word for its part, or nothing if it is no such part.
std::optional<std::string> stemOf(const fs::path& file, std::initializer_list<std::string_view> words,
                                  std::initializer_list<std::string_view> endings) {
    const fs::path plain = file.extension() == ".gz" ? file.stem() : file.filename();
    if (std::ranges::find(endings, plain.extension().string()) == endings.end())
        return std::nullopt;
    std::string stem = plain.stem().string();
    for (const std::string_view word : words) {
        if (const std::size_t at = lowered(stem).rfind(word); at != std::string::npos) {
            stem.erase(at, word.size());
            if (at > 0 && at < stem.size() && std::ispunct(static_cast<unsigned char>(stem[at - 1])) != 0)
                stem.erase(at - 1, 1);
            stem.erase(stem.find_last_not_of("_.- ") + 1);
            return stem.erase(0, stem.find_first_not_of("_.- "));
        }
    }
    return std::nullopt;
}

/// The file with this stem, or else the only one, if its stem is not another sample's.
std::string companionWith(const std::map<std::string, std::string>& files, const std::string& stem, bool shared) {
    if (const auto found = files.find(stem); found != files.end())
        return found->second;
    return shared && files.size() == 1 ? files.begin()->second : "";
}

std::vector<TenXSample> samplesIn(const fs::path& folder) {
    std::map<std::string, std::string> matrices; // by their stems. A gzipped file comes later, and so wins
    std::map<std::string, std::string> barcodes;
    std::map<std::string, std::string> features;
    for (const fs::path& file : entriesOf(folder)) {
        if (const auto matrix = stemOf(file, {"matrix", "counts", ""}, {".mtx"}))
            matrices[*matrix] = file.string();
        else if (const auto cells = stemOf(file, {"barcodes", "barcode"}, {".tsv", ".txt"}))
            barcodes[*cells] = file.string();
        else if (const auto named = stemOf(file, {"features"}, {".tsv", ".txt"}))
            features[*named] = file.string();
        else if (const auto genes = stemOf(file, {"genes"}, {".tsv", ".txt"});
                 genes && features[*genes].find("features") == std::string::npos)
            features[*genes] = file.string();
    }
    const bool shared = features.size() == 1 && (matrices.size() == 1 || !matrices.contains(features.begin()->first));
    std::vector<TenXSample> samples;
    for (const auto& [stem, matrix] : matrices) {
        TenXSample sample{stem, matrix, companionWith(barcodes, stem, matrices.size() == 1),
                          companionWith(features, stem, shared)};
        if (!sample.barcodes.empty() && !sample.features.empty())
            samples.push_back(std::move(sample));
    }
    return samples;
}

/// Cell Ranger's own folders say nothing about a sample, and its raw matrix repeats the filtered one.
void collectSamples(const fs::path& folder, const std::string& name, int depth, std::vector<TenXSample>& samples) {
    const std::size_t before = samples.size();
    for (TenXSample& sample : samplesIn(folder)) {
        sample.name = sample.name.empty() ? (name.empty() ? folder.filename().string() : name) : sample.name;
        samples.push_back(std::move(sample));
    }
    if (samples.size() > before || depth == 0)
        return;
    for (const fs::path& inner : entriesOf(folder)) {
        const std::string own = inner.filename().string();
        if (isFolder(inner.string()) && !(own.starts_with("raw_") && samples.size() > before))
            collectSamples(inner,
                           !name.empty() || own == "outs" || own.find("_bc_matri") != std::string::npos ? name : own,
                           depth - 1, samples);
    }
}

} // namespace

std::vector<TenXSample> tenXSamples(const std::string& path) {
    std::vector<TenXSample> samples;
    if (isFolder(path)) {
        collectSamples(pathOf(path), {}, 3, samples);
    } else if (stemOf(pathOf(path), {""}, {".mtx"}) ||
               stemOf(pathOf(path), {"barcode", "features", "genes"}, {".tsv", ".txt"})) {
        samples = samplesIn(pathOf(path).parent_path());
        const auto plain = [](const std::string& name) {
            const fs::path file = pathOf(name);
            return file.extension() == ".gz" ? file.stem() : file.filename();
        };
        std::erase_if(samples, [&](const TenXSample& sample) {
            return plain(path) != plain(sample.matrix) && plain(path) != plain(sample.barcodes) &&
                   plain(path) != plain(sample.features);
        });
    }
    return samples;
}

void nameGenes(Table& table, const std::vector<std::string>& names, const std::vector<std::string>& kinds) {
    for (std::size_t j = 0; j < names.size(); ++j)
        table.columns[j].name = names[j];
    makeNamesUnique(table.columns);
    table.genes = table.oneUnit = true;

    const auto genes = std::size_t(std::ranges::count(kinds, geneExpression));
    if (genes == 0 || genes == kinds.size())
        return;
    std::vector<bool> kept;
    for (const std::string& kind : kinds)
        kept.push_back(kind == geneExpression);
    keepFeatures(table, kept);
    std::vector<Column> columns;
    for (std::size_t j = 0; j < kept.size(); ++j)
        if (kept[j])
            columns.push_back(table.columns[j]);
    table.columns = std::move(columns);
    table.notes.push_back(
        fmt::format("Left out {} other than gene expression.", counted(kinds.size() - genes, "feature")));
}

Table readTenX(std::span<const TenXSample> samples, const Progress& progress) {
    std::vector<Graph> parts;
    std::map<std::pair<std::string, std::size_t>, Index> known; // by a gene's id, and how often it came before
    std::vector<std::string> names;
    std::vector<std::string> kinds;
    std::vector<Column> columns{{"barcode", Role::Id}, {"sample", Role::Label}};
    std::size_t fewestGenes = maxColumns;
    for (const TenXSample& sample : samples) {
        InputFile input(sample.matrix);
        const double share = 1 / double(samples.size());
        const MatrixMarket matrix =
            readMatrixMarket(input, progress.part(double(parts.size()) * share, double(parts.size() + 1) * share));
        const bool cellsInRows = countLines(sample.barcodes) == matrix.rows && matrix.rows != matrix.columns;
        const auto [cells, genes] =
            cellsInRows ? std::pair(matrix.rows, matrix.columns) : std::pair(matrix.columns, matrix.rows);
        requireShape(columns[0].cells.size() + cells, genes, sample.matrix);
        const auto barcodes = readFields(sample.barcodes, cells, "barcode");
        const auto features = readFields(sample.features, genes, "feature");
        std::vector<Index> places;
        std::map<std::string_view, std::size_t> repeats;
        for (std::size_t j = 0; j < genes; ++j) {
            const auto [gene, added] =
                known.try_emplace({features[0][j], repeats[features[0][j]]++}, Index(names.size()));
            places.push_back(gene->second);
            if (added) {
                names.push_back(features[features[1].empty() ? 0 : 1][j]);
                kinds.push_back(features[2].empty() ? std::string(geneExpression) : features[2][j]);
            }
        }
        for (Index& gene : parts.emplace_back(matrix.sparseRows(!cellsInRows)).targets)
            gene = places[gene];
        for (const std::string& barcode : barcodes[0])
            columns[0].cells.push_back(samples.size() > 1 ? sample.name + '_' + barcode : barcode);
        columns[1].cells.resize(columns[0].cells.size(), sample.name);
        fewestGenes = std::min(fewestGenes, genes);
    }
    Table table = tableOfNumbers(parts.size() == 1 ? std::move(parts[0]) : concatenated(parts), names.size());
    nameGenes(table, names, kinds);
    if (samples.size() > 1) {
        table.declaredLabel = "sample";
        table.notes.emplace_back(
            fmt::format("Joined {}. Open one sample's matrix to see it alone.", counted(samples.size(), "sample")));
    }
    if (fewestGenes < names.size())
        table.notes.emplace_back(fmt::format("The samples list different genes: one has only {} of {}. The others "
                                             "count as 0 there, which may set it apart.",
                                             grouped(fewestGenes), grouped(names.size())));
    table.columns.insert(table.columns.begin(), columns.begin(), columns.begin() + (samples.size() > 1 ? 2 : 1));
    table.pointNoun = "cell";
    table.detected = {{"format", "10x Genomics"}};
    return table;
}

} // namespace driftmap
