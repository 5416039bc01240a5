#include "engine/settings/rules.h"

#include "engine/core/error.h"

#include <algorithm>
#include <fmt/format.h>

namespace driftmap {

std::string whyUnused(const Setting& setting, const Settings& settings) {
    for (const Need& need : setting.needs)
        if (std::ranges::find(need.values, findSetting(need.name).text(settings)) == need.values.end())
            return fmt::format("{} has an effect only while {} is {}.", setting.name, need.name,
                               fmt::join(need.values, " or "));
    return {};
}

void requireConsistent(const Settings& settings) {
    if (settings.minDist > settings.spread)
        throw UsageError(
            fmt::format("min-dist ({}) cannot be larger than spread ({}).", settings.minDist, settings.spread));
}

Settings remedied(Settings settings, Notes* notes) {
    if (settings.normalize && settings.scalarSampling == ScalarSampling::On && settings.update == Update::Immediate) {
        settings.scalarSampling = ScalarSampling::Off;
        settings.update = Update::Batch;
        settings.symmetricAttraction = false;
        if (notes)
            notes->emplace_back(
                "Scalar sampling with immediate updates is unstable while normalization is on. As in GDR, "
                "every tie now pulls in every epoch by its strength and at one end, and the forces are collected "
                "first.");
    }
    return settings;
}

} // namespace driftmap
