#include "engine/run/run.h"

#include "engine/core/error.h"
#include "engine/core/stopwatch.h"
#include "engine/optimize/scale.h"
#include "engine/settings/rules.h"

#include <fmt/core.h>

namespace driftmap {

Run::Run(Stages stages, const Settings& settings, const Progress& progress)
    : stages_(std::move(stages)), firstSettings_(settings), settings_(settings), stepped_(settings),
      phase_(firstPhase(settings, data().points())) {
    requireConsistent(settings);
    stages_.update(settings, Stage::Start, progress);
    remedied(settings, &notes_);
    model_ = std::make_shared<ForceModel>(stages_.affinities(), settings, progress);
    seating_ = seatingFor(*model_);
    motion_ = startingMotion();
}

std::shared_ptr<const Seating> Run::seatingFor(const ForceModel& model) const {
    const bool needed = data().kind() == DataKind::Graph || model.settings.kernel == Kernel::Power;
    return needed ? std::make_shared<Seating>(*model.edges) : nullptr;
}

Motion Run::startingMotion() const {
    Layout start = stages_.start();
    start.scale(startingScale(*model_, start));
    if (seating_)
        seating_->apply(start);
    return Motion::atRest(std::move(start));
}

void Run::change(const Settings& settings, const Progress& progress) {
    std::vector<Change> log = log_;
    for (const Setting* setting : differences(settings_, settings)) {
        if (setting->stage == Stage::Run)
            throw UsageError(fmt::format("{} cannot change during a run.", setting->name));
        log.push_back({epoch_, std::string(setting->name), setting->text(settings)});
    }
    requireConsistent(settings);
    Stages stages = stages_;
    stages.update(settings, settings.init != stepped_.init ? Stage::Start : Stage::Affinities, progress);

    const auto model = std::make_shared<const ForceModel>(stages.affinities(), settings, progress);
    seating_ = seatingFor(*model);
    model_ = model;
    stages_ = std::move(stages);
    log_ = std::move(log);
    if (settings.init != settings_.init)
        notes_.push_back(fmt::format("At epoch {} the points begin again from a {} start. The affinities are kept.",
                                     epoch_, findSetting("init").text(settings)));
    remedied(settings, &notes_);
    settings_ = settings;
}

Phase Run::comingPhase() const {
    return stepped_ == settings_ ? phase_ : nextPhase(phase_, epoch_, stepped_, settings_, data().points());
}

void Run::step(const Progress& progress) {
    const Stopwatch clock;
    const Phase phase = comingPhase();
    const StepRule rule = stepRule(*model_, phase, epoch_);
    Motion motion = motion_;
    double factor = 1;
    const bool restart = stepped_.init != settings_.init;
    if (restart) {
        motion = startingMotion();
    } else if (stepped_ != settings_) {
        Layout positions = layout();
        factor = changingScale(*model_, positions, stepped_);
        positions.scale(factor);
        motion = Motion::atRest(std::move(positions)); // the old momentum belongs to the old forces
    }
    motion_ = advance(motion, *model_, rule, Epoch::of(settings_, epoch_), seating_.get(), progress.quiet());
    rescaled_ *= factor;
    restarts_ += restart ? 1 : 0;
    phase_ = phase;
    stepped_ = settings_;
    ++epoch_;
    stages_.timings.add("epochs", clock.seconds());
}

Moment Run::moment() const {
    const StepRule rule = stepRule(*model_, comingPhase(), epoch_);
    return {epoch_, motion_.positions, model_, rule.exaggeration, rule.samples, rescaled_};
}

Notes Run::notes() const {
    Notes all = data().table.notes;
    for (const Notes* more : {&stages_.notes, &notes_})
        for (const std::string& note : *more)
            if (std::ranges::find(all, note) == all.end())
                all.push_back(note);
    return all;
}

} // namespace driftmap
