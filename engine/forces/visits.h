// Which edges act in an epoch, and which random points push along with them.
#pragma once

#include "engine/forces/model.h"

namespace driftmap {

struct Epoch {
    int number = 0;
    std::uint64_t seed = 0; ///< its own

    static Epoch of(const Settings& settings, int number) {
        return {number, hashed(settings.seed, std::uint64_t(number))};
    }
};

/// The edges of points [begin, end) that act, each with the weight that it acts with. An edge's turns are evenly
/// spaced, as in UMAP.
void listVisits(const ForceModel& model, const Epoch& epoch, std::size_t begin, std::size_t end, Graph& visits);

/// `samples` random others for each of the visits, which start at point `begin`. Over all points, their weights add
/// up to the number of pairs, on average.
void listSamples(const ForceModel& model, const Epoch& epoch, std::size_t begin, const Graph& visits, Graph& samples);

/// Whether repulsion is sampled along with the edges, and not in blocks or in full.
inline bool samplesByEdge(const ForceModel& model) {
    return model.estimator == Repulsion::Sampled && model.settings.samples;
}

} // namespace driftmap
