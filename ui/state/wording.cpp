#include "ui/state/wording.h"

#include "engine/dataset/options.h"
#include "engine/settings/rules.h"
#include "engine/settings/table.h"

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

std::pair<QString, QString> methodNames(const Settings& settings) {
    if (isByRow(settings))
        return {settings.tradeoff < 1 ? "NeRV" : "Row SNE", settings.kernel == Kernel::Cauchy ? "UMAP" : "Elastic"};
    if (settings.kernel == Kernel::Cauchy && settings.loss == Loss::Kl)
        return {settings.edgeRepulsion ? "ws-SNE" : "t-SNE", "UMAP"};
    if (settings.kernel == Kernel::Gaussian && orderOf(settings) == 1)
        return {"SNE", "Elastic"};
    if (settings.kernel == Kernel::Power && orderOf(settings) == 0 && (settings.power == 1 || settings.power == 2))
        return settings.power == 1 ? std::pair("γ-LinLog", "LinLog") : std::pair("γ-QuadLog", "QuadLog");
    return settings.loss == Loss::Alpha ? std::pair("Rényi", "Alpha") : std::pair("Gamma", "Beta");
}

QString methodName(const Settings& settings) {
    return settings.normalize ? methodNames(settings).first : methodNames(settings).second;
}

} // namespace driftmap
