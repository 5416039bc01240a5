// Principal components by subspace iteration on a sample of rows.
#pragma once

#include "engine/base/core/matrix.h"
#include "engine/base/core/progress.h"

namespace driftmap {

/// Of data that must be reduced, unless another number is asked for.
constexpr std::size_t usualComponents = 50;

/// Each column's median over at most a few hundred of the given rows.
std::vector<float> medianRow(const Matrix& rows, std::span<const Index> chosen);

/// Orthonormal axes through a center, so no distance grows.
struct Pca {
    std::vector<float> center;
    Matrix axes; ///< one to a row

    /// The rows' coordinates.
    Matrix apply(const Matrix& rows, const Progress& progress = {}) const;
};

/// The leading `width` principal axes, or as many as there are. More `iterations` make the trailing ones truer.
Pca fitPca(const Matrix& rows, std::size_t width, int iterations, const Progress& progress = {});

/// The first three, well enough for a first picture, and quickly however wide the rows are.
Pca fitRoughPca(const Matrix& rows, const Progress& progress = {});

/// rows × columnsᵀ, after taking `center` (if there is one) from each row.
Matrix multiply(const Matrix& rows, const Matrix& columns, const float* center = nullptr,
                const Progress& progress = {});

/// An orthonormal basis of the rows' span, with as many rows.
Matrix orthonormalRows(const Matrix& rows);

/// `axes` turned within their span so that `scores`, the data's coordinates on them, become uncorrelated and narrow
/// from first to last. Keeps the first `width`.
Matrix principalAxes(const Matrix& axes, const Matrix& scores, std::size_t width);

} // namespace driftmap
