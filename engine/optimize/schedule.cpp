#include "engine/optimize/schedule.h"

#include "engine/settings/table.h"

namespace driftmap {

namespace {

/// What an update rule does when nothing else is asked for.
struct Habit {
    int epochs;
    int exaggeratedEpochs;
    double exaggeration;
};

/// Small data gets more epochs where the method allows it, since they cost it next to nothing.
Habit habitOf(const Settings& settings, std::size_t points) {
    const bool on = settings.normalize;
    switch (settings.amplify) {
    case Amplify::On:
        return {750, 250, on ? 12.0 : 1.0};
    case Amplify::Gdr:
        return on ? Habit{500, 250, 4} : Habit{200, 50, 1};
    case Amplify::Off:
        return {points <= 10'000 ? 500 : 200, 50, 1};
    default:
        if (settings.kernel != Kernel::Cauchy)
            return {points <= 20'000 ? 750 : 500, 100, 1};
        if (on && settings.edgeRepulsion)
            return {points <= 20'000 ? 750 : 500, 100, 4};
        if (on)
            return {points <= 20'000 ? 750 : points <= 250'000 ? 650 : 500, 150, 12};
        // The more points there are, the longer the far ones take to hear of each other.
        return points > 250'000 ? Habit{240, 150, 4} : Habit{points <= 20'000 ? 500 : 200, 35, 4};
    }
}

/// The tuned rule. `left` is the share of the phase that is still to come.
StepRule annealedRule(const ForceModel& model, double left) {
    // Springs that do not slacken with length are stable only below a rate of 1 + momentum.
    if (model.settings.kernel != Kernel::Cauchy)
        return {.rate = float(1.5 * std::pow(std::min(1.0, left / 0.5), 2)), .momentum = 0.9F, .longestForce = 1};
    if (model.settings.normalize)
        return {.rate = float(4 * std::min(1.0, left / 0.5)), .momentum = 0.8F, .longestForce = 4};
    // Momentum falls with the rate, so that the last epochs are not wasted on dying down.
    const double heat = std::min(1.0, left / 0.55);
    return {.rate = float(4 * std::pow(std::lerp(0.15, 1.0, heat), 3)),
            .momentum = float(std::lerp(0.7, 0.9, heat)),
            .longestForce = 0.3F};
}

/// The rules as their authors run them. UMAP's gradient is twice our force, and t-SNE's is four times it over Σ p.
StepRule publishedRule(const ForceModel& model, float left, float exaggeration) {
    const auto n = static_cast<float>(model.edges->size());
    const auto total = static_cast<float>(model.edgeTotal);
    if (model.settings.amplify == Amplify::On)
        return {.momentum = 0.8F, .unit = n / total, .gains = true, .largestComponent = 4, .longestStep = 5};
    if (model.settings.amplify == Amplify::Off)
        return {.rate = left, .unit = 2, .largestComponent = 4};
    if (model.settings.normalize)
        return {
            .rate = n / 500, .momentum = 0.9F, .unit = 4 * exaggeration / total, .gains = true, .largestComponent = 1};
    return {.rate = left, .unit = 2, .gains = true, .largestComponent = 1};
}

} // namespace

Phase firstPhase(const Settings& settings, std::size_t points, int epoch) {
    const Habit habit = habitOf(settings, points);
    const int end = std::max(epoch, settings.epochs.value_or(epoch + habit.epochs));
    return {epoch, end,
            epoch + std::min(habit.exaggeratedEpochs, (end - epoch) * habit.exaggeratedEpochs / habit.epochs)};
}

Phase nextPhase(const Phase& phase, int epoch, const Settings& before, const Settings& after, std::size_t points) {
    Phase next = firstPhase(after, points, epoch);
    if (before.init == after.init && before.exaggeration == after.exaggeration)
        next.exaggeratedUntil = std::min(next.exaggeratedUntil, phase.exaggeratedUntil);
    return next;
}

double startRadius(const Settings& settings) {
    if (settings.normalize && settings.amplify != Amplify::Gdr && settings.amplify != Amplify::Off)
        return settings.amplify == Amplify::On ? 1e-4 : 1;
    return settings.amplify == Amplify::Annealed ? 4 : 5;
}

StepRule stepRule(const ForceModel& model, const Phase& phase, int epoch) {
    const Settings& settings = model.settings;
    const double left = std::clamp(double(phase.end - epoch) / std::max(1, phase.end - phase.begin), 0.0, 1.0);
    const double early = settings.exaggeration.value_or(habitOf(settings, model.edges->size()).exaggeration);
    const auto exaggeration = static_cast<float>(epoch < phase.exaggeratedUntil ? early : 1);
    StepRule rule = settings.amplify == Amplify::Annealed ? annealedRule(model, left)
                                                          : publishedRule(model, float(left), exaggeration);
    rule.exaggeration = exaggeration;
    rule.rate *= static_cast<float>(settings.learningRate);
    if (!settings.clip || settings.update == Update::Immediate) // a sweep clips each pair instead
        rule.longestForce = rule.largestComponent = INFINITY;
    // Noise does no harm while the map is hot, so the samples start few and grow as it cools.
    const double cooling = settings.amplify == Amplify::On ? 0 : left;
    const double samples =
        settings.normalize ? 2048 * std::pow(phase.begin == 0 ? 0.2 : 0.5, cooling) : 640 * std::pow(0.05, cooling);
    // Exaggeration weakens the repulsion, and its noise with it.
    rule.samples = std::size_t(std::min(samples, std::max(64.0, samples / std::max(1.0F, exaggeration))));
    return rule;
}

} // namespace driftmap
