#include "engine/formats/saved_file.h"

#include "engine/base/platform/paths.h"
#include "engine/formats/stream/input_file.h"

namespace driftmap {

namespace {

Map onDeviceOf(const Recipe& recipe, Map map) {
    const auto runs = std::make_shared<StoredRuns>(*map.stored);
    recipe.applyDevice(runs->run);
    if (runs->twin)
        recipe.applyDevice(*runs->twin);
    map.stored = runs;
    map.settings = runs->run.settings;
    map.wider = map.wider ? std::make_shared<Map>(onDeviceOf(recipe, *map.wider)) : nullptr;
    return map;
}

} // namespace

bool startsLikeSavedMap(const std::string& path) {
    try {
        return isFile(path) && InputFile(path).peek(savedMagic.size()) == savedMagic;
    } catch (const InputError&) {
        return false;
    }
}

bool isSavedMap(const std::string& path) {
    return path.ends_with(".driftmap") || startsLikeSavedMap(path);
}

Map readSavedMap(const std::string& path) {
    return decodeSavedMap(InputFile(path).readAll(), path);
}

Map savedMapOf(const Recipe& recipe) {
    recipe.requireOnlyChanges();
    Map map = onDeviceOf(recipe, readSavedMap(recipe.path));
    map.pending.insert(map.pending.end(), recipe.changes.begin(), recipe.changes.end());
    return map;
}

} // namespace driftmap
