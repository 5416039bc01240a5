#include "engine/run/run.h"

#include "engine/core/error.h"
#include "engine/core/stopwatch.h"
#include "engine/optimize/scale.h"
#include "engine/settings/rules.h"

#include <fmt/core.h>

namespace driftmap {

Run::Run(Stages stages, const Settings& settings, const Progress& progress) : stages_(std::move(stages)) {
    adopt(settings, true, progress);
    state_.firstSettings = state_.stepped = settings;
    state_.phase = firstPhase(settings, data().points());
    state_.motion = startingMotion();
}

Run Run::resumed(Stages stages, RunState state, const Progress& progress) {
    Run run(std::move(stages));
    run.adopt(state.settings, state.settings.init != state.stepped.init, progress);
    run.state_ = std::move(state);
    return run;
}

void Run::adopt(const Settings& settings, bool withStart, const Progress& progress) {
    requireConsistent(settings);
    Stages stages = stages_;
    stages.update(settings, withStart ? Stage::Start : Stage::Affinities, progress);
    const auto model = std::make_shared<ForceModel>(stages.affinities(), settings, progress);
    if (model_ && model_->edges == model->edges)
        model->local = model_->local;
    else if (data().points() >= LocalEdges::fewestPoints)
        model->local = std::make_shared<LocalEdges>(*model->edges, stages.preview(), progress);
    const bool seated = data().kind() == DataKind::Graph || settings.kernel == Kernel::Power;
    seating_ = seated ? std::make_shared<Seating>(*model->edges) : nullptr;
    model_ = model;
    stages_ = std::move(stages);
    state_.settings = settings;
    remedied(settings, &state_.notes);
}

Motion Run::startingMotion() const {
    Layout start = stages_.start();
    start.scale(startingScale(*model_, start));
    if (seating_)
        seating_->apply(start);
    return Motion::atRest(std::move(start));
}

void Run::change(const Settings& settings, const Progress& progress) {
    const std::vector<const Setting*> changed = differences(state_.settings, settings);
    for (const Setting* setting : changed)
        if (setting->stage == Stage::Run)
            throw UsageError(fmt::format("{} cannot change during a run.", setting->name));
    adopt(settings, settings.init != state_.stepped.init, progress);
    for (const Setting* setting : changed) {
        state_.log.push_back({epoch(), std::string(setting->name), setting->text(settings)});
        if (setting->stage == Stage::Start)
            state_.notes.push_back(
                fmt::format("At epoch {} the points begin again from a {} start. The affinities are kept.", epoch(),
                            setting->text(settings)));
    }
}

bool Run::changePending() const {
    return state_.stepped != settings() &&
           inEffect(state_.stepped, data().kind()) != inEffect(settings(), data().kind());
}

Phase Run::comingPhase() const {
    return changePending() ? nextPhase(state_.phase, epoch(), state_.stepped, settings(), data().points())
                           : state_.phase;
}

void Run::step(const Progress& progress) {
    const Stopwatch clock;
    const Phase phase = comingPhase();
    const bool restart = state_.stepped.init != settings().init;
    Motion motion = restart ? startingMotion() : state_.motion;
    double factor = 1;
    if (!restart && changePending()) {
        Layout positions = layout();
        positions.scale(factor = changingScale(*model_, positions, state_.stepped));
        motion = Motion::atRest(std::move(positions)); // the old momentum belongs to the old forces
    }
    state_.motion = advance(motion, *model_, stepRule(*model_, phase, epoch()), Epoch::of(settings(), epoch()),
                            seating_.get(), progress.quiet());
    state_.rescaled *= factor;
    state_.restarts += restart ? 1 : 0;
    state_.phase = phase;
    state_.stepped = settings();
    ++state_.epoch;
    stages_.timings.add("epochs", clock.seconds());
}

Moment Run::moment() const {
    const StepRule rule = stepRule(*model_, comingPhase(), epoch());
    return {epoch(), motion().positions, model_, rule.exaggeration, rule.samples, state_.rescaled};
}

Notes Run::notes() const {
    Notes all = data().table.notes;
    for (const Notes* more : {&stages_.notes, &state_.notes})
        for (const std::string& note : *more)
            if (std::ranges::find(all, note) == all.end())
                all.push_back(note);
    return all;
}

} // namespace driftmap
