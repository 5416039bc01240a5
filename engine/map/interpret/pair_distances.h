// Distances that are given one pair to a line.
#pragma once

#include "driftmap/data.h"
#include "engine/map/interpret/edges.h"

#include <unordered_map>

namespace driftmap {

/// Such as "distance" or "bray_curtis_dissimilarity".
bool isDistanceName(std::string_view name);

/// The two columns that name the pairs, in a narrow table with a column that is named like distances.
std::optional<EdgeEnds> guessPairEnds(const EdgeSample& sample);

/// The column of distances, if the list has one in place of weights. Throws InputError if one is asked for in vain.
std::optional<std::size_t> decidedDistanceColumn(const EdgeSample& sample, const EdgeEnds& ends,
                                                 const ReadOptions& options);

class PairDistances {
public:
    /// NaN or infinity names the points, but gives no distance.
    void add(const std::string& from, const std::string& to, double distance);
    /// A square matrix, in which a pair that is not listed has the length of the shortest path. If that would take
    /// too long, a graph whose weights fall with the distance. `column` is the distances' name. Throws InputError.
    Table finish(const std::string& format, const std::string& column, const Progress& progress);

private:
    Index point(const std::string& name);
    /// Leaves each pair once, with its mean. Returns whether any was listed with different distances.
    bool mergeRepeats();
    Graph neighborLists() const;
    Table matrix(const Progress& progress) const;
    Table network(const std::string& format) const;

    std::unordered_map<std::string, Index> numbers_;
    std::vector<std::string> names_;
    std::vector<Edge> pairs_; // whose weights are the distances
};

} // namespace driftmap
