#include "engine/formats/parquet/parquet.h"

#include "engine/base/core/limits.h"
#include "engine/formats/parquet/declared.h"
#include "engine/formats/parquet/pages.h"

#include <algorithm>
#include <fmt/format.h>

namespace driftmap {

namespace {

/// The fields of FileMetaData, and of a RowGroup.
enum FileField { FileSchema = 2, RowGroups = 4, KeysAndValues };
enum GroupField { GroupChunks = 1, GroupRows = 3 };

Thrift footerOf(std::string_view bytes) {
    if (bytes.ends_with("PARE"))
        throw InputError("this Parquet file is encrypted.");
    const std::size_t size = bytes.size() < 12 ? 0 : unsignedOf(bytes.substr(bytes.size() - 8, 4), false);
    if (size == 0 || !bytes.ends_with("PAR1") || size > bytes.size() - 12)
        throw InputError("this Parquet file is cut short: the description at its end is missing.");
    requireMemory(double(size) * sizeof(Thrift), "its description");
    ByteCursor cursor(bytes.substr(bytes.size() - 8 - size, size));
    return Thrift::read(cursor);
}

std::string_view footerValue(const Thrift& footer, std::string_view key) {
    for (const Thrift& pair : footer[KeysAndValues].items)
        if (pair[1].text == key)
            return pair[2].text;
    return {};
}

/// Of each column, checked against the file's size and the memory.
std::vector<std::size_t> countValues(const Thrift& footer, std::size_t columns, std::size_t fileSize) {
    constexpr double bestPacking = 4096;
    std::vector<std::size_t> values(columns);
    double total = 0;
    for (const Thrift& group : footer[RowGroups].items) {
        if (group[GroupChunks].items.size() != columns)
            throw InputError("a row group does not have the schema's columns.");
        for (std::size_t j = 0; j < columns; ++j) {
            const Thrift& chunk = group[GroupChunks].items[j];
            if (!chunk[1].text.empty())
                throw InputError("its data lies in other files. Open one of those.");
            if (!chunk.has(3))
                throw InputError("its columns are encrypted, or their description is damaged.");
            values[j] += chunk[3][5].count();
            total += double(chunk[3][5].count());
        }
    }
    if (total > 1e6 + bestPacking * double(fileSize))
        throw InputError(fmt::format("it claims {:.0f} values in only {}.", total, describeBytes(double(fileSize))));
    requireMemory(total * 2 * sizeof(float), "its table");
    return values;
}

} // namespace

std::vector<TypedColumn> readParquetColumns(std::string_view bytes, Notes& notes, const Progress& progress) {
    const Thrift footer = footerOf(bytes);
    const std::vector<ParquetLeaf> leaves = parquetLeaves(footer[FileSchema]);
    std::size_t rows = 0;
    for (const Thrift& group : footer[RowGroups].items)
        requireShape(rows += group[GroupRows].count(), leaves.size(), {});
    const std::vector<std::size_t> values = countValues(footer, leaves.size(), bytes.size());

    const ParquetDeclarations declared(footerValue(footer, "pandas"), footerValue(footer, "huggingface"));

    std::vector<TypedColumn> all(leaves.size());
    std::vector<std::string> obstacles(leaves.size());
    const Progress quiet = progress.quiet();
    const auto readColumn = [&](std::size_t j, std::size_t) {
        try {
            ParquetColumnReader reader(leaves[j], values[j], bytes);
            for (const Thrift& group : footer[RowGroups].items)
                reader.readChunk(group[GroupChunks].items[j][3], quiet);
            all[j] = reader.finish(rows);
            if (declared.isOrdered(leaves[j].name))
                all[j].order = reader.dictionaryWords();
        } catch (const UnusableColumn& obstacle) {
            obstacles[j] = obstacle.what();
        } catch (const InputError& error) {
            throw InputError({.column = leaves[j].name}, error.message().text);
        }
    };
    parallelFor(leaves.size(), 1, readColumn, progress);

    std::vector<TypedColumn> columns;
    std::map<std::string, std::vector<std::string>> skipped;
    for (std::size_t j = 0; j < all.size(); ++j) {
        if (obstacles[j].empty())
            columns.push_back(std::move(all[j]));
        else
            skipped[obstacles[j]].push_back(leaves[j].name);
    }
    for (const auto& [obstacle, names] : skipped)
        notes.emplace_back(
            fmt::format("Skipped {}{}, since {}.", names.size() > 1 ? "each of " : "", listed(names), obstacle));
    declared.markIndex(columns);
    declared.apply(columns);
    return columns;
}

Table readParquet(InputFile& file, const ReadOptions& options, const Progress& progress) {
    return inFile(file.path(), [&] {
        Table table;
        table.detected = {{"format", "Parquet"}};
        std::vector<TypedColumn> columns =
            readParquetColumns(file.readAll(progress.part(0, 0.1)), table.notes, progress.part(0.1, 0.7));
        if (columns.empty() && !table.notes.empty())
            throw InputError("it has no column that Driftmap can use. " + table.notes[0].text);
        return tableOfColumns(std::move(table), std::move(columns), options, progress.part(0.7, 1));
    });
}

} // namespace driftmap
