#include "driftmap/settings.h"

#include "engine/embedding/settings/presets.h"

namespace driftmap {

Settings Settings::preset(std::string_view name) {
    return findPreset(name).settings;
}

void Settings::set(std::string_view name, std::string_view value) {
    findSetting(name).parse(*this, value);
}

std::string Settings::get(std::string_view name) const {
    return findSetting(name).text(*this);
}

std::vector<std::string> Settings::names() {
    std::vector<std::string> all;
    for (const Setting& setting : settingsTable())
        all.emplace_back(setting.name);
    return all;
}

} // namespace driftmap
