#include "engine/data/dataset.h"

#include "engine/core/error.h"
#include "engine/core/stopwatch.h"
#include "engine/data/missing.h"
#include "engine/data/scaling.h"
#include "engine/io/output_file.h"
#include "engine/io/read.h"

#include <fmt/core.h>
#include <set>

namespace driftmap {

namespace {

std::size_t findColumn(const Dataset& data, const std::string& name) {
    std::vector<std::string> names;
    for (const Column& column : data.table.columns)
        names.push_back(column.name);
    const auto found = std::ranges::find(names, name);
    if (found == names.end())
        throw InputError(fmt::format("{} has no column {}. It has {}.", data.path, excerpt(name), listed(names, 12)));
    return static_cast<std::size_t>(found - names.begin());
}

void chooseIdAndLabel(Dataset& data) {
    const ReadOptions& options = data.options.read;
    for (const auto& [name, role] : options.roles)
        findColumn(data, name);
    if (!options.label.empty())
        data.labelColumn = findColumn(data, options.label);
    else if (!options.labelsFile.empty())
        data.labelColumn = data.table.columns.size() - 1;
    for (std::size_t j = 0; j < data.table.columns.size(); ++j) {
        Column& column = data.table.columns[j];
        if (column.role != Role::Label || data.labelColumn == j)
            continue;
        if (!data.idColumn && std::set(column.cells.begin(), column.cells.end()).size() == data.table.rows) {
            column.role = Role::Id;
            data.idColumn = j;
        } else if (!data.labelColumn) {
            data.labelColumn = j;
        }
    }
}

} // namespace

std::string Dataset::id(std::size_t row) const {
    return idColumn ? table.columns[*idColumn].cells[row] : std::to_string(row + 1);
}

std::string Dataset::describeSize() const {
    return fmt::format("{} × {}", grouped(points()), grouped(table.features.columns()));
}

Dataset makeDataset(Table table, const std::string& path, const ImportOptions& options, const Progress& progress) {
    Dataset data;
    data.path = path;
    data.options = options;
    data.table = std::move(table);
    if (data.table.rows < 2)
        throw InputError(
            fmt::format("{} has {} of data, and a map needs at least 2.", path, counted(data.table.rows, "row")));
    if (data.table.features.columns() == 0)
        throw InputError(fmt::format("{} has no numeric column to measure distances with.", path));
    chooseIdAndLabel(data);
    imputeMissing(data.table, progress.part(0, 0.5));
    scaleFeatures(data.table, options.scale, progress.part(0.5, 1));
    return data;
}

void requireNotInput(const std::string& output, const std::string& path, const ImportOptions& options) {
    for (const std::string& input : {path, options.read.labelsFile})
        if (!input.empty() && sameFile(output, input))
            throw InputError(fmt::format("{} is an input, and would be lost. Write to another file.", output));
}

Dataset loadDataset(const std::string& path, const ImportOptions& options, const Progress& progress) {
    const Stopwatch clock;
    progress.stage("Reading");
    Dataset data =
        makeDataset(readTable(path, options.read, progress.part(0, 0.9)), path, options, progress.part(0.9, 1));
    data.secondsToLoad = clock.seconds();
    return data;
}

} // namespace driftmap
