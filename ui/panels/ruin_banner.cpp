#include "ui/panels/ruin_banner.h"

#include "engine/embedding/settings/table.h"
#include "ui/draw/theme.h"
#include "ui/state/wording.h"

#include <algorithm>
#include <utility>

namespace driftmap {

RuinBanner::RuinBanner(Session& session) : session_(session) {
    connect(&session, &Session::opened, this, &RuinBanner::refresh);
    connect(&session, &Session::mapChanged, this, &RuinBanner::refresh);
}

void RuinBanner::refresh() {
    const std::optional<Run>& run = session_.map()->run;
    const std::optional<Message> ruin = run ? run->ruin() : std::nullopt;
    if (std::exchange(shown_, ruin) == ruin)
        return;
    if (!ruin)
        return hide();
    showError(inWindowWords(*ruin));
    if (ruin->remedies.empty())
        return;
    const Remedy cure = ruin->remedies.front();
    const auto setting = std::ranges::find(settingsTable(), cure.option, &Setting::name);
    if (setting != settingsTable().end())
        offer(QString("Set %1 to %2").arg(qtText(setting->title), qtText(cure.value)),
              [this, cure] { session_.change(cure.option, cure.value); });
}

} // namespace driftmap
