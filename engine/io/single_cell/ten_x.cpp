#include "engine/io/single_cell/ten_x.h"

#include "engine/core/error.h"
#include "engine/core/limits.h"
#include "engine/io/array/matrix_market.h"
#include "engine/io/stream/records.h"

#include <filesystem>
#include <fmt/format.h>

namespace driftmap {

namespace {

namespace fs = std::filesystem;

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

} // namespace

std::optional<std::array<std::string, 3>> tenXFiles(const std::string& path) {
    std::error_code error;
    std::vector<std::string> candidates{path};
    for (fs::directory_iterator entry(path, error); !error && entry != fs::directory_iterator(); entry.increment(error))
        candidates.push_back(entry->path());
    std::ranges::sort(candidates);
    for (const std::string& candidate : candidates) {
        const std::string plain = candidate.substr(0, candidate.size() - (candidate.ends_with(".gz") ? 3 : 0));
        for (const std::string_view part : {"matrix.mtx", "barcodes.tsv", "features.tsv", "genes.tsv"}) {
            if (!plain.ends_with(part))
                continue;
            const auto find = [&](std::initializer_list<const char*> names) {
                for (const char* name : names)
                    for (const char* packing : {".gz", ""})
                        if (std::string file = plain.substr(0, plain.size() - part.size()) + name + packing;
                            fs::exists(file, error))
                            return file;
                return std::string();
            };
            const std::array files{find({"matrix.mtx"}), find({"barcodes.tsv"}), find({"features.tsv", "genes.tsv"})};
            if (std::ranges::none_of(files, &std::string::empty))
                return files;
        }
    }
    return std::nullopt;
}

void nameGenes(Table& table, const std::vector<std::string>& names, const std::vector<std::string>& kinds) {
    for (std::size_t j = 0; j < names.size(); ++j)
        table.columns[j].name = names[j];
    makeNamesUnique(table.columns);
    table.genes = table.oneUnit = true;
    constexpr std::string_view gene = "Gene Expression";
    const auto genes = std::size_t(std::ranges::count(kinds, gene));
    if (genes == 0 || genes == kinds.size())
        return;
    std::vector<bool> kept;
    for (const std::string& kind : kinds)
        kept.push_back(kind == gene);
    keepFeatures(table, kept);
    std::vector<Column> columns;
    for (std::size_t j = 0; j < kept.size(); ++j)
        if (kept[j])
            columns.push_back(table.columns[j]);
    table.columns = std::move(columns);
    table.notes.push_back(
        fmt::format("Left out {} other than gene expression.", counted(kinds.size() - genes, "feature")));
}

Table readTenX(const std::array<std::string, 3>& files, const Progress& progress) {
    InputFile input(files[0]);
    const MatrixMarket matrix = readMatrixMarket(input, progress);
    requireShape(matrix.columns, matrix.rows, files[0]);
    auto barcodes = readFields(files[1], matrix.columns, "barcode");
    const auto features = readFields(files[2], matrix.rows, "feature");
    Table table = tableOfNumbers(matrix.sparseRows(true), matrix.rows);
    nameGenes(table, features[features[1].empty() ? 0 : 1], features[2]);
    table.columns.insert(table.columns.begin(), {"barcode", Role::Id, std::move(barcodes[0])});
    table.detected = {{"format", "10x Genomics"}};
    return table;
}

} // namespace driftmap
