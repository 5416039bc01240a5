#include "engine/io/read.h"

#include "engine/core/error.h"
#include "engine/io/array.h"
#include "engine/io/delimited.h"

#include <fmt/core.h>

namespace driftmap {

Table readTable(const std::string& path, const ReadOptions& options, const Progress& progress) {
    InputFile file(path);
    Table table = file.peek(6) == "\x93NUMPY"
                      ? readNpy(file, progress)
                      : readDelimited(TextFile(file, progress.part(0, 0.2)), options, progress.part(0.2, 1));
    if (!options.labelsFile.empty()) {
        InputFile labelsFile(options.labelsFile);
        const TextFile labels(labelsFile);
        Column column{"label", Role::Label};
        for (std::string_view rest = labels.text(); !rest.empty();)
            column.cells.emplace_back(trimmed(takeLine(rest)));
        if (column.cells.size() != table.rows)
            throw InputError(fmt::format("{} has {}, but {} has {}.", labels.path(),
                                         counted(column.cells.size(), "label"), path, counted(table.rows, "row")));
        table.columns.push_back(std::move(column));
    }
    return table;
}

} // namespace driftmap
