// What was fitted to the features, as a value that applies to other rows.
#pragma once

#include "engine/prepare/coding.h"
#include "engine/prepare/pca.h"
#include "engine/prepare/sparse_pca.h"

#include <optional>

namespace driftmap {

struct NumericData;
struct Naming;

struct Preparation {
    std::vector<double> medians; ///< what fills a gap, in the input's units; none if the rows were sparse
    float countTotal = 0;        ///< what a row of raw counts is scaled to, or 0
    bool refusesMissing = false;
    bool logarithms = false;
    double cofactor = 0;         ///< of arcsinh, or 0
    std::vector<Coding> codings; ///< of the scaled values, one for each feature
    std::optional<Pca> pca;
    std::optional<SparsePca> sparsePca; ///< with the choice of genes

    /// Other rows with the same features, dense or sparse, as `NumericData::matrix()` has the data's own. Throws
    /// InputError if they do not fit.
    Matrix apply(NumericData rows, const Naming& naming, const Progress& progress = {}) const;
};

} // namespace driftmap
