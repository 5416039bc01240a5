#include "engine/core/error.h"
#include "engine/document/saved_data.h"
#include "engine/document/saved_map.h"

#include <filesystem>
#include <fmt/format.h>

namespace driftmap {

Resumed resume(const SavedMap& map, const std::string& dataPath, const Progress& progress) {
    const auto data = std::make_shared<Dataset>(reloadData(*map.data, map.decided, dataPath, progress));
    Resumed result{data, Run::resumed(stagesOf(*data), map.run, progress), {}, {}};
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
