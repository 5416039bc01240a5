// A table with its roles, the rows of it that are mapped, and those made ready for a run.
#pragma once

#include "driftmap/settings.h"
#include "engine/embedding/plan/plan.h"
#include "engine/embedding/run/stages.h"
#include "engine/map/cells/classes.h"
#include "engine/map/dataset/options.h"

namespace driftmap {

/// Immutable once loaded, and shared between threads. A row is a line of the input, and a point is a row that is
/// embedded.
struct Dataset {
    std::string path; ///< or any name for a table that is in no file
    ImportOptions options;
    std::shared_ptr<const Table> table; ///< with all rows. Data sets of other rows share it
    std::vector<Index> rows;            ///< each point's row
    /// As a run starts with it. Null for a saved map whose data has not been read again.
    std::shared_ptr<const PreparedData> prepared;
    Notes notes; ///< on the reading and the preparation
    std::optional<std::size_t> idColumn;
    std::optional<std::size_t> labelColumn;
    std::string checksum;       ///< of the files, if it was asked for
    std::size_t rowsBefore = 0; ///< in the file, if the table is only a piece of it
    double secondsToLoad = 0;
    /// The table is a saved map's, and lacks ignored columns or the cells of rows that are no points.
    bool abridged = false;
    /// Which release's record of its reading a saved map has, until its data is read again. See document/migration.h.
    int recordVersion = 4;

    DataKind kind() const { return table->kind(); }
    std::size_t points() const { return rows.size(); }
    DataShape shape() const;
    /// The edges among the points, or null.
    const Graph* graph() const { return prepared && prepared->graph ? &*prepared->graph : nullptr; }
    /// The label of each point, or nothing.
    Classes classes() const;
    /// The input's id for a row, or else its number from 1.
    std::string id(std::size_t row) const;
    /// Whether the ids are themselves what is mapped, as the names in a network or a matrix of distances are, and the
    /// words of word vectors.
    bool mapsIds() const;
    /// A column that is not a feature, with one cell for each point.
    std::vector<std::string> cellsOf(std::size_t column) const;
    /// The wordiest column of free text, as opposed to classes, whose number passes the test, or null.
    const Column* wordiestText(const std::function<bool(std::size_t)>& test) const;
    /// The same among those that are not ignored.
    const Column* textColumn() const;
    /// "60,000 × 784".
    std::string describeSize() const;
    /// What the points are, how many features they have, and what was left out, on one line. A run may have prepared
    /// them anew.
    std::string describeReading(const PreparedData* ofRun = nullptr) const;
    /// The options, with every choice that was guessed made outright.
    ImportOptions decidedOptions() const;
};

inline Stages stagesOf(const Dataset& data, std::shared_ptr<const Guidance> guidance = std::make_shared<Guidance>()) {
    return Stages(data.prepared, std::move(guidance));
}

/// Settles the columns' roles, and no more.
Dataset describeTable(Table table, const std::string& path, const ImportOptions& options);

/// Chooses the points, fills gaps, scales and reduces. Throws InputError if there is nothing to embed.
void prepareFeatures(Dataset& data, const Progress& progress = {});

/// Both of the above.
Dataset makeDataset(Table table, const std::string& path, const ImportOptions& options, const Progress& progress = {});

/// Some of the points, ascending, prepared anew among themselves. Nothing is read.
Dataset subsetOf(const Dataset& data, std::span<const Index> points, const Progress& progress = {});

Dataset loadDataset(const std::string& path, const ImportOptions& options, const Progress& progress = {});

/// The same, with the checksum by which a saved map, or a second reading, knows the file.
Dataset loadCheckedDataset(const std::string& path, const ImportOptions& options, const Progress& progress = {});

/// Throws InputError if the data's file cannot be read again, or does not have the checksum that was taken of it.
void requireUnchangedFile(const Dataset& data, const Progress& progress = {});

} // namespace driftmap
