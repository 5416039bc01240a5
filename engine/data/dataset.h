// A file, read and made ready for a run.
#pragma once

#include "engine/data/options.h"
#include "engine/settings/settings.h"

namespace driftmap {

/// Immutable once loaded, and shared between threads. A row is a line of the input, and a point is a row that is
/// embedded.
struct Dataset {
    std::string path;
    ImportOptions options;
    Table table;                   ///< its features are finite, in one common unit, and have one row for each point
    std::vector<Index> rows;       ///< each point's row
    std::optional<Matrix> reduced; ///< principal components or a graph's pivot distances, in place of the features
    std::optional<std::size_t> idColumn;
    std::optional<std::size_t> labelColumn;
    std::size_t imageSide = 0; ///< if the features are square pictures
    std::string checksum;      ///< of the files, if it was asked for
    double secondsToLoad = 0;

    DataKind kind() const {
        return table.graph ? DataKind::Graph : table.distances ? DataKind::Distances : DataKind::Table;
    }
    std::size_t points() const { return rows.size(); }
    /// What distances are measured in.
    const Matrix& matrix() const { return reduced ? *reduced : table.features; }
    /// The input's id for a row, or else its number from 1.
    std::string id(std::size_t row) const;
    /// A column that is not a feature, with one cell for each point.
    std::vector<std::string> cellsOf(std::size_t column) const;
    /// "60,000 × 784".
    std::string describeSize() const;
};

/// Settles the columns' roles, and no more.
Dataset describeTable(Table table, const std::string& path, const ImportOptions& options);

/// Fills gaps, scales and reduces. Throws InputError if there is nothing to embed.
void prepareFeatures(Dataset& data, const Progress& progress = {});

/// Both of the above.
Dataset makeDataset(Table table, const std::string& path, const ImportOptions& options, const Progress& progress = {});

Dataset loadDataset(const std::string& path, const ImportOptions& options, const Progress& progress = {});

/// The same, with the checksum that a saved map needs.
Dataset loadCheckedDataset(const std::string& path, const ImportOptions& options, const Progress& progress = {});

/// Throws InputError if writing `output` would replace the data or its labels.
void requireNotInput(const std::string& output, const std::string& path, const ImportOptions& options);

} // namespace driftmap
