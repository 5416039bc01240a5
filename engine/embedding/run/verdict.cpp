#include "engine/embedding/run/verdict.h"

#include "engine/embedding/plan/tuning.h"
#include "engine/embedding/quality/soundness.h"
#include "engine/embedding/run/blame.h"
#include "engine/embedding/run/run.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

SoundnessProbe probeOf(const Stages& stages, const Progress& progress) {
    if (!stages.neighbors())
        return SoundnessProbe(*stages.affinities());
    const bool hasDistances = stages.shape().kind != DataKind::Neighbors;
    return {stages.neighbors()->lists, hasDistances ? stages.space().get() : nullptr, progress};
}

Layout controlMap(const Stages& stages, Settings defaults, const Progress& progress) {
    defaults.epochs = tuning::controlEpochs;
    defaults.device = Device::Cpu;
    Run control(stages, defaults, progress); // which gets no verdict itself, since it has nothing to blame
    while (!control.finished())
        control.step(progress);
    return control.layout();
}

Layout startingMap(Stages stages, const Plan& plan, const Progress& progress) {
    stages.update(plan, Stage::Start, progress);
    return stages.start();
}

std::string ruinInWords(Ruin ruin, const Soundness& map, const Soundness& control, std::string_view controlName) {
    if (ruin == Ruin::Collapsed)
        return "The map has collapsed: most points lie in specks that are tiny beside the whole.";
    return fmt::format("The map has {}: it keeps {:.0f}% of the true neighbors nearby, where {} keeps {:.0f}%.",
                       ruin == Ruin::Scattered ? "scattered" : "lost its neighbors", 100 * map.keptNeighbors,
                       controlName, 100 * control.keptNeighbors);
}

} // namespace

Verdict verdictOn(const RunState& run, const Stages& stages, const Progress& progress) {
    const DataShape shape = stages.shape();
    if (run.epoch < tuning::fewestJudgedEpochs || shape.points < tuning::fewestJudgedPoints || shape.times > 0)
        return run.verdict;
    Verdict sound{.soundEpoch = run.epoch};
    std::vector<Remedy> remedies = remediesForRuin(run, shape.kind);
    if (remedies.empty())
        return sound;
    const SoundnessProbe probe = probeOf(stages, progress);
    const Soundness map = probe.measure(*run.optimizerState.positions());
    if (!isSuspect(map))
        return sound;

    // A run that is cut short on purpose need only be no worse than its start.
    const Plan plan = resolve(run.settings, shape);
    const bool cutShort = run.epoch < std::min(tuning::ampleEpochs, plan.update.schedule.epochs / 2);
    const Soundness control =
        probe.measure(cutShort ? startingMap(stages, plan, progress)
                               : controlMap(stages, defaultsFor(run.settings, shape.kind), progress));
    const Ruin ruin = ruinOf(map, control);
    // A fair drawing of a network may stretch many edges on purpose, as LinLog does with those of hubs.
    if (ruin == Ruin::None || (ruin == Ruin::LostNeighbors && shape.kind == DataKind::Graph))
        return sound;
    return {.ruin = Message(ruinInWords(ruin, map, control, cutShort ? "its start" : "the default method"),
                            std::move(remedies)),
            .soundEpoch = run.verdict.soundEpoch};
}

} // namespace driftmap
