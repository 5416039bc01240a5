// Brings the features into one unit.
#pragma once

#include "engine/embedding/prepare/prepared_data.h"

namespace driftmap {

/// Takes the steps that `preprocessing.scale` stands for. The last is always a Recode, since new rows come with
/// codings of their own.
void scaleFeatures(PreparedData& data, const Preprocessing& preprocessing, const Naming& naming,
                   const Progress& progress = {});

} // namespace driftmap
