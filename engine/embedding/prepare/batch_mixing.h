// How far rows keep to their own batch or class.
#pragma once

#include "engine/embedding/table/source.h"

#include <functional>

namespace driftmap {

/// A column's values as numbered categories, without regard to case.
struct PointCategories {
    std::vector<std::string> names; ///< in the order of their first points
    std::vector<std::size_t> counts;
    std::vector<Index> of;

    explicit PointCategories(const std::vector<std::string>& cells);
    PointCategories(const Source& source, std::size_t column);

    /// Whether they have several rows each, as batches and classes do.
    bool repeat() const { return names.size() > 1 && 5 * names.size() <= of.size(); }
    /// The chance that two points differ.
    double diversity() const;
};

/// A feature's values as categories are compared. A gap is blank.
std::vector<std::string> featureAsCategories(const NumericData& data, std::span<const Index> rows, std::size_t feature);

using PointPairs = std::vector<std::pair<Index, Index>>;

/// Some of the rows, each with its 30 nearest among a sample. The samples depend only on the number of rows.
PointPairs sampleNeighborPairs(const Matrix& rows, const Progress& progress = {});

double shareThatDiffer(const PointCategories& categories, const PointPairs& pairs);

/// Goodman and Kruskal's λ: the share of wrong guesses of one that knowing the other saves. The higher way round
/// counts.
double confounding(const PointCategories& first, const PointCategories& second);

/// Offers to remove the likely batch that neighbors keep to most, if they do keep to one that is not `removed`.
std::optional<Message> offerBatch(const Source& source, const PointPairs& neighbors,
                                  const std::vector<std::string>& removed);

} // namespace driftmap
