// The steps of preparation. Each is fitted to the data once, and then applies to it and to any new rows alike.
#pragma once

#include "engine/embedding/prepare/column_shape.h"
#include "engine/embedding/prepare/encoded_column.h"
#include "engine/embedding/prepare/harmony.h"
#include "engine/embedding/prepare/pca.h"
#include "engine/embedding/prepare/sparse_pca.h"
#include "engine/embedding/table/numeric_data.h"

#include <unordered_map>
#include <variant>

namespace driftmap {

struct PreparedData;

/// Rows on their way through the steps.
struct StepInput {
    PreparedData& data;
    const Naming& naming;
    Progress progress;
};

/// Throws InputError for the first cell that is missing or infinite.
struct RefuseGaps {
    void apply(const StepInput& rows) const;
};

/// Fills in the zeros of sparse rows.
struct Densify {
    void apply(const StepInput& rows) const;
};

struct FillGaps {
    std::vector<double> medians; ///< in the input's units

    void apply(const StepInput& rows) const;
};

/// Turns the values that stand for gaps into gaps.
struct MarkGaps {
    std::vector<std::vector<double>> codes; ///< for each feature

    void apply(const StepInput& rows) const;
};

/// Fills each gap from the nearest donor that has the value. Medians would gather all such rows on one plane.
struct FillFromDonors {
    std::size_t count = 0;
    std::vector<float> values; ///< as stored, for one feature after the other. A donor's own gap has the median
    std::vector<char> lacking; ///< likewise
    std::vector<float> medians;
    std::vector<char> counts; ///< whether a feature has a say in which donor is nearest

    void apply(const StepInput& rows) const;
};

/// Puts each column through its shape, and stores the result times its width.
struct Reshape {
    std::vector<ColumnShape> shapes;
    std::vector<double> widths;
    std::vector<Coding> codings; ///< that lead back, as far as the shapes are linear
    bool standardizes = false;
    std::vector<Coding> given; ///< of the map's own rows, like which new ones are rounded

    void apply(const StepInput& rows) const;
};

/// Shortens the steps beside values that many rows share.
struct NarrowSteps {
    std::vector<std::pair<Index, std::vector<std::pair<double, double>>>> lines; ///< features, each with its polyline

    void apply(const StepInput& rows) const;
};

/// Lists the entries that are not zero. Throws InputError for one that is not finite.
struct Sparsify {
    bool counts = false; ///< so a negative entry is an error too

    void apply(const StepInput& rows) const;
};

/// Multiplies each sparse row so that its sum is `total`.
struct ScaleToTotal {
    float total = 0;

    void apply(const StepInput& rows) const;
};

/// x → ln(1 + x). Throws InputError for a value that has no logarithm.
struct TakeLog1p {
    void apply(const StepInput& rows) const;
};

/// x → arcsinh(x / cofactor).
struct TakeArcsinh {
    double cofactor = 1;

    void apply(const StepInput& rows) const;
};

/// Stores the same values under other codings. Distances are measured in what is stored, so this is how columns are
/// brought into one unit.
struct Recode {
    std::vector<Coding> codings;
    bool standardizes = false;

    void apply(const StepInput& rows) const;
};

/// Puts the weighted columns of the matrix and the encoded columns side by side.
struct Combine {
    std::vector<float> factors; ///< for each column of the matrix; 0 leaves it out
    std::vector<std::pair<std::shared_ptr<const EncodedColumn>, float>> encoded; ///< each with its factor

    Matrix combined(const PreparedData& data, const Progress& progress) const;
    void apply(const StepInput& rows) const;
};

/// Onto principal components.
struct Project {
    Pca pca;

    void apply(const StepInput& rows) const;
};

struct ProjectSparse {
    SparsePca pca; ///< with the choice of genes

    void apply(const StepInput& rows) const;
};

/// Puts the weighted sparse columns and the words of the texts side by side, for distances to be measured in.
struct MeasureSparse {
    std::vector<float> factors; ///< for each sparse column; 0 leaves it out
    std::vector<std::pair<std::shared_ptr<const EncodedColumn>, float>> texts; ///< each with its factor

    void apply(const StepInput& rows) const;
};

/// Finds each row's batches, while the values are still the input's. One that was not fitted gets no level.
struct ReadBatches {
    struct Levels {
        std::string column;
        std::optional<Index> feature; ///< if the column is in the matrix
        std::unordered_map<std::string, Index> numbers;
    };
    std::vector<Levels> columns;
    std::size_t levels = 0;

    void apply(const StepInput& rows) const;
};

struct RemoveBatches {
    Harmony harmony;

    void apply(const StepInput& rows) const;
};

using PreparationStep = std::variant<RefuseGaps, Densify, FillGaps, MarkGaps, FillFromDonors, Reshape, NarrowSteps,
                                     Sparsify, ScaleToTotal, TakeLog1p, TakeArcsinh, Recode, Combine, Project,
                                     ProjectSparse, MeasureSparse, ReadBatches, RemoveBatches>;

} // namespace driftmap
