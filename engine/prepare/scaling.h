// Brings the features into one unit.
#pragma once

#include "driftmap/data.h"
#include "engine/prepare/numeric_data.h"

namespace driftmap {

/// Rewrites the stored values and their codings together, so that each still decodes to what the input said, or with
/// log1p or arcsinh to that function of it.
void scaleFeatures(NumericData& data, const Preprocessing& preprocessing, const Naming& naming,
                   const Progress& progress = {});

/// Stores the same values under other codings.
void recode(NumericData& data, const std::vector<Coding>& codings, const Progress& progress);
void takeArcsinh(NumericData& data, double cofactor, const Progress& progress);
/// log1p. Throws InputError for a value that has none.
void takeLogarithms(NumericData& data, const Naming& naming, const Progress& progress);

} // namespace driftmap
