#include "engine/embedding/run/carry.h"

#include "engine/embedding/plan/tuning.h"

#include <numbers>
#include <queue>

namespace driftmap {

namespace {

Neighborhoods neighborhoodsOf(const Stages& stages) {
    if (const std::optional<Graph>& network = stages.data()->graph)
        return {&*network};
    return {nullptr, &stages.neighbors()->lists, stages.data()->neighbors ? nullptr : stages.space().get()};
}

std::vector<float> holdsOf(const RunState& earlier, std::span<const Index> predecessors, std::span<const float> moved) {
    constexpr float unknownMove = 0.5F;
    constexpr double settledShare = 0.7; // of a phase. Until then the map has yet to reach its size and its shape
    const bool isSettled =
        earlier.epoch >= std::lerp(double(earlier.phase.begin), double(earlier.phase.end), settledShare) ||
        (earlier.tie && earlier.tie->actsUnder(earlier.stepped));
    std::vector<float> holds(moved.size());
    for (std::size_t i = 0; i < holds.size() && isSettled; ++i)
        if (predecessors[i] != noPoint)
            holds[i] = std::pow(1 - (std::isnan(moved[i]) ? unknownMove : moved[i]), tuning::holdPower);
    return holds;
}

/// The earlier rows, prepared as the later ones are. Nothing unless the two have the same columns, and were scaled each
/// in its own way.
std::optional<Stages> preparedAlike(const PreparedData& earlier, const PreparedData& later, Plan plan,
                                    const Progress& progress) {
    const auto isFitted = [](const PreparedData& data) { return data.reshaped || data.standardized || data.reduced; };
    const Source& source = earlier.source;
    if (earlier.kind() != DataKind::Table || later.preparation.steps.empty() || later.measuredRows || later.batches ||
        !(isFitted(earlier) || isFitted(later)) || source.table->featureNames() != later.source.table->featureNames())
        return std::nullopt;
    const auto alike = std::make_shared<PreparedData>(PreparedData{source.table->selectRows(source.rows), source});
    try {
        alike->reduced = later.preparation.apply(source.table->selectRows(source.rows), {}, progress, source);
    } catch (const InputError&) { // they lack a column, or have values that the later steps refuse
        return std::nullopt;
    }
    plan.preparation = {};
    Stages stages(alike);
    stages.update(plan, Stage::Neighbors, progress);
    return stages;
}

/// What a difference in preparation explains is no change of the data.
NeighborChanges changesBetween(const Stages& earlier, const Stages& later, const Plan& plan,
                               std::span<const Index> predecessors, const Progress& progress) {
    const auto since = [&](const Stages& before) {
        return compareNeighbors(neighborhoodsOf(before), neighborhoodsOf(later), predecessors,
                                progress.stage("Comparing"));
    };
    NeighborChanges changes = since(earlier);
    const bool canCompare = !changes.lost.targets.empty() && plan.neighbors.count < earlier.data()->points();
    if (const std::optional<Stages> alike =
            canCompare ? preparedAlike(*earlier.data(), *later.data(), plan, progress.quiet()) : std::nullopt)
        if (NeighborChanges fewer = since(*alike); fewer.lost.targets.size() < changes.lost.targets.size())
            return fewer;
    return changes;
}

} // namespace

std::vector<Index> hostsOf(std::span<const Index> predecessors, const Graph& links) {
    std::vector<Index> hosts(predecessors.begin(), predecessors.end());
    // The strongest link first: its weight, the point, and the neighbor that has a host.
    std::priority_queue<std::tuple<float, Index, Index>> offers;
    const auto offerFrom = [&](Index point) {
        for (std::size_t e = links.offsets[point]; e < links.offsets[point + 1]; ++e)
            if (hosts[links.targets[e]] == noPoint)
                offers.emplace(links.weights[e], links.targets[e], point);
    };
    for (Index i = 0; i < hosts.size(); ++i)
        if (predecessors[i] != noPoint)
            offerFrom(i);
    while (!offers.empty()) {
        const auto [weight, point, neighbor] = offers.top();
        offers.pop();
        if (hosts[point] == noPoint) {
            hosts[point] = hosts[neighbor];
            offerFrom(point);
        }
    }
    return hosts;
}

Layout carriedLayout(const Layout& earlier, std::span<const Index> predecessors, std::span<const Index> hosts) {
    Layout layout(predecessors.size(), earlier.dimensions());
    const auto radius = float(earlier.radius());
    const Vector3 middle = earlier.centroid();
    Random random(0);
    for (Index i = 0; i < layout.size(); ++i) {
        const auto angle = hosts[i] == noPoint ? float(2 * std::numbers::pi * random.uniform()) : 0;
        for (int d = 0; d < layout.dimensions(); ++d) {
            float& place = layout.axis(d)[i];
            if (hosts[i] != noPoint)
                place = earlier.axis(d)[hosts[i]];
            else if (d < 2)
                place = middle[d] + 2 * radius * (d == 0 ? std::cos(angle) : std::sin(angle));
            if (predecessors[i] == noPoint)
                place += 0.005F * radius * random.normal();
        }
    }
    return layout;
}

RunState carriedRun(RunState run, Layout positions, const DataShape& shape) {
    run.optimizerState = OptimizerState::atRest(std::move(positions));
    if (run.settings.epochs && *run.settings.epochs <= run.epoch)
        run.settings.epochs = run.stepped.epochs = std::nullopt;
    Phase phase = phaseFrom(run.epoch, resolve(run.settings, shape).update);
    phase.exaggeratedUntil = std::min(phase.exaggeratedUntil, run.phase.exaggeratedUntil);
    phase.followsDial = run.epoch >= run.phase.end || run.phase.followsDial;
    run.phase = phase;
    run.verdict = {};
    run.tie.reset();
    run.moved.reset();
    return run;
}

Carried carryOver(RunState state, const Stages& earlier, Stages later, std::span<const Index> predecessors,
                  const Progress& progress) {
    earlier.requireOneMap("A change of data");
    const Plan plan = resolve(state.settings, later.shape());
    later.update(plan, Stage::Affinities, progress);
    NeighborChanges changes = changesBetween(earlier, later, plan, predecessors, progress);
    std::vector<Index> hosts = hostsOf(predecessors, *later.affinities());
    const std::shared_ptr<const Layout> before = state.optimizerState.positions();

    if (before->size() == predecessors.size() && std::ranges::count(predecessors, noPoint) == 0 &&
        changes.lost.targets.empty() && changes.gained.targets.empty()) {
        state.optimizerState = OptimizerState(state.optimizerState.motion().select(predecessors));
        if (const std::shared_ptr<const Tie> former = state.tie) {
            const auto tie = std::make_shared<Tie>(Tie{former->places.select(predecessors), {}, former->settings});
            for (const Index i : predecessors)
                tie->holds.push_back(former->holds[i]);
            state.tie = tie;
        }
    } else {
        Tie tie{carriedLayout(*before, predecessors, hosts), holdsOf(state, predecessors, changes.moved),
                state.stepped};
        state = carriedRun(std::move(state), tie.places, later.shape());
        const double loosened = 1 - std::accumulate(tie.holds.begin(), tie.holds.end(), 0.0) / double(hosts.size());
        const int exaggerated = phaseFrom(state.epoch, plan.update).exaggeratedUntil - state.epoch;
        state.phase.exaggeratedUntil =
            std::max(state.phase.exaggeratedUntil,
                     state.epoch + int(loosened * loosened * tuning::regroupingOverStart * exaggerated));
        state.tie = std::make_shared<Tie>(std::move(tie));
    }
    state.moved = std::make_shared<std::vector<float>>(changes.moved);
    return {Run::resumed(std::move(later), std::move(state), progress), std::move(changes), std::move(hosts)};
}

} // namespace driftmap
