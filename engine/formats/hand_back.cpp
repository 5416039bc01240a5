#include "engine/formats/hand_back.h"

#include "engine/formats/graph/graph_ml_writer.h"
#include "engine/formats/single_cell/anndata_copy.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/exports/coordinates.h"
#include "engine/map/exports/copy_columns.h"
#include "engine/map/exports/file_ending.h"
#include "engine/map/findings/point_values.h"

#include "engine/formats/load.h"
#include <fmt/format.h>

namespace driftmap {
namespace {

std::vector<std::string> cellsOfAllRows(const Dataset& data, const ExportColumn& column) {
    std::vector<std::string> cells(data.table->rows);
    std::ranges::transform(allIndices(cells.size()), cells.begin(), column.cell);
    return cells;
}

std::vector<AnnDataEntry> annDataEntries(const Dataset& data, const Layout& layout,
                                         const std::vector<ExportColumn>& columns, const CopyColumns& names) {
    std::vector<AnnDataEntry> entries{
        {AnnDataEntry::mapName, std::size_t(layout.dimensions()), coordinatesByRow(data, layout)}};
    for (const ExportColumn& column : columns) {
        AnnDataEntry& entry = entries.emplace_back(AnnDataEntry{names.freeName(column.name)});
        const std::vector<std::string> cells = cellsOfAllRows(data, column);
        if (column.holdsNumbers) {
            for (const std::string& cell : cells)
                entry.numbers.push_back(float(parseNumber(cell).value_or(NAN)));
            continue;
        }
        const Classes classes(cells);
        std::vector<std::int32_t> codes;
        for (const std::string& name : classes.names) {
            codes.push_back(name.empty() ? -1 : std::int32_t(entry.categories.size()));
            if (!name.empty())
                entry.categories.push_back(name);
        }
        for (const Index c : classes.of)
            entry.codes.push_back(codes[c]);
    }
    return entries;
}

std::vector<NodeAttribute> nodeAttributes(const Dataset& data, const Layout& layout,
                                          const std::vector<ExportColumn>& columns, const CopyColumns& names) {
    std::vector<NodeAttribute> attributes;
    for (int d = 0; d < layout.dimensions(); ++d) {
        attributes.push_back({names.freeName(axisName(d)), "double", std::vector<std::string>(data.table->rows)});
        for (std::size_t i = 0; i < data.points(); ++i)
            attributes.back().cells[data.rows[i]] = fmt::format("{}", layout.axis(d)[i]);
    }
    for (const ExportColumn& column : columns) {
        const bool counts = column.name == Annotations::clustersTitle || column.name == "group" ||
                            column.name == "degree" || column.name == "component";
        attributes.push_back({names.freeName(column.name),
                              counts                ? "long"
                              : column.holdsNumbers ? "double"
                                                    : "string",
                              cellsOfAllRows(data, column)});
    }
    return attributes;
}

} // namespace

MapFormat mapFormatOf(const std::string& path) {
    requireEnding(path, {"csv", "tsv", "npy", "h5ad", "graphml"}, "The coordinates");
    const std::string ending = endingOf(path);
    return ending == "h5ad"      ? MapFormat::AnnData
           : ending == "graphml" ? MapFormat::GraphMl
           : ending == "npy"     ? MapFormat::NumPy
                                 : MapFormat::Csv;
}

MapFormat nativeFormatOf(const Dataset& data) {
    if (data.table->graph)
        return MapFormat::GraphMl;
    return data.table->isCopyable && !data.table->turned ? MapFormat::AnnData : MapFormat::Csv;
}

void requireFormatFits(MapFormat format, const Dataset& data) {
    if (isCopy(format) && format != nativeFormatOf(data))
        throw UsageError(format == MapFormat::AnnData
                             ? "An .h5ad file is written only as a copy of an AnnData input whose cells are the "
                               "points. Write a .csv file."
                             : "A .graphml file is written only for a network. Write a .csv file.");
}

void handBack(const Dataset& data, const Layout& layout, Annotations annotations,
              const std::function<void(std::string_view)>& write, const Progress& progress) {
    annotations.centralities = true;
    const std::vector<ExportColumn> columns = ValueRegistry(data, std::move(annotations)).findingColumns();
    const CopyColumns names(*data.table);
    if (data.table->graph && (!data.table->isCopyable || !data.table->pipedChecksum.empty()))
        return write(graphMlOf(*data.table, names.stale(), nodeAttributes(data, layout, columns, names)));
    requireUnchangedFile(data.path, data.options.read, data.checksum, progress.quiet());
    if (data.table->graph)
        write(copyGraphMl(data.path, names.stale(), nodeAttributes(data, layout, columns, names)));
    else
        copyAnnData(data.path, {names.stale(), annDataEntries(data, layout, columns, names)}, write, progress);
    requireUnchangedFile(data.path, data.options.read, data.checksum,
                         progress.quiet()); // which it may have been while it was copied
}

} // namespace driftmap
