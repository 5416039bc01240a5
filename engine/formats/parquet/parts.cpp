#include "engine/formats/parquet/parts.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/base/platform/paths.h"
#include "engine/formats/parquet/parquet.h"
#include "engine/formats/stream/encoding.h"

#include <charconv>
#include <filesystem>
#include <fmt/format.h>
#include <fstream>

namespace driftmap {

namespace {

/// Hive's parts have no ending.
bool isParquetPart(const std::filesystem::path& file) {
    if (file.extension() == ".parquet")
        return true;
    std::string magic(4, '\0');
    return std::ifstream(file, std::ios::binary).read(magic.data(), std::ssize(magic)) && magic == "PAR1";
}

void collectParquetParts(const std::filesystem::path& folder, bool anySubfolder, int depth,
                         std::vector<std::string>& parts) {
    std::error_code error;
    for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error)) {
        const std::string name = entry->path().filename().string();
        const bool partition = name.find('=') != std::string::npos;
        std::error_code ignored;
        if (name.starts_with('.') || (name.starts_with('_') && !partition))
            continue;
        if (entry->is_regular_file(ignored) && isParquetPart(entry->path()))
            parts.push_back(entry->path().string());
        else if (entry->is_directory(ignored) && (partition || anySubfolder) && depth < 16)
            collectParquetParts(entry->path(), anySubfolder, depth + 1, parts);
    }
    if (error && depth > 0)
        throw InputError(fmt::format("Cannot read {}: {}.", folder.string(), error.message()));
}

/// With zeros before its numbers, so that part 2 sorts before part 10.
std::string withPaddedNumbers(std::string_view name) {
    constexpr std::size_t width = 20;
    std::string padded;
    while (!name.empty()) {
        const std::size_t digits = std::min(name.size(), name.find_first_not_of("0123456789"));
        const std::size_t length = std::max<std::size_t>(digits, 1);
        padded.append(digits > 0 && digits < width ? width - digits : 0, '0').append(name.substr(0, length));
        name.remove_prefix(length);
    }
    return padded;
}

std::string withoutPercentEscapes(std::string_view text) {
    std::string plain;
    for (std::size_t at = 0; at < text.size(); ++at) {
        unsigned char byte = 0;
        const char* const digits = text.data() + at + 1;
        const bool escape =
            text[at] == '%' && at + 2 < text.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
        plain += escape ? char(byte) : text[at];
        at += escape ? 2 : 0;
    }
    return isUtf8(plain) ? plain : std::string(text);
}

/// For each `key=value` in the path, unless the part has that column itself.
void addPartitionColumns(std::vector<TypedColumn>& columns, const std::filesystem::path& folders, std::size_t rows) {
    for (const std::filesystem::path& folder : folders) {
        const std::string name = folder.string();
        const std::size_t equals = name.find('=');
        const std::string key = withoutPercentEscapes(name.substr(0, equals));
        if (equals == std::string::npos || std::ranges::find(columns, key, &TypedColumn::name) != columns.end())
            continue;
        const std::string value = withoutPercentEscapes(name.substr(equals + 1));
        columns.push_back({.name = key,
                           .texts = std::vector(rows, value == "__HIVE_DEFAULT_PARTITION__" ? std::string() : value),
                           .declared = Role::Label,
                           .categorical = true});
    }
}

/// Puts a part's values into the rows from `first` on. Gaps are left for later, since they have no kind.
void appendPartColumn(TypedColumn& whole, TypedColumn& part, std::size_t first) {
    const bool lists = !part.listEnds.empty();
    whole.singlePrecision &= part.singlePrecision;
    if (whole.order != part.order)
        whole.order.clear();
    std::vector<double> list;
    for (std::size_t i = 0; i < part.rows(); ++i) {
        if (lists ? part.listStart(i) == part.listEnds[i] : part.texts.empty() && std::isnan(part.numbers[i]))
            continue;
        if (whole.rows() > 0 && (lists == whole.listEnds.empty() || whole.sparseLength != part.sparseLength))
            throw InputError({.column = part.name},
                             "its vectors, or its plain values, do not fit the parts before it.");
        whole.sparseLength = part.sparseLength;
        if (lists) {
            list.clear();
            for (std::size_t at = part.listStart(i); at < part.listEnds[i]; ++at)
                list.push_back(part.numbers[at]);
            whole.setList(first + i, list);
        } else if (part.texts.empty() && whole.texts.empty()) {
            whole.setNumber(first + i, part.numbers[i]);
        } else {
            whole.setText(first + i, part.text(i));
        }
    }
    whole.positions.insert(whole.positions.end(), part.positions.begin(), part.positions.end());
}

class ParquetPartJoiner {
public:
    /// `folders` are those between the table's folder and the part.
    void add(std::vector<TypedColumn> part, const std::filesystem::path& folders) {
        if (part.empty())
            throw InputError("it has no column that Driftmap can use.");
        const std::size_t partRows = part[0].rows();
        if (partRows == 0)
            return;
        const auto isKnown = [this](const TypedColumn& column) { return numbers_.contains({column.name, 0}); };
        if (rows > 0 && 2 * std::size_t(std::ranges::count_if(part, isKnown)) <= std::min(part.size(), narrowest_))
            throw InputError("it shares too few columns with the files before it to be a part of the same table. "
                             "Open one of the files.");
        narrowest_ = std::min(narrowest_, part.size());
        addPartitionColumns(part, folders, partRows);
        std::map<std::string, int> uses;
        for (TypedColumn& column : part) {
            const auto [found, added] = numbers_.try_emplace({column.name, uses[column.name]++}, columns.size());
            if (added) {
                columns.push_back({.name = column.name,
                                   .declared = column.declared,
                                   .singlePrecision = column.singlePrecision,
                                   .categorical = column.categorical,
                                   .order = column.order});
                rowsCovered.push_back(0);
            }
            values_ += column.numbers.size();
            appendPartColumn(columns[found->second], column, rows);
            rowsCovered[found->second] += partRows;
        }
        rows += partRows;
        requireShape(rows, columns.size(), {});
        requireMemory(double(std::max(values_, rows * columns.size())) * sizeof(double), "the table");
    }

    std::vector<TypedColumn> columns;
    std::vector<std::size_t> rowsCovered; ///< by the parts that have each column
    std::size_t rows = 0;

private:
    std::map<std::pair<std::string, int>, std::size_t> numbers_; // by name, and by how often that came before
    std::size_t narrowest_ = maxColumns;
    std::size_t values_ = 0;
};

} // namespace

std::vector<std::string> parquetParts(const std::string& folder) {
    std::vector<std::string> parts;
    collectParquetParts(pathOf(folder), folder.ends_with(".parquet") || folder.ends_with(".parquet/"), 0, parts);
    std::vector<std::pair<std::string, std::string>> keyed;
    keyed.reserve(parts.size());
    for (const std::string& part : parts)
        keyed.emplace_back(withPaddedNumbers(part), part);
    std::ranges::sort(keyed);
    std::ranges::transform(keyed, parts.begin(), &std::pair<std::string, std::string>::second);
    return parts;
}

Table readParquetParts(const std::string& folder, const ReadOptions& options, const Progress& progress) {
    const std::vector<std::string> parts = parquetParts(folder);
    Table table;
    table.detected = {{"format", "Parquet"}, {"parts", std::to_string(parts.size())}};
    ParquetPartJoiner joiner;
    for (std::size_t p = 0; p < parts.size(); ++p) {
        const Progress share =
            progress.part(0.7 * double(p) / double(parts.size()), 0.7 * double(p + 1) / double(parts.size()));
        Notes notes;
        inFile(parts[p], [&] {
            joiner.add(readParquetColumns(InputFile(parts[p]).readAll(share.quiet()), notes, share),
                       pathOf(parts[p].substr(folder.size())).parent_path());
        });
        for (const Message& note : notes)
            if (std::ranges::find(table.notes, note.text, &Message::text) == table.notes.end())
                table.notes.push_back(note);
    }
    std::vector<std::string> partial;
    for (std::size_t j = 0; j < joiner.columns.size(); ++j) {
        joiner.columns[j].padTo(joiner.rows);
        if (joiner.rowsCovered[j] < joiner.rows)
            partial.push_back(joiner.columns[j].name);
    }
    if (!partial.empty())
        table.notes.emplace_back(fmt::format("Some of the parts lack {}, so their rows have gaps.", listed(partial)));
    if (pathExists(folder + "/_delta_log"))
        table.notes.emplace_back(
            "Delta Lake's log was not read, so rows that it has deleted or replaced are included.");
    return inFile(folder, [&] {
        if (joiner.rows == 0)
            throw InputError("it has no rows.");
        return tableOfColumns(std::move(table), std::move(joiner.columns), options, progress.part(0.7, 1));
    });
}

} // namespace driftmap
