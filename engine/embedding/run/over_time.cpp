#include "engine/embedding/run/over_time.h"

#include "engine/embedding/run/carry.h"

namespace driftmap {

namespace {

Settings withoutPreparation(Settings settings) {
    for (const Setting& setting : settingsTable())
        if (setting.stage == Stage::Preparation && setting.name != "integrate")
            setting.copy({}, settings);
    return settings;
}

std::shared_ptr<const PreparedData> someOf(const PreparedData& all, std::span<const Index> points) {
    const auto some = std::make_shared<PreparedData>(PreparedData{all.selectRows(points)});
    some->source.table = all.source.table;
    some->standardized = all.standardized;
    some->weights = all.weights;
    if (all.reduced)
        some->reduced = all.reduced->selectRows(points);
    if (all.measuredRows)
        some->measuredRows = MeasuredRows{{}, all.measuredRows->columns, all.measuredRows->words};
    for (const Index i : points) {
        some->source.rows.push_back(all.source.rows[i]);
        if (!all.measuredRows || !some->measuredRows)
            continue;
        const SparseRows& rows = all.measuredRows->rows;
        for (std::size_t e = rows.offsets[i]; e < rows.offsets[i + 1]; ++e)
            some->measuredRows->rows.add(rows.targets[e], rows.weights[e]);
        some->measuredRows->rows.endPoint();
    }
    return some;
}

/// Among the points of the time before.
std::vector<Index> predecessorsAt(const Times& times, std::size_t time) {
    std::vector<Index> predecessors;
    const std::vector<Index>& earlier = times.points[time - 1];
    for (const Index i : times.points[time])
        predecessors.push_back(times.before[i] == noPoint
                                   ? noPoint
                                   : Index(std::ranges::lower_bound(earlier, times.before[i]) - earlier.begin()));
    return predecessors;
}

/// Of a run that has come to its end with this layout, and may take as long again.
RunState endedWith(Layout layout, const Settings& settings, const DataShape& shape) {
    RunState state = RunState::first(settings, shape);
    state.epoch = state.phase.end;
    state.growth = 1;
    state.optimizerState = OptimizerState::atRest(std::move(layout));
    if (settings.epochs)
        state.settings.epochs = state.stepped.epochs =
            std::min(2 * *settings.epochs, int(findSetting("epochs").maximum));
    return state;
}

} // namespace

Stages stagesOfTime(const Stages& all, std::size_t time, const Settings& settings, Stage last,
                    const Progress& progress) {
    Stages stages(someOf(*all.data(), all.times()->points[time]));
    stages.update(resolve(withoutPreparation(settings), stages.shape()), last, progress);
    return stages;
}

MappedTime mapTime(const Stages& all, const RunState& state, std::size_t time, const std::optional<Stages>& previous,
                   const Progress& progress) {
    const Times& times = *all.times();
    const Settings settings = withoutPreparation(state.settings);
    const std::vector<Index>& points = times.points[time];
    MappedTime made{*state.optimizerState.positions(),
                    state.moved && time > 0 ? *state.moved : std::vector<float>(times.timeOf.size(), NAN),
                    stagesOfTime(all, time, settings, Stage::Affinities, progress)};
    const auto begun = [&] {
        const std::vector<Index> predecessors = time > 0 ? predecessorsAt(times, time) : std::vector<Index>();
        if (std::ranges::count(predecessors, noPoint) == std::ssize(predecessors))
            return Run(made.stages, settings, progress);
        const Stages earlier =
            previous ? *previous : stagesOfTime(all, time - 1, settings, Stage::Affinities, progress);
        return carryOver(endedWith(made.layout.select(times.points[time - 1]), settings, earlier.shape()), earlier,
                         made.stages, predecessors, progress)
            .run;
    };
    Run run = begun();
    while (!run.finished())
        run.step(progress);

    const Layout& own = run.layout();
    std::vector<Index> placeOfThing(times.things, noPoint);
    for (Index at = 0; at < points.size(); ++at) {
        placeOfThing[times.thingOf[points[at]]] = at;
        made.moved[points[at]] = run.state().moved ? (*run.state().moved)[at] : NAN;
    }
    for (int d = 0; d < own.dimensions(); ++d)
        for (std::size_t i = 0; i < times.timeOf.size(); ++i)
            if (const Index at = placeOfThing[times.thingOf[i]]; times.timeOf[i] >= time && at != noPoint)
                made.layout.axis(d)[i] = own.axis(d)[at];
    return made;
}

} // namespace driftmap
