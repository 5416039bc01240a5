#include "engine/optimize/schedule.h"

#include "engine/settings/table.h"

#include <algorithm>
#include <cmath>

namespace driftmap {

namespace {
double E(const char* n, double v) {
    return getenv(n) ? atof(getenv(n)) : v;
}

/// Small data gets more epochs, since they cost it next to nothing.
int settlingEpochs(const Settings& settings, std::size_t points) {
    const bool small = points <= 20'000;
    if (settings.normalize)
        return E("EP", small ? 750 : 500);
    return E("EP", small ? 500 : 300);
}

} // namespace

Phase firstPhase(const Settings& settings, std::size_t points) {
    const int length = settings.epochs.value_or(settlingEpochs(settings, points));
    return {0, length, std::min(int(E("XE", 100)), length / 4)};
}

Phase nextPhase(const Phase& phase, int epoch, const Settings& before, const Settings& after, std::size_t points) {
    const auto changed = differences(before, after);
    if (changed.empty())
        return phase;
    return {epoch, std::max(epoch, after.epochs.value_or(epoch + settlingEpochs(after, points))),
            phase.exaggeratedUntil};
}

double startRadius(const Settings& settings) {
    return E("R0", settings.normalize ? 1 : 4);
}

StepRule stepRule(const Settings& settings, std::size_t /*points*/, const Phase& phase, int epoch) {
    const double left = std::clamp(double(phase.end - epoch) / std::max(1, phase.end - phase.begin), 0.0, 1.0);
    StepRule rule;
    if (settings.normalize) {
        rule = {float(E("RATE", 4)), float(E("MOM", 0.8)), float(E("CLIP", 4)),
                float(epoch < phase.exaggeratedUntil ? E("X", 4) : 1), 1024};
    } else {
        rule = {float(E("RATE", 1)), float(E("MOM", 0.9)), float(E("CLIP", 1)),
                float(epoch < phase.exaggeratedUntil ? E("X", 1) : 1), 512};
    }
    rule.samples = E("S0", rule.samples) * std::pow(E("SG", 1), 1 - left);
    rule.rate *= std::pow(std::min(1.0, left / E("HOLD", 0.5)), E("POW", 1));
    return rule;
}

} // namespace driftmap
