#include "ui/draw/method_name.h"

#include "engine/embedding/settings/rules.h"

namespace driftmap {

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
    const auto [on, off] = methodNames(settings);
    const double dial = settings.normalize;
    return dial == 0 ? off : dial == 1 ? on : QString("%1% %2").arg(100 * dial, 0, 'g', 3).arg(on);
}

} // namespace driftmap
