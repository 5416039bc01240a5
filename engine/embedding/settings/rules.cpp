#include "engine/embedding/settings/rules.h"

#include "engine/base/core/error.h"
#include "engine/base/core/layout.h"
#include "engine/embedding/settings/per_column.h"

#include <algorithm>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <utility>

namespace driftmap {

namespace {

/// Whether every edge attracts like a spring, whose stiffness is its affinity. Only then is attraction linear in the
/// positions.
bool attractsLinearly(const Settings& settings) {
    if (isByRow(settings))
        return false;
    if (settings.kernel == Kernel::Gaussian)
        return orderOf(settings) == 1;
    return settings.loss == Loss::Beta && settings.order == 0 && settings.power == 2 && !settings.edgeRepulsion;
}

} // namespace

bool isByRow(const Settings& settings) {
    return settings.normalize > 0 && settings.byRow;
}

bool leansToTsne(const Settings& settings) {
    return settings.normalize >= 0.5;
}

bool hasRetrievalLoss(const Settings& settings) {
    return isByRow(settings) || (settings.loss == Loss::Alpha && settings.order == 0);
}

double orderOf(const Settings& settings) {
    return settings.loss == Loss::Kl || isByRow(settings) ? 1 : settings.loss == Loss::Frobenius ? 2 : settings.order;
}

std::string whyUnused(const Setting& setting, const Settings& settings, DataKind kind) {
    const bool searches =
        setting.stage == Stage::Preparation || setting.stage == Stage::Space || setting.stage == Stage::Neighbors;
    if (kind == DataKind::Graph && (searches || setting.stage == Stage::Affinities || setting.name == "density"))
        return fmt::format("{} has no meaning for a graph, which brings its own edges.", setting.name);
    if (kind == DataKind::Distances && searches)
        return fmt::format("{} has no meaning for a matrix of distances.", setting.name);
    if (kind == DataKind::Neighbors && searches)
        return fmt::format("{} has no meaning for neighbors that are given.", setting.name);
    if (kind != DataKind::Table && setting.name == "auto-anchor")
        return "auto-anchor is for tables of features.";
    if (setting.name == "integrate" && settings.batch.empty())
        return "integrate has an effect only once batch names a column.";
    if (kind != DataKind::Graph && setting.name == "node-spacing")
        return "node-spacing is for networks.";
    for (const Need& need : setting.needs)
        if (std::ranges::none_of(need.values,
                                 [&](auto value) { return findSetting(need.name).partakesOf(settings, value); }))
            return fmt::format("{} has an effect only while {} is {}.", setting.name, need.name,
                               fmt::join(need.values, " or "));
    if (setting.name == "smoothing" && !attractsLinearly(settings))
        return "smoothing needs edges that attract like springs: the gaussian kernel at order 1, or QuadLog without "
               "edge repulsion, and no normalization by row.";
    return {};
}

Settings inEffect(const Settings& settings, DataKind kind) {
    Settings result = settings;
    for (const Setting& setting : settingsTable())
        if (!whyUnused(setting, settings, kind).empty())
            setting.copy({}, result);
    if (!std::exchange(result.integrate, true))
        result.batch.clear();
    result.device = Device::Cpu; // the forces are the same on any
    return result;
}

void requireConsistent(const Settings& settings) {
    for (const Setting& setting : settingsTable())
        if (!setting.list && !setting.allows(setting.field.get(settings)))
            throw UsageError(
                fmt::format("{} must be {}, not {}.", setting.name, setting.allowed(), setting.field.get(settings)));
    requireValidWeights(settings);
    if (settings.minDist > settings.spread)
        throw UsageError(
            fmt::format("min-dist ({}) cannot be larger than spread ({}).", settings.minDist, settings.spread));
    if (settings.loss == Loss::Alpha && settings.order > 0 && settings.order < 0.1)
        throw UsageError("The alpha divergence needs an order of 0, or of at least 0.1.");
}

Settings stabilized(Settings settings, Notes* notes) {
    if (isByRow(settings)) {
        settings.loss = Loss::Kl;
        settings.normalize = 1;
    }
    if (hasRetrievalLoss(settings) && settings.normalize != std::round(settings.normalize)) {
        settings.normalize = std::round(settings.normalize);
        if (notes)
            notes->emplace_back("The alpha divergence at order 0 has nothing between normalization off and on, so "
                                "the nearer of the two acts.");
    }
    if (hasRetrievalLoss(settings) || settings.amplify == Amplify::Spectral) {
        const Settings asked = settings;
        settings.scalarSampling = ScalarSampling::Off;
        settings.update = Update::Batch;
        settings.repulsion = settings.repulsion == Repulsion::Sampled ? Repulsion::Auto : settings.repulsion;
        settings.samples = settings.repulsion == Repulsion::Auto ? std::nullopt : settings.samples;
        if (notes && settings != asked)
            notes->emplace_back(
                "Normalization by row, the alpha divergence at order 0 and the spectral direction need whole sums, so "
                "nothing is sampled now, and the forces are collected first.");
    }
    if (settings.normalize > 0 && settings.scalarSampling == ScalarSampling::On &&
        settings.update == Update::Immediate) {
        settings.scalarSampling = ScalarSampling::Off;
        settings.update = Update::Batch;
        settings.symmetricAttraction = false;
        if (notes)
            notes->emplace_back(
                "Scalar sampling with immediate updates is unstable unless normalization is off. As in GDR, "
                "every edge now attracts in every epoch by its weight and at one end, and the forces are collected "
                "first.");
    }
    if (notes && settings.repulsion == Repulsion::BarnesHut && !isDrawable(settings.dimensions))
        notes->emplace_back("Barnes-Hut is for two or three dimensions, so repulsion is sampled instead.");
    if (!whyUnused(findSetting("smoothing"), settings, DataKind::Table).empty())
        settings.smoothing = 0;
    return settings;
}

void requireDrawable(const Settings& settings) {
    if (!isDrawable(settings.dimensions))
        throw UsageError(
            fmt::format("Only a map in 2 or 3 dimensions can be drawn, not one in {}. Its coordinates can be written "
                        "without a window.",
                        settings.dimensions));
}

std::string whyOverridden(const Setting& setting, const Settings& settings) {
    Notes reasons;
    const std::string acting = setting.text(stabilized(settings, &reasons));
    return acting == setting.text(settings) || reasons.empty()
               ? std::string()
               : fmt::format("{} acts as {}. {}", setting.title, acting, reasons.front().text);
}

} // namespace driftmap
