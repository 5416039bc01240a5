#include "engine/run/stages.h"

#include "engine/affinity/affinities.h"
#include "engine/core/stopwatch.h"
#include "engine/init/start.h"
#include "engine/io/limits.h"

#include <fmt/core.h>

namespace driftmap {

void Timings::add(const std::string& stage, double more) {
    const auto found = std::ranges::find(seconds, stage, &std::pair<std::string, double>::first);
    if (found == seconds.end())
        seconds.emplace_back(stage, more);
    else
        found->second += more;
}

void Stages::invalidate(Stage stage) {
    if (stage == Stage::Space)
        space_.reset();
    if (stage <= Stage::Neighbors)
        neighbors_.reset();
    if (stage <= Stage::Affinities)
        affinities_.reset();
    if (stage <= Stage::Start)
        start_.reset();
}

Layout Stages::preview() const {
    return componentStart(space_->components(), settings_.dimensions, settings_.seed, data_->kind() != DataKind::Table);
}

void Stages::update(const Settings& settings, Stage last, const Progress& progress) {
    for (const Setting* setting : differences(settings_, settings))
        invalidate(setting->stage);
    settings_ = settings;
    if (neighbors_ && neighbors_->k != neighborsNeeded(settings, data_->points()))
        invalidate(Stage::Neighbors);

    const auto build = [&]<typename Part>(std::shared_ptr<const Part>& part, Stage stage, const char* key,
                                          const char* title, const auto& make) {
        if (part || stage > last)
            return;
        const Stopwatch clock;
        progress.stage(title);
        part = std::make_shared<const Part>(make());
        timings.add(key, clock.seconds());
    };
    build(space_, Stage::Space, "pca", "Finding principal components",
          [&] { return Space(data_, settings.metric, progress); });
    if (data_->table.graph)
        affinities_ = {data_, &*data_->table.graph};
    else
        build(neighbors_, Stage::Neighbors, "neighbors", "Finding neighbors", [&] { return makeNeighbors(progress); });
    build(affinities_, Stage::Affinities, "affinities", "Weighing neighbors",
          [&] { return buildAffinities(*neighbors_, settings, progress); });
    build(start_, Stage::Start, "start", "Finding a start", [&] { return makeStart(progress); });
}

NeighborLists Stages::makeNeighbors(const Progress& progress) {
    const std::size_t points = data_->points();
    const std::size_t k = neighborsNeeded(settings_, points);
    constexpr double bytesPerNeighbor = 60; // the lists, and the graph while it is built
    requireMemory(double(points) * double(k) * bytesPerNeighbor,
                  fmt::format("Keeping {} for each of {}", counted(k, "neighbor"), counted(points, "row")));
    if (k < neighborsNeeded(settings_, SIZE_MAX)) {
        const bool gaussian = settings_.affinity == Affinity::Gaussian;
        notes.push_back(fmt::format("With only {}, {} is lowered to {:.3g}.", counted(points, "row"),
                                    gaussian ? "perplexity" : "neighbors",
                                    gaussian ? perplexityWithin(settings_, k) : double(k + 1)));
    }
    return findNeighbors(*space_, k, settings_.neighborSearch, settings_.seed, progress);
}

Layout Stages::makeStart(const Progress& progress) {
    if (settings_.init == Init::Random)
        return randomStart(data_->points(), settings_.dimensions, settings_.seed);
    return settings_.init == Init::Pca ? preview()
                                       : spectralStart(*affinities_, preview(), settings_.seed, notes, progress);
}

} // namespace driftmap
