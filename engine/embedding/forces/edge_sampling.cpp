#include "engine/embedding/forces/edge_sampling.h"

namespace driftmap {

void listActiveEdges(const ForceModel& model, const Epoch& epoch, std::size_t begin, std::size_t end, Graph& active) {
    const Graph& edges = *model.edges;
    const std::size_t first = edges.offsets[begin];
    const std::size_t most = edges.offsets[end] - first;
    active.offsets.resize(end - begin + 1);
    active.targets.resize(most);
    active.weights.resize(most);
    // Each edge has a clock of 24 bits that advances by its frequency, and it acts when the clock wraps.
    thread_local std::vector<Index> acts;
    acts.resize(most);
    for (std::size_t e = 0; e < most; ++e) {
        const float frequency = model.frequency(edges.weights[first + e]);
        const auto tick = Index(std::int32_t(frequency * 0x1p24F));
        acts[e] = (tick * Index(epoch.number + 1) & 0xFFFFFF) < tick ? 1 : 0;
        active.weights[e] = edges.weights[first + e] / frequency;
    }
    std::size_t count = 0;
    for (std::size_t i = begin; i < end; ++i) {
        for (std::size_t e = edges.offsets[i] - first; e < edges.offsets[i + 1] - first; ++e) {
            active.targets[count] = edges.targets[first + e];
            active.weights[count] = active.weights[e];
            count += acts[e];
        }
        active.offsets[i - begin + 1] = count;
    }
    active.targets.resize(count);
    active.weights.resize(count);
}

void listSamples(const ForceModel& model, const Epoch& epoch, std::size_t begin, const Graph& active, Graph& samples) {
    const std::size_t each = model.estimator.samplesPerEdge;
    const std::size_t n = model.edges->size();
    samples.offsets.resize(active.offsets.size());
    std::ranges::transform(active.offsets, samples.offsets.begin(),
                           [each](std::size_t offset) { return offset * each; });
    samples.targets.resize(samples.offsets.back());
    samples.weights.assign(samples.offsets.back(),
                           float(double(n) * double(n - 1) / (model.activeEdges * double(each))));
    // A stretch of the shuffled order is as good as fresh draws, and several times cheaper.
    Random random(epoch.seed, begin);
    // With masses, a point is repelled by its own mass, and not also by how many active edges it has.
    const auto evenOut = [&](std::size_t list) {
        return model.masses[begin + list] * float(model.activeEdges / double(n)) / float(active.edgeCount(list));
    };
    for (std::size_t list = 0; list < samples.size(); ++list) {
        std::size_t slot = random.below(n);
        for (std::size_t e = samples.offsets[list]; e < samples.offsets[list + 1]; ++slot) {
            slot = slot == n ? 0 : slot;
            samples.targets[e] = model.shuffled[slot];
            e += samples.targets[e] != begin + list ? 1 : 0;
        }
        for (std::size_t e = samples.offsets[list]; e < samples.offsets[list + 1] && !model.masses.empty(); ++e)
            samples.weights[e] *= model.masses[samples.targets[e]] * evenOut(list);
    }
}

} // namespace driftmap
