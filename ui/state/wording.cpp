#include "ui/state/wording.h"

#include "engine/embedding/settings/table.h"
#include "engine/map/dataset/options.h"

#include <fmt/format.h>

namespace driftmap {

std::string asControl(const Remedy& remedy) {
    const auto choosing = [&](std::string_view title, const char* where) {
        if (remedy.value.empty())
            return fmt::format("“{}” {}", title, where);
        return fmt::format("Setting “{}” to {} {}", title, remedy.value, where);
    };
    if (remedy.option == "column-weight" || remedy.option == "features")
        return remedy.value.ends_with("=0") ? "Unticking it under Columns" : "Ticking under Columns";
    if (remedy.option == "column-scale" || remedy.option == "missing-values")
        return "The column's menu under Columns";
    if (remedy.option == "model")
        return "The first choice in “Compare by” under Columns";
    if (remedy.option == "id")
        return "The role Id in the import preview";
    if (remedy.option == "as-labels")
        return "Unticking under Columns";
    for (const Setting& setting : settingsTable())
        if (setting.name == remedy.option)
            return choosing(setting.title, setting.stage == Stage::Preparation ? "under Columns" : "in the settings");
    for (const ImportOption& option : importOptions())
        if (option.name == remedy.option && !option.title.empty())
            return choosing(option.title, "in the import preview");
    return remedy.option == "at" ? "Using the settings once it is open" : "Choosing its role in the import preview";
}

QString inWindowWords(const Message& message) {
    return QString::fromStdString(message.worded(asControl));
}

} // namespace driftmap
