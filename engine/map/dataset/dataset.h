// A table with its roles, the rows of it that are mapped, and how those are to be prepared.
#pragma once

#include "driftmap/settings.h"
#include "engine/embedding/plan/plan.h"
#include "engine/embedding/run/stages.h"
#include "engine/map/dataset/column_values.h"
#include "engine/map/dataset/options.h"

namespace driftmap {

/// Immutable once loaded, and shared between threads. A row is a line of the input, and a point is a row that is
/// embedded.
struct Dataset {
    std::string path; ///< or any name for a table that is in no file
    ImportOptions options;
    std::shared_ptr<const Table> table; ///< with all rows. Data sets of other rows share it
    std::vector<Index> rows;            ///< each point's row
    /// What a run prepares and maps. Null for a saved map whose data has not been read again.
    std::shared_ptr<const Source> source;
    std::shared_ptr<const Graph> edges; ///< among the points, if they are a network's nodes
    std::shared_ptr<const Times> times; ///< if there is a map for each
    Notes notes;                        ///< on the reading and the choice of rows
    ImportOptions decided;              ///< the options, with every guess made outright, once there is a map
    std::optional<std::size_t> idColumn;
    std::optional<std::size_t> labelColumn;
    std::vector<std::string> carried;        ///< the columns that are not in its file, but were in that of earlier data
    std::vector<std::string> ambiguousDates; ///< the columns whose dates need `options.dates`
    std::string checksum;                    ///< of the files, if it was asked for
    std::size_t rowsBefore = 0;              ///< in the file, if the table is only a piece of it
    double secondsToLoad = 0;
    /// The table is a saved map's, and lacks ignored columns or the cells of rows that are no points.
    bool abridged = false;
    /// Of each row's features, as a saved map has them in their place: see row_keys.h. Null if it has none.
    std::shared_ptr<const std::vector<std::uint64_t>> savedHashes;
    /// Reads the table's `otherGenes`, with a row for each row. Throws InputError if the file has changed.
    std::function<Table(const Progress&)> readGenes;
    ModelFinder findModel;

    DataKind kind() const { return table->kind(); }
    std::size_t points() const { return rows.size(); }
    DataShape shape() const;
    const Graph* graph() const { return edges.get(); }
    TableRows mappedRows() const { return {*table, rows, options.dates, source && source->preprocessing.counts}; }
    /// What to ask the user about the dates, if anything.
    std::optional<Message> openQuestion() const;
    /// For each of these rows that is mapped, its point.
    std::vector<Index> pointsOfRows(std::span<const Index> some) const;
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
    /// What the points are, how many features they have, and what was left out, on one line.
    std::string describeReading(const PreparedData& prepared) const;
    /// What `decided` is, given how the data was prepared under `options`.
    ImportOptions decidedOptions(const PreparedData& prepared) const;
};

/// Settles the columns' roles, and no more.
Dataset describeTable(Table table, const std::string& path, const ImportOptions& options);
/// Gives the data its points and its source, by its options. Throws InputError if there is nothing to map.
void choosePoints(Dataset& data, const Progress& progress = {});
/// Both of the above.
Dataset makeDataset(Table table, const std::string& path, const ImportOptions& options, const Progress& progress = {});
/// Some of the points, ascending. Nothing is read.
Dataset subsetOf(const Dataset& data, std::span<const Index> points, const Progress& progress = {});
/// Prepares the source for a run. Throws InputError if there is nothing to map.
Stages stagesOf(const Dataset& data, std::shared_ptr<const Guidance> guidance = {}, const Progress& progress = {});

} // namespace driftmap
