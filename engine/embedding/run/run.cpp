#include "engine/embedding/run/run.h"

#include "engine/base/core/error.h"
#include "engine/base/core/stopwatch.h"
#include "engine/base/core/text.h"
#include "engine/embedding/backends/opencl/loader.h"
#include "engine/embedding/backends/opencl/opencl_backend.h"
#include "engine/embedding/optimize/scale.h"
#include "engine/embedding/optimize/spacing.h"
#include "engine/embedding/plan/tuning.h"
#include "engine/embedding/run/over_time.h"
#include "engine/embedding/run/verdict.h"
#include "engine/embedding/settings/rules.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

Message limitedRateNote(float asked, float used) {
    return fmt::format("A learning rate of {:.3g} times the usual one {} to {:g} times.", asked,
                       asked > used ? "could scatter the points, so it is lowered"
                                    : "would hardly move the points, so it is raised",
                       used);
}

/// The springs to the broad shape and to an earlier map add up to one spring, to a place between the two.
std::shared_ptr<const Anchor> anchorOf(const ForceModel& model, const Stages& stages, const Tie* tie) {
    const Objective& objective = model.objective;
    const BroadShape* const shape = stages.broadShape();
    const double toShape =
        objective.anchor + (shape ? objective.flatShapeAnchor * std::pow(shape->fit, tuning::anchorFitPower) : 0);
    const auto broadLayout = [&] { return shape ? shape->layout : stages.preview(); };
    if (!tie || objective.tie == 0 || std::ranges::max(tie->holds) == 0)
        return toShape > 0 ? std::make_shared<Anchor>(broadLayout(), model.degrees, toShape, objective.anchorSoftening)
                           : nullptr;
    Layout target =
        toShape > 0 && isDrawable(tie->places.dimensions()) ? laidOver(broadLayout(), tie->places) : tie->places;
    std::vector<float> degrees = model.degrees;
    for (std::size_t i = 0; i < degrees.size(); ++i) {
        const double toPlace = objective.tie * tie->holds[i];
        const double both = toPlace + toShape * (1 - tie->holds[i]); // a place that holds has the shape in it already
        for (int d = 0; d < target.dimensions() && both > 0; ++d)
            target.axis(d)[i] = std::lerp(target.axis(d)[i], tie->places.axis(d)[i], float(toPlace / both));
        degrees[i] *= float(both);
    }
    const double strength = std::accumulate(degrees.begin(), degrees.end(), 0.0) /
                            std::accumulate(model.degrees.begin(), model.degrees.end(), 0.0);
    for (float& degree : degrees)
        degree = float(degree / strength);
    const double size = std::pow(tie->places.radius(), 2) + objective.anchorSoftening;
    return std::make_shared<Anchor>(Anchor::toPlaces(std::move(target), std::move(degrees), strength / size));
}

Penalties penaltiesOf(const ForceModel& model, const Stages& stages, const Tie* tie) {
    const Objective& objective = model.objective;
    Penalties penalties{anchorOf(model, stages, tie)};
    if (objective.density > 0 && stages.neighbors())
        penalties.density = std::make_shared<Density>(
            model.edges, logRadii(*stages.connectedLists(), *stages.affinities()), objective.density);
    return penalties;
}

} // namespace

Run::Run(Stages stages, const Settings& settings, const Progress& progress) : stages_(std::move(stages)) {
    state_ = RunState::first(settings, stages_.shape());
    adopt(settings, true, progress);
    state_.optimizerState = startingState();
}

Run Run::resumed(Stages stages, RunState state, const Progress& progress) {
    Run run(std::move(stages));
    run.state_.tie = state.tie;
    run.adopt(state.settings, state.settings.init != state.stepped.init, progress);
    state.notes.insert(state.notes.end(), run.state_.notes.begin(), run.state_.notes.end());
    run.state_ = std::move(state);
    // Bare coordinates, and the maps that earlier releases saved, come without a verdict.
    if (!run.ruin() && !run.state_.verdict.soundEpoch && run.finished()) {
        const ThreadScope scope(run.threads_);
        run.state_.verdict = verdictOn(run.state_, run.stages_, progress.quiet());
    }
    return run;
}

void Run::adopt(const Settings& settings, bool withStart, const Progress& progress) {
    const ThreadScope scope(threads_);
    const Plan plan = resolve(settings, stages_.shape());
    Stages stages = stages_;
    stages.update(plan, withStart ? Stage::Start : Stage::Affinities, progress);
    const auto model = std::make_shared<ForceModel>(stages.affinities(), plan, progress,
                                                    stages.neighbors() ? &stages.neighbors()->lists : nullptr);
    if (model_ && model_->edges == model->edges)
        model->local = model_->local;
    else if (isDrawable(plan.dimensions) && !stages.times())
        model->local = std::make_shared<LocalEdges>(*model->edges, stages.nearOrder(), progress);
    model->penalties =
        penaltiesOf(*model, stages, state_.tie && state_.tie->actsUnder(settings) ? state_.tie.get() : nullptr);
    packing_ = plan.packsComponents ? std::make_shared<ComponentPacking>(*model->edges, plan.dimensions) : nullptr;
    model_ = model;
    nodeSpacing_ = plan.nodeSpacing;
    stages_ = std::move(stages);
    state_.settings = settings;
    settingNotes_.clear();
    stabilized(settings, &settingNotes_);
    if (const float rate = safeLearningRate(*model_); rate != plan.update.learningRate)
        settingNotes_.push_back(limitedRateNote(plan.update.learningRate, rate));
    chooseBackend(plan);
}

void Run::chooseBackend(const Plan& plan) {
    const auto former = std::exchange(backend_, cpuBackend()); // which keeps its device open meanwhile
    if (plan.device == Device::Cpu)
        return;
    if (const std::string beyond = beyondDevices(plan); !beyond.empty())
        return settingNotes_.push_back(
            fmt::format("OpenCL does not carry {}, so the epochs run on the CPU meanwhile.", beyond));
    try {
        backend_ = openClBackend(plan.device);
    } catch (const DeviceError& error) {
        leaveDevice(error.what());
    }
}

void Run::leaveDevice(const std::string& reason, const Progress& progress) {
    const ThreadScope scope(threads_);
    const OptimizerState left = state_.optimizerState;
    OptimizerState taken = left.backendState() ? OptimizerState(left.motion()) : left;
    for (int lost = epoch() - (left.isLost() ? left.backendState()->epochsLost.load() : 0); lost < epoch(); ++lost)
        taken = cpuBackend()->advance(
            taken, {*model_, stepRule(*model_, state_.phase, lost), Epoch::of(model_->seed, lost), packing_.get()},
            progress.quiet());
    backend_ = cpuBackend();
    state_.optimizerState = std::move(taken);
    state_.notes.push_back(reason + " The CPU takes over.");
    if (left.isLost())
        state_.notes.push_back(fmt::format(
            "At epoch {} the run goes back to the last frame that it had fetched, and repeats the epochs since.",
            epoch()));
}

OptimizerState Run::startingState() const {
    Layout start = stages_.start();
    start.scale(startingScale(*model_, start));
    if (packing_)
        packing_->apply(start);
    return OptimizerState::atRest(std::move(start));
}

OptimizerState Run::changedState(double factor, const Plan& before) const {
    Layout positions = layout();
    positions.scale(factor);
    // The old momentum belongs to the old forces, unless the dial has moved them only a little.
    if (!state_.onlyTurned() || before.update.method != model_->update.method ||
        std::abs(settings().normalize - state_.stepped.normalize) > tuning::longestSmoothTurn)
        return OptimizerState::atRest(std::move(positions));
    const Motion motion = state_.optimizerState.motion();
    return OptimizerState(Motion{std::make_shared<Layout>(std::move(positions)), motion.velocities, motion.gains});
}

void Run::change(const Settings& settings, const Progress& progress, bool continues) {
    const Settings before = state_.settings;
    const std::vector<const Setting*> changed = differences(before, settings);
    for (const Setting* setting : changed)
        if (setting->stage == Stage::Run)
            throw UsageError(fmt::format("{} cannot change during a run.", setting->name));
    adopt(settings, settings.init != state_.stepped.init, progress);
    for (const Setting* setting : changed) {
        const Change made{epoch(), std::string(setting->name), setting->textOfChange(before, settings), continues};
        if (continues && !log().empty() && log().back().epoch == made.epoch && log().back().name == made.name)
            state_.log.back().value = made.value; // no epoch has felt the one before
        else
            state_.log.push_back(made);
        if (setting->stage == Stage::Start)
            state_.notes.push_back(
                fmt::format("At epoch {} the points begin again from a {} start. The affinities are kept.", epoch(),
                            setting->text(settings)));
    }
}

void Run::step(const Progress& progress) {
    if (stages_.times())
        return mapNextTime(progress);
    try {
        advance(progress);
    } catch (const DeviceError& error) {
        leaveDevice(error.what(), progress);
        advance(progress);
    }
}

void Run::advance(const Progress& progress) {
    const ThreadScope scope(threads_);
    const Stopwatch clock;
    const Phase phase = comingPhase();
    const bool restart = state_.stepped.init != settings().init;
    OptimizerState before = restart ? startingState() : state_.optimizerState;
    Resizing changed{1, restart ? 0 : state_.growth};
    if (!restart && state_.changePending(data().kind())) {
        const Plan former = resolve(state_.stepped, stages_.shape());
        changed = resizingForChange(*model_, layout(), former, state_.growth);
        before = changedState(changed.factor, former);
    }
    EpochTask task{*model_, stepRule(*model_, phase, epoch()), Epoch::of(model_->seed, epoch()), packing_.get()};
    const Resizing grown = resizingInEpoch(*model_, phase, task.rule, changed.growth);
    task.rule.stretch = float(grown.factor);
    OptimizerState after = backend_->advance(before, task, progress.quiet());
    if (epoch() + 1 >= phase.end)
        after.positions(); // while a failure can still be made up for
    if (before.isLost() || after.isLost() || state_.optimizerState.isLost())
        throw DeviceError("The device has stopped answering.");
    if (epoch() + 1 >= phase.end && (packing_ || nodeSpacing_ > 0))
        after = OptimizerState::atRest(tidied(*after.positions(), progress.quiet()));
    if (epoch() + 1 == phase.end) { // on a copy, since a verdict can be cancelled
        RunState ended = state_;
        ended.optimizerState = after;
        ended.epoch = phase.end;
        state_.verdict = verdictOn(ended, stages_, progress.quiet());
    }
    state_.optimizerState = std::move(after);
    state_.rescaled *= changed.factor;
    state_.growth = grown.growth;
    state_.restarts += restart ? 1 : 0;
    state_.phase = phase;
    state_.stepped = settings();
    ++state_.epoch;
    stages_.timings.add("epochs", clock.seconds());
}

void Run::mapNextTime(const Progress& progress) {
    const ThreadScope scope(threads_);
    const Stopwatch clock;
    const Phase phase = comingPhase();
    if (epoch() < phase.end) {
        MappedTime made = mapTime(stages_, state_, std::size_t(epoch() - phase.begin), lastTime_, progress.quiet());
        state_.optimizerState = OptimizerState::atRest(std::move(made.layout));
        state_.moved = std::make_shared<std::vector<float>>(std::move(made.moved));
        lastTime_ = std::move(made.stages);
    }
    state_.phase = phase;
    state_.stepped = settings();
    ++state_.epoch;
    stages_.timings.add("epochs", clock.seconds());
}

Layout Run::tidied(Layout layout, const Progress& progress) const {
    if (packing_)
        packing_->apply(layout);
    if (nodeSpacing_ == 0)
        return layout;
    layout = withSpacedNodes(std::move(layout), *stages_.affinities(), nodeSpacing_, progress);
    if (!packing_ || packing_->isIdle())
        return layout;
    packing_->apply(layout, 0); // now that the main component has a size for certain
    return withSpacedNodes(std::move(layout), *stages_.affinities(), nodeSpacing_, progress);
}

Snapshot Run::snapshot() const {
    const StepRule rule = stepRule(*model_, comingPhase(), epoch());
    return {epoch(),
            optimizerState().positions(),
            model_,
            stabilized(settings()),
            rule.exaggeration,
            rule.samples,
            state_.rescaled,
            {},
            !stages_.times()};
}

Notes Run::notes() const {
    const Notes ofStages = stages_.notes();
    Notes all;
    for (const Notes* more : {&ofStages, &settingNotes_, &state_.notes})
        for (const Message& note : *more)
            if (std::ranges::find(all, note) == all.end())
                all.push_back(note);
    if (optimizerState().isLost())
        all.emplace_back("The device has stopped answering, so the map is that of an earlier epoch.");
    if (const std::optional<Message>& note = ruin())
        all.push_back(*note);
    return all;
}

} // namespace driftmap
