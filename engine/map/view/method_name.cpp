#include "engine/map/view/method_name.h"

#include "engine/embedding/settings/rules.h"
#include <fmt/format.h>

namespace driftmap {

std::pair<std::string, std::string> methodNames(const Settings& settings) {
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

std::string methodName(const Settings& settings) {
    const auto [on, off] = methodNames(settings);
    const double dial = settings.normalize;
    return dial == 0 ? off : dial == 1 ? on : fmt::format("{:.3g}% {}", 100 * dial, on);
}

} // namespace driftmap
