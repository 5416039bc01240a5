// Which edges act in an epoch, and which negative samples go with them.
#pragma once

#include "engine/embedding/forces/model.h"

namespace driftmap {

struct Epoch {
    int number = 0;
    std::uint64_t seed = 0; ///< its own

    static Epoch of(unsigned runSeed, int number) { return {number, hashed(runSeed, std::uint64_t(number))}; }
};

/// The edges of points [begin, end) that act, each with the weight that it acts with. An edge's turns are evenly
/// spaced, as in UMAP.
void listActiveEdges(const ForceModel& model, const Epoch& epoch, std::size_t begin, std::size_t end, Graph& active);

/// Negative samples for each of the active edges, which start at point `begin`. Over all points, their weights add
/// up to the number of pairs, on average.
void listSamples(const ForceModel& model, const Epoch& epoch, std::size_t begin, const Graph& active, Graph& samples);

} // namespace driftmap
