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
    const auto data = std::make_shared<Dataset>(loadCheckedDataset(path, options, progress, map.data->checksum));
    if (data->rows != map.data->rows)
        throw InputError(fmt::format("{} now reads as other rows than this map was made from.", path));

    Resumed result{data, Run::resumed(Stages(numbersOf(data)), map.run, progress), {}, {}};
    if (map.twin)
        result.twin = Run::resumed(result.run.stages(), *map.twin, progress);
    if (map.pin)
        result.pin = std::make_shared<Snapshot>(Run::resumed(result.run.stages(), *map.pin, progress).snapshot());
    return result;
}

} // namespace driftmap
