// Whether the data has a dip in density between two of its parts.
//
// Any two parts of a cloud look like an hourglass if only their own rows are counted. So the rows of the parts around
// them count too, as far as they lie in a tube about the line. The line is Fisher's discriminant, within the span of
// all these parts' means. In many columns, a line that is fitted to some rows finds a gap between any two sets of them.
// So each half of the rows is laid along the line that the other half has found.
#pragma once

#include "engine/map/trust/parts.h"
#include "engine/map/trust/valley.h"
#include "engine/map/trust/value_steps.h"

namespace driftmap {

struct Separation {
    Profile profile;
    Valley valley;
    /// One step of a count or a category, over the distance between the two middles. Each row has been spread over so
    /// much of the line.
    double step = 0;

    std::size_t links = 0; ///< between the two

    bool hasDip() const;
    /// Whether there is a dip that is too slight to count.
    bool hasHintOfDip() const;
    /// Whether the two parts belong together.
    bool joins(bool touching) const;
};

/// Whether the data has rows to look for dips in. A network and given distances have none.
bool hasDensity(const Stages& stages);

class SeparationTest {
public:
    /// The parts must outlive it.
    SeparationTest(const Stages& stages, const Parts& parts, const Progress& progress = {});

    Separation between(Index first, Index second) const;
    bool hasSteps() const { return steps_.any(); }
    /// Between two parts' means.
    float squaredDistance(Index first, Index second) const {
        return sumRows(RowSum::SquaredDifference, means_[0].row(first), means_[0].row(second), means_[0].columns());
    }
    /// Up to `count` other parts, by the distance between their means, the nearest first.
    std::vector<Index> nearestParts(Index part, std::size_t count) const;

private:
    std::vector<Index> partsAround(Index first, Index second) const;

    std::shared_ptr<const Space> space_;
    const Parts& parts_;
    ValueSteps steps_;
    std::array<Matrix, 2> means_; // of each part's even members, and of its odd ones
};

} // namespace driftmap
