#include "driftmap/embedding.h"

#include "engine/embedding/api/arrays.h"
#include "engine/embedding/place/placement.h"
#include "engine/embedding/quality/loss.h"
#include "engine/embedding/run/run.h"

namespace driftmap {

namespace {

int checkedThreads(int threads) {
    if (threads < 0 || threads > mostThreads)
        throw UsageError("The number of threads must be from 0 to " + std::to_string(mostThreads) + '.');
    return threads;
}

Placer placerOf(const Run& run, Monitor* monitor) {
    return Placer(run, Progress(monitor).stage("Placing"));
}

} // namespace

Embedding::Embedding(const Data& data, const Settings& settings, int threads, Monitor* monitor) {
    const ThreadScope scope(checkedThreads(threads));
    run_ = std::make_shared<Run>(Stages(data.data_, data.guidance_), settings, Progress(monitor));
}

Embedding Embedding::restored(const Data& data, const Settings& settings, std::span<const float> coordinates,
                              int threads, Monitor* monitor) {
    const ThreadScope scope(checkedThreads(threads));
    Stages stages(data.data_, data.guidance_);
    RunState state = RunState::first(settings, stages.shape());
    state.optimizerState = OptimizerState::atRest(checkedLayout(coordinates, data.points(), settings.dimensions));
    state.epoch = state.phase.end;
    return Embedding(std::make_shared<Run>(Run::resumed(std::move(stages), std::move(state), Progress(monitor))));
}

void Embedding::step(Monitor* monitor) {
    auto next = std::make_shared<Run>(*run_);
    next->step(Progress(monitor));
    run_ = std::move(next);
}

void Embedding::finish(Monitor* monitor) {
    const Progress progress = Progress(monitor).stage("Optimizing");
    const auto next = std::make_shared<Run>(*run_);
    run_ = next; // so that the epochs before a cancellation are kept
    while (!next->finished()) {
        progress.report(double(next->epoch()) / next->lastEpoch());
        next->step(progress);
    }
}

void Embedding::change(const Settings& settings, Monitor* monitor) {
    auto next = std::make_shared<Run>(*run_);
    next->change(settings, Progress(monitor));
    run_ = std::move(next);
}

int Embedding::epoch() const {
    return run_->epoch();
}

int Embedding::lastEpoch() const {
    return run_->lastEpoch();
}

Settings Embedding::settings() const {
    return run_->settings();
}

int Embedding::threads() const {
    return run_->threads();
}

std::vector<float> Embedding::coordinates() const {
    return run_->layout().rows();
}

std::vector<Edge> Embedding::graph() const {
    const Graph& affinities = *run_->stages().affinities();
    std::vector<Edge> edges;
    edges.reserve(affinities.targets.size());
    for (Index i = 0; i < affinities.size(); ++i)
        for (std::size_t e = affinities.offsets[i]; e < affinities.offsets[i + 1]; ++e)
            edges.push_back({i, affinities.targets[e], affinities.weights[e]});
    return edges;
}

double Embedding::loss(Monitor* monitor) const {
    const ThreadScope scope(threads());
    ForceModel model = run_->model();
    if (model.objective.anchor == 0)
        model.penalties.anchor =
            nullptr; // the automatic anchor is no part of the divergence that callers compare with others'
    return lossOf(model, run_->layout(), Progress(monitor));
}

std::vector<float> Embedding::place(std::span<const float> values, std::size_t columns, Monitor* monitor) const {
    return placerOf(*run_, monitor).place(denseRows(values, columns, true), {}, Progress(monitor)).layout.rows();
}

std::vector<float> Embedding::place(std::span<const std::size_t> offsets, std::span<const std::uint32_t> indices,
                                    std::span<const float> values, std::size_t columns, Monitor* monitor) const {
    return placerOf(*run_, monitor)
        .place(sparseRows(offsets, indices, values, columns), {}, Progress(monitor))
        .layout.rows();
}

std::vector<float> Embedding::placeByNeighbors(std::span<const std::uint32_t> indices, std::span<const float> distances,
                                               std::size_t k, Monitor* monitor) const {
    return placerOf(*run_, monitor)
        .placeByNeighbors(checkedLists(indices, distances, k, run_->data().points()),
                          Progress(monitor).stage("Placing"))
        .layout.rows();
}

Notes Embedding::notes() const {
    return run_->notes();
}

} // namespace driftmap
