// k-means on the directions of rows.
#pragma once

#include "engine/base/core/matrix.h"
#include "engine/base/core/progress.h"

namespace driftmap {

/// A row of zeros stays so.
Matrix atUnitLength(Matrix rows);

/// The centers, at length 1, from a sample of the rows. They start as in k-means++.
Matrix sphericalKMeans(const Matrix& rows, std::size_t clusters, const Progress& progress = {});

} // namespace driftmap
