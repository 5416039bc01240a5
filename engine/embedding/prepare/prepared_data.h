// A source's points, ready for distances to be measured between them.
#pragma once

#include "engine/embedding/prepare/preparation.h"
#include "engine/embedding/prepare/treatment.h"
#include "engine/embedding/table/source.h"

namespace driftmap {

/// Sparse rows as distances are measured in them: weighted, with ascending columns, and without zeros or repeats.
struct MeasuredRows {
    SparseRows rows;
    std::size_t columns = 0;
    bool words = false; ///< they stand for texts
};

/// Where one of the table's columns lies in a matrix of combined columns.
struct ColumnBlock {
    Index column = 0;
    std::size_t first = 0;
    std::size_t width = 1;
    std::optional<Index> feature{}; ///< its number, unless it is encoded
    double step = 0;                ///< between its categories, if it is encoded
};

/// Columns that decide more of the map than its reader would think.
struct Caution {
    std::string clause;                 ///< such as "Moisture holds 97% of the distances"
    std::vector<std::string> columns{}; ///< whose removal is the remedy, if any
};

/// Its features are finite, in one common unit, and have a row for each point. They are borrowed from the source's
/// table until a step has to change them.
struct PreparedData : NumericData {
    Source source{};
    Preparation preparation{};
    bool standardized = false; ///< the stored values are the ones that count, and the codings only lead back
    bool robust = false;       ///< it went the way of Scale::Robust
    bool reshaped = false;     ///< and that has changed some value
    std::optional<Matrix>
        reduced{}; ///< in place of the features: combined columns, principal components or a graph's pivot distances
    std::optional<MeasuredRows> measuredRows{}; ///< if there are any, `reduced` gives only the broad shape
    std::size_t imageSide = 0;                  ///< if the features are square pictures

    std::vector<double> weights{};       ///< as columnWeights gives them; none unless it is a table of features
    std::vector<double> shares{};        ///< for each of those, its part of the squared distance in a typical pair
    std::vector<Treatment> treatments{}; ///< likewise
    std::vector<Caution> cautions{};
    std::vector<ColumnBlock> blocks{}; ///< of the dense matrix, before any projection
    std::map<std::string, std::shared_ptr<const EncodedColumn>>
        encoded{}; ///< also those that have been taken out again
    std::shared_ptr<const TrainedModel> model{};
    std::string modelSetting{}; ///< by which that was found
    std::optional<Batches> batches{};
    Notes batchNotes{}; ///< among the notes, those on the removal of batches

    /// The weight of each of the matrix's features.
    std::vector<double> featureWeights() const;
    /// For each of the matrix's features, its number among the columns that have `weights`.
    std::vector<Index> featureColumns() const;
    std::string columnName(std::size_t column) const;
    /// How many columns have a weight.
    std::size_t featureCount() const;
    /// The first column with a weight that has gone through the model, or null.
    const EncodedColumn* modeledColumn() const;
    /// What distances are measured in, unless there are `measuredRows`.
    const Matrix& matrix() const { return reduced ? *reduced : features; }

    /// Applies a step that has been fitted to the data as it is now, and keeps it.
    template <typename Step>
    void take(Step step, const Naming& naming, const Progress& progress = {}) {
        step.apply({*this, naming, progress});
        preparation.steps.emplace_back(std::move(step));
    }
};

} // namespace driftmap
