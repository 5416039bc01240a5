#include "engine/map/map.h"

#include "engine/base/core/stopwatch.h"

namespace driftmap {

namespace {

/// Those of `from`, but for the clusters and the groups, which each map has of its own.
std::shared_ptr<const ColorStyles> withSharedStyles(ColorStyles own, const ColorStyles& from) {
    const auto isOfOneMap = [](const ValueKey& key) { return key.kind == ValueKey::Clusters || key.isCheck(); };
    std::erase_if(own, [&](const auto& style) { return !isOfOneMap(style.first); });
    for (const auto& style : from)
        if (!isOfOneMap(style.first))
            own.insert(style);
    return std::make_shared<ColorStyles>(std::move(own));
}

Basis basisOf(const Run& run, double resolution, std::weak_ptr<const Layout> layout) {
    const Stages& stages = run.stages();
    return {stages.neighbors() ? std::weak_ptr<const void>(stages.neighbors()) : stages.data(), run.settings().seed,
            resolution, std::move(layout)};
}

} // namespace

RunState stateOf(const Snapshot& pin) {
    Settings settings = pin.settings;
    settings.dimensions = pin.layout->dimensions(); // a layout that came with the data need not have the run's
    return {.firstSettings = settings,
            .settings = settings,
            .stepped = settings,
            .optimizerState = OptimizerState(Motion{pin.layout, nullptr}),
            .epoch = pin.epoch};
}

StoredRuns Map::storedRuns() const {
    if (!run)
        return *stored;
    return {run->state(), twin ? std::optional(twin->state()) : std::nullopt,
            run->data().model ? run->data().model->hash : ""};
}

Origin Map::origin() const {
    const auto switches = runState() ? std::size_t(std::ranges::count_if(runState()->log, &Change::isOfData)) : 0;
    return switches > 0 && switches <= earlierData.size() ? earlierData[earlierData.size() - switches]
                                                          : Origin::of(*data);
}

Notes Map::notes() const {
    Notes all = run ? run->notes() : prepared() ? prepared()->notes : data->notes;
    all.insert(all.end(), leftOut.begin(), leftOut.end());
    return all;
}

Annotations Map::annotations() const {
    const std::optional<ValueKey> doubt = color().kind == ValueKey::Doubt ? view.color : std::nullopt;
    return {findings,  labels,
            true,      prepared(),
            cache,     run ? run->stages().neighbors() : nullptr,
            doubt,     runState() ? runState()->moved : nullptr,
            movement()};
}

ValueKey Map::color() const {
    if (view.color || !data)
        return view.color.value_or(ValueKey());
    return data->labelColumn ? ValueKey{ValueKey::Column, data->table->columns[*data->labelColumn].name}
                             : ValueKey{ValueKey::Clusters};
}

void Map::follow(const RunFrame& frame) {
    if (frame.run)
        stored.reset();
    else if (run) // a restart is being prepared
        stored = std::make_shared<StoredRuns>(storedRuns());
    static_cast<RunFrame&>(*this) = frame;
    dropStaleFindings();
}

void Map::setRuns(Run own, std::optional<Run> other) {
    if (isDetached()) // its findings were stored with these runs
        findings.basis = basisOf(own, findings.basis.resolution, findings.basis.layout);
    rest(std::move(own), std::move(other));
    stored.reset();
    dropStaleFindings();
}

void Map::setResolution(double resolution) {
    if (resolution == findings.basis.resolution)
        return;
    findings = {{.resolution = resolution}};
    if (color().kind == ValueKey::Clusters)
        view.forgetClasses();
    dropStaleFindings();
}

void Map::dropStaleFindings() {
    const Basis now = run ? basisOf(*run, findings.basis.resolution, layout) : findings.basis;
    const Findings before = std::exchange(findings, findings.holdingFor(now));
    if ((color().kind == ValueKey::Clusters && before.clusters != findings.clusters) ||
        (color().kind == ValueKey::Groups && before.grouping != findings.grouping))
        view.forgetClasses();
}

void Map::relabel(const std::function<void(Labeling&)>& change) {
    const Labeling before = labels ? *labels : Labeling(data->table->rows);
    const auto changed = std::make_shared<Labeling>(before);
    change(*changed);
    if (*changed == before)
        return;
    labels = changed->classes.empty() ? nullptr : changed;
    if (color().kind == ValueKey::Labels)
        view.forgetClasses();
}

void Map::detach() {
    if (!canBeSaved())
        return;
    stored = std::make_shared<StoredRuns>(storedRuns());
    if (prepared()) { // as in a map that comes from its file
        const auto noted = std::make_shared<Dataset>(*data);
        noted->notes = prepared()->notes;
        data = noted;
    }
    RunFrame frame;
    frame.layout = stored->run.optimizerState.positions();
    frame.settings = stored->run.settings;
    frame.pending = pending;
    frame.activity = Activity::Detached;
    static_cast<RunFrame&>(*this) = frame;
    cache = std::make_shared<ValueCache>();
}

Map mapOf(Dataset data, const Recipe& recipe, const Progress& progress) {
    const Settings settings = recipe.settings(data.shape());
    recipe.requireColumnsOf(*data.table);
    const Stopwatch clock;
    const Stages stages = stagesOf(data, {}, progress);
    data.secondsToLoad += clock.seconds();
    data.decided = data.decidedOptions(*stages.data());
    Map map;
    map.preset = &recipe.presetFor(data.kind());
    map.view = map.view.forOtherData(data.shape());
    map.data = std::make_shared<Dataset>(std::move(data));
    map.follow(RunFrame::first(stages, settings, recipe.changes));
    return map;
}

Map mapOf(const Run& run) {
    const auto data = std::make_shared<Dataset>();
    data->source = {run.stages().given(), &run.stages().given()->source};
    data->table = data->source->table;
    data->rows = data->source->rows;
    Map map;
    map.data = data;
    map.setRuns(run);
    return map;
}

std::shared_ptr<const Guidance> selectionStart(Layout layout, Init init) {
    auto guidance = std::make_shared<Guidance>();
    guidance->start = std::move(layout);
    guidance->startStandsFor = init;
    guidance->startIsRequired = false;
    return guidance;
}

Map mapOfSelection(const Map& map, const Layout& shown, std::span<const Index> points, const Progress& progress) {
    progress.stage("Preparing");
    Recipe recipe = recipeOf(Origin::of(*map.data), *map.preset, map.settings);
    if (map.settings.scale != Scale::Auto) // which a recipe leaves to the reading, and nothing is read here
        recipe.chosen["scale"] = map.settings.get("scale");
    Map selection = mapOf(subsetOf(*map.data, points, progress.quiet()), recipe, progress);
    selection.start =
        selectionStart(shown.select(map.data->pointsOfRows(selection.data->rows)), selection.settings.init);
    selection.stages = Stages(selection.prepared(), selection.start);
    return selection;
}

Map narrowed(const Map& map, Map selection) {
    const auto wider = std::make_shared<Map>(map);
    selection.labels = std::exchange(wider->labels, nullptr);
    selection.wider = wider;
    selection.findings.basis.resolution = map.findings.basis.resolution;
    selection.view = map.view.forOtherData(map.data->shape());
    selection.view.color = map.color();
    selection.view.styles = withSharedStyles({}, *map.view.styles);
    return selection;
}

Map widened(const Map& map) {
    Map wider = *map.wider;
    wider.labels = map.labels;
    wider.view.styles = withSharedStyles(*wider.view.styles, *map.view.styles);
    if (wider.color().kind == ValueKey::Labels)
        wider.view.forgetClasses();
    std::vector<bool> taken(wider.data->points());
    for (const Index point : wider.data->pointsOfRows(map.data->rows))
        taken[point] = true;
    wider.view.selection = Selection::of(std::move(taken));
    wider.view.selectedClass.reset();
    return wider;
}

} // namespace driftmap
