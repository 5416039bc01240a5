#include "engine/optimize/schedule.h"

#include "engine/settings/table.h"

#include <algorithm>
#include <cmath>

namespace driftmap {

namespace {

/// Small data gets more epochs, since they cost it next to nothing.
int settlingEpochs(const Settings& settings, std::size_t points) {
    const bool small = points <= 20'000;
    if (settings.normalize)
        return small ? 750 : 500;
    return small ? 500 : 250;
}

} // namespace

Phase firstPhase(const Settings& settings, std::size_t points) {
    const int length = settings.epochs.value_or(settlingEpochs(settings, points));
    return {0, length, std::min(settings.normalize ? 100 : 40, length / 4)};
}

Phase nextPhase(const Phase& phase, int epoch, const Settings& before, const Settings& after, std::size_t points) {
    const auto changed = differences(before, after);
    if (changed.empty())
        return phase;
    return {epoch, std::max(epoch, after.epochs.value_or(epoch + settlingEpochs(after, points))),
            phase.exaggeratedUntil};
}

double startRadius(const Settings& settings) {
    return settings.normalize ? 1 : 5;
}

StepRule stepRule(const Settings& settings, std::size_t /*points*/, const Phase& phase, int epoch) {
    const double left = std::clamp(double(phase.end - epoch) / std::max(1, phase.end - phase.begin), 0.0, 1.0);
    const float exaggeration = epoch < phase.exaggeratedUntil ? 4 : 1;
    // Noise does no harm while the map is hot, so the samples start few and grow as it cools.
    const auto samples = [&](double first, double last) { return std::size_t(last * std::pow(first / last, left)); };
    if (settings.normalize)
        return {float(4 * std::min(1.0, left / 0.5)), 0.8F, 4, exaggeration,
                samples(phase.begin == 0 ? 256 : 1024, 2048)};
    return {float(3 * std::pow(std::min(1.0, left / 0.7), 3)), 0.9F, 0.3F, exaggeration, samples(64, 640)};
}

} // namespace driftmap
