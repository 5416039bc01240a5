// Brings the features into one unit.
#pragma once

#include "engine/embedding/prepare/prepared_data.h"

namespace driftmap {

/// What the features that have a weight say about their units.
struct Units {
    std::optional<Message> whyDifferent; ///< if they evidently are
    bool areComponents = false;
    std::vector<Coding> common; ///< that keep the features' proportions
};
Units unitsOf(const PreparedData& data, const Naming& naming, const Progress& progress = {});

/// Takes the steps that `preprocessing.scale` stands for, which must not be Robust. Auto standardizes if the units
/// differ. The last is always a Recode, since new rows come with
/// codings of their own.
void scaleFeatures(PreparedData& data, const Preprocessing& preprocessing, const Naming& naming,
                   const Progress& progress = {});

} // namespace driftmap
