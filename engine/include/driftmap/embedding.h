// A map in the making: a run that can be stepped, changed and copied. This header includes all the others.
#pragma once

#include "driftmap/data.h"
#include "driftmap/devices.h"
#include "driftmap/settings.h"

namespace driftmap {

class Run;

/// The data, the first settings and the changes decide the coordinates to the byte, on any number of threads.
///
/// A copy costs next to nothing and goes its own way, on another thread if need be. A call that throws, a
/// cancellation included, leaves the embedding as it was after its last whole epoch.
class Embedding {
public:
    /// Finds the neighbors and the start. Zero `threads` means as many as the process may use. Throws UsageError for
    /// settings that are out of range or contradict each other.
    explicit Embedding(const Data& data, const Settings& settings = {}, int threads = 0, Monitor* monitor = nullptr);

    /// A map that was finished earlier, from its coordinates, so that new rows can be placed on it. With the same data
    /// and settings, they go where they would have gone then.
    static Embedding restored(const Data& data, const Settings& settings, std::span<const float> coordinates,
                              int threads = 0, Monitor* monitor = nullptr);

    /// One epoch, also past the end.
    void step(Monitor* monitor = nullptr);
    /// All the epochs that are left.
    void finish(Monitor* monitor = nullptr);
    /// Holds from the next epoch on. Unless `epochs` is fixed, the run is lengthened so that it can settle again.
    /// Throws UsageError for another seed or number of dimensions.
    void change(const Settings& settings, Monitor* monitor = nullptr);

    int epoch() const;
    /// Where the run will stop, unless something changes.
    int lastEpoch() const;
    bool finished() const { return epoch() >= lastEpoch(); }
    Settings settings() const;
    int threads() const;
    /// Point after point, `settings().dimensions` numbers each.
    std::vector<float> coordinates() const;
    /// The affinities, with each edge once in each direction.
    std::vector<Edge> graph() const;
    /// What the run minimizes, at the present coordinates.
    double loss(Monitor* monitor = nullptr) const;

    /// The coordinates of new rows on the map, which stays as it is. A row's place depends on no other new row. The
    /// rows are laid out as for `Data`, or hold their distances to all points if that is what the map was made from.
    /// Throws UsageError for a map of a graph or of given neighbors.
    std::vector<float> place(std::span<const float> values, std::size_t columns, Monitor* monitor = nullptr) const;
    std::vector<float> place(std::span<const std::size_t> offsets, std::span<const std::uint32_t> indices,
                             std::span<const float> values, std::size_t columns, Monitor* monitor = nullptr) const;

    /// The same for any map, from `k` neighbors of each new row among its points, nearest first.
    std::vector<float> placeByNeighbors(std::span<const std::uint32_t> indices, std::span<const float> distances,
                                        std::size_t k, Monitor* monitor = nullptr) const;

    /// Of the data and of the run so far.
    Notes notes() const;

private:
    friend struct Inner;
    explicit Embedding(std::shared_ptr<const Run> run) : run_(std::move(run)) {}

    std::shared_ptr<const Run> run_;
};

} // namespace driftmap
