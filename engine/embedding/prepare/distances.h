// Square matrices of the distances between rows.
#pragma once

#include "engine/embedding/table/numeric_data.h"

namespace driftmap {

/// Marks the features as distances. Throws InputError, with the place, if they cannot be.
void takeAsDistances(NumericData& data, const Naming& naming);

/// A cell that holds `what`, such as a "distance". Throws InputError if it is negative or missing.
double requireSize(const NumericData& data, std::size_t i, std::size_t j, const Naming& naming, const char* what);

} // namespace driftmap
