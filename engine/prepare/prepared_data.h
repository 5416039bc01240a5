// A source's points, ready for distances to be measured between them.
#pragma once

#include "engine/prepare/preparation.h"
#include "engine/table/source.h"

namespace driftmap {

/// Its features are finite, in one common unit, and have a row for each point. They are borrowed from the source's
/// table until a step has to change them.
struct PreparedData : NumericData {
    Source source{};
    Preparation preparation{};
    bool standardized = false;       ///< the stored values are the ones that count, and the codings only lead back
    std::optional<Matrix> reduced{}; ///< principal components or a graph's pivot distances, in place of the features
    std::size_t imageSide = 0;       ///< if the features are square pictures

    /// What distances are measured in.
    const Matrix& matrix() const { return reduced ? *reduced : features; }

    /// Applies a step that has been fitted to the data as it is now, and keeps it.
    template <typename Step>
    void take(Step step, const Naming& naming, const Progress& progress = {}) {
        step.apply({*this, naming, progress});
        preparation.steps.emplace_back(std::move(step));
    }
};

} // namespace driftmap
