#include "engine/map/trust/other_seeds.h"

#include "engine/embedding/plan/tuning.h"
#include "engine/embedding/quality/evaluator.h"

namespace driftmap {

std::vector<double> cohesionsIn(const Layout& layout, const Grouping& grouping, const Progress& progress) {
    const std::vector<Index>& groupOf = grouping.groupOf;
    // In a large map the nearest few would lie in the same speck.
    const std::size_t k = std::min(layout.size() - 1, std::clamp<std::size_t>(layout.size() / 100, 15, 40));
    const NeighborLists near = nearestInMap(layout, allIndices(layout.size()), k, progress);
    const Graph chains = collectLists(layout.size(), [&](const auto& add) {
        for (Index i = 0; i < layout.size(); ++i) {
            for (const Index j : near.of(i)) {
                if (groupOf[i] == groupOf[j]) {
                    add(i, j, 1);
                    add(j, i, 1);
                }
            }
        }
    });
    const std::vector<std::size_t> sizes = grouping.sizes();
    std::vector<double> cohesions(sizes.size());
    for (const std::vector<Index>& piece : chains.components(progress.quiet()))
        if (const Index group = groupOf[piece[0]]; group != Grouping::none)
            cohesions[group] = std::max(cohesions[group], double(piece.size()) / double(sizes[group]));
    return cohesions;
}

OtherSeeds runOtherSeeds(const Run& run, const Grouping& grouping, const Progress& progress) {
    progress.stage("Running other seeds");
    OtherSeeds seeds{{}, cohesionsIn(run.layout(), grouping, progress.quiet())};
    Settings settings = run.settings();
    for (std::size_t turn = 0; turn < tuning::otherSeeds; ++turn) {
        ++settings.seed;
        Run other(run.stages(), settings, progress.quiet());
        while (!other.finished()) {
            progress.report((double(turn) + double(other.epoch()) / other.lastEpoch()) / tuning::otherSeeds);
            other.step(progress.quiet());
        }
        seeds.layouts.push_back(std::make_shared<Layout>(laidOver(other.layout(), run.layout())));
        std::ranges::transform(seeds.cohesions, cohesionsIn(other.layout(), grouping, progress.quiet()),
                               seeds.cohesions.begin(), std::ranges::min);
    }
    return seeds;
}

} // namespace driftmap
