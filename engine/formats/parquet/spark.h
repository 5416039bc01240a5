// Spark's ML vectors, which it stores as structs of a type, a size, indices and values.
#pragma once

#include "engine/map/interpret/typed_column.h"

namespace driftmap {

/// Replaces the four fields of each such struct by one column of sparse lists. Throws InputError, with the row.
void joinSparkVectors(std::vector<TypedColumn>& columns);

} // namespace driftmap
