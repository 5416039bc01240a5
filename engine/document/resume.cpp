#include "engine/core/error.h"
#include "engine/document/saved_map.h"

#include <filesystem>
#include <fmt/format.h>

namespace driftmap {

Resumed resume(const SavedMap& map, const std::string& dataPath, const Progress& progress) {
    namespace fs = std::filesystem;
    const std::string path = dataPath.empty() ? map.data->path : dataPath;
    ImportOptions options = map.data->options;
    std::error_code error;
    if (std::string& labels = options.read.labelsFile;
        !labels.empty() && !fs::exists(labels, error)) // they may have moved together
        labels = fs::path(path).replace_filename(fs::path(labels).filename());
    for (const std::string& file : {path, options.read.labelsFile})
        if (!file.empty() && !fs::exists(file, error))
            throw InputError(fmt::format("This map was made from {}, which is no longer there.", file));
    ImportOptions decided = map.decided.value_or(options);
    decided.read.labelsFile = options.read.labelsFile;
    decided.read.firstRules = options.read.firstRules;
    decided.read.rolesSettled = map.decided.has_value();
    const auto data = std::make_shared<Dataset>(loadCheckedDataset(path, decided, progress, map.data->checksum));
    data->options = options;
    if (map.decided) // which leaves no guess to be noted
        data->table.notes = map.data->table.notes;
    if (data->rows != map.data->rows || data->table.codings.size() != map.data->table.codings.size())
        throw InputError(fmt::format("{} now reads as other rows or features than this map was made from.", path));

    Resumed result{data, Run::resumed(Stages(numbersOf(data)), map.run, progress), {}, {}};
    if (map.twin)
        result.twin = Run::resumed(result.run.stages(), *map.twin, progress);
    if (map.pin) {
        Snapshot pin = Run::resumed(result.run.stages(), *map.pin, progress).snapshot();
        pin.source = map.pinSource;
        result.pin = std::make_shared<Snapshot>(std::move(pin));
    }
    return result;
}

} // namespace driftmap
