// A map in the making: a run that can be stepped, changed and copied. This header includes all the others.
#pragma once

#include "driftmap/data.h"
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
    /// Of the data and of the run so far.
    Notes notes() const;

private:
    std::shared_ptr<const Run> run_;
};

} // namespace driftmap
