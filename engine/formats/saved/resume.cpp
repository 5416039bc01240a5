#include "engine/base/core/error.h"
#include "engine/formats/saved/reload.h"
#include "engine/formats/saved/saved_map.h"

namespace driftmap {

namespace {

Resumed resumeRuns(const SavedMap& map, const std::shared_ptr<const Dataset>& data, const Progress& progress) {
    Resumed result{
        data, Run::resumed(map.start ? stagesOf(*data, map.start) : stagesOf(*data), map.run, progress), {}, {}};
    const Stages& stages = result.run.stages();
    readPart("The saved map's comparison", result.leftOut, [&] {
        if (map.twin)
            result.twin = Run::resumed(stages, *map.twin, progress);
    });
    readPart("The saved map's pin", result.leftOut, [&] {
        if (!map.pin)
            return;
        Snapshot pin = Run::resumed(stages, *map.pin, progress).snapshot();
        pin.source = map.pinSource;
        result.pin = std::make_shared<Snapshot>(std::move(pin));
    });
    return result;
}

/// The table of `selection`, with the rows of the wider map, prepared as it had decided.
Dataset dataOfWiderMap(const SavedMap& wider, const Dataset& selection, const Progress& progress) {
    const Dataset& saved = *wider.data;
    Dataset data = selection;
    data.options = wider.decided.value_or(saved.options);
    prepareAsSaved(data, saved, progress.stage("Preparing"));
    const auto components = data.options.pca; // which a migration may have set
    data.options = saved.options;
    data.options.pca = components;
    data.options.read = selection.options.read; // whose file of labels may have moved
    return data;
}

} // namespace

Resumed resume(const SavedMap& map, const std::string& dataPath, const Progress& progress) {
    return resumeRuns(map, std::make_shared<Dataset>(reloadData(*map.data, map.decided, dataPath, progress)), progress);
}

Resumed resume(const SavedMap& wider, const Dataset& selection, const Progress& progress) {
    return resumeRuns(wider, std::make_shared<Dataset>(dataOfWiderMap(wider, selection, progress)), progress);
}

} // namespace driftmap
