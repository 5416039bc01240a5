#include "engine/document/hand_back.h"

#include "engine/core/text.h"
#include "engine/document/coordinates.h"
#include "engine/findings/point_values.h"
#include "engine/io/graph/graph_ml_writer.h"
#include "engine/io/read.h"
#include "engine/io/single_cell/anndata_copy.h"
#include "engine/io/stream/input_file.h"
#include "engine/io/stream/numbers.h"
#include "engine/platform/paths.h"

#include <filesystem>
#include <fmt/format.h>

namespace driftmap {
namespace {

/// Names that belong together all get the prefix if one needs it.
std::string nameBesideInput(const Dataset& data, const std::string& name) {
    using Names = std::set<std::string>;
    Names family{name};
    for (const Names& known : {Names{"x", "y", "z"}, Names{Findings::clustersTitle, "cluster_name"}})
        family = known.contains(name) ? known : family;
    const auto isTaken = [&](const Column& column) {
        return family.contains(column.name) && column.role != Role::Feature;
    };
    return !name.starts_with("driftmap_") && std::ranges::any_of(data.table->columns, isTaken) ? "driftmap_" + name
                                                                                               : name;
}

std::vector<std::string> cellsOfAllRows(const Dataset& data, const ExportColumn& column) {
    std::vector<std::string> cells(data.table->rows);
    std::ranges::transform(allIndices(cells.size()), cells.begin(), column.cell);
    return cells;
}

std::vector<AnnDataEntry> annDataEntries(const Dataset& data, const Layout& layout,
                                         const std::vector<ExportColumn>& columns) {
    const auto width = std::size_t(layout.dimensions());
    std::vector<AnnDataEntry> entries{{"X_driftmap", width, std::vector<float>(data.table->rows * width, NAN)}};
    for (std::size_t i = 0; i < data.points(); ++i)
        for (std::size_t d = 0; d < width; ++d)
            entries[0].numbers[data.rows[i] * width + d] = layout.axis(int(d))[i];
    for (const ExportColumn& column : columns) {
        AnnDataEntry& entry = entries.emplace_back(AnnDataEntry{nameBesideInput(data, column.name)});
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
                                          const std::vector<ExportColumn>& columns) {
    std::vector<NodeAttribute> attributes;
    for (int d = 0; d < layout.dimensions(); ++d) {
        attributes.push_back(
            {nameBesideInput(data, axisName(d)), "double", std::vector<std::string>(data.table->rows)});
        for (std::size_t i = 0; i < data.points(); ++i)
            attributes.back().cells[data.rows[i]] = fmt::format("{}", layout.axis(d)[i]);
    }
    for (const ExportColumn& column : columns) {
        const bool counts = column.name == Findings::clustersTitle || column.name == "group" ||
                            column.name.ends_with("degree") || column.name.ends_with("component");
        attributes.push_back({nameBesideInput(data, column.name),
                              counts                ? "long"
                              : column.holdsNumbers ? "double"
                                                    : "string",
                              cellsOfAllRows(data, column)});
    }
    return attributes;
}

void requireUnchangedFile(const Dataset& data, const Progress& progress) {
    if (!isFile(data.path))
        throw InputError(data.path + " cannot be read a second time, so no copy of it can be written.");
    if (!data.checksum.empty() && checksumOf(inputFiles(data.path, data.options.read), progress) != data.checksum)
        throw InputError(data.path + " has changed since it was opened.");
}

} // namespace

MapFormat mapFormatOf(const std::string& path) {
    const std::string name = lowered(path);
    return name.ends_with(".h5ad")      ? MapFormat::AnnData
           : name.ends_with(".graphml") ? MapFormat::GraphMl
                                        : MapFormat::Csv;
}

MapFormat nativeFormatOf(const Dataset& data) {
    if (data.table->graph)
        return MapFormat::GraphMl;
    return data.table->detectedAs("format") == "AnnData" && !data.table->turned ? MapFormat::AnnData : MapFormat::Csv;
}

void requireFormatFits(MapFormat format, const Dataset& data) {
    if (format != MapFormat::Csv && format != nativeFormatOf(data))
        throw UsageError(format == MapFormat::AnnData
                             ? "An .h5ad file is written only as a copy of an AnnData input whose cells are the "
                               "points. Write a .csv file."
                             : "A .graphml file is written only for a network. Write a .csv file.");
}

void handBack(const Dataset& data, const Layout& layout, Findings findings,
              const std::function<void(std::string_view)>& write, const Progress& progress) {
    findings.centralities = true;
    const std::vector<ExportColumn> columns = ValueRegistry(data, std::move(findings)).findingColumns();
    if (data.table->graph && data.table->detectedAs("format") != "GraphML")
        return write(graphMlOf(*data.table, nodeAttributes(data, layout, columns)));
    requireUnchangedFile(data, progress.quiet());
    if (data.table->graph)
        return write(copyGraphMl(data.path, nodeAttributes(data, layout, columns)));
    copyAnnData(data.path, annDataEntries(data, layout, columns), write, progress);
}

} // namespace driftmap
