// Finds the table among the rows of a text or a sheet: its width, its header, and where its data begins and ends.
#pragma once

#include "engine/formats/text/record_sample.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// The rows of a file that are not blank, whatever they are stored as.
class RawRows {
public:
    virtual ~RawRows() = default;

    virtual std::size_t size() const = 0;
    virtual CellRow cells(std::size_t row) const = 0;
    virtual Place placeOf(std::size_t row) const = 0;
    /// Whether two rows are the same. This and the next are asked of every row, and must be quick.
    virtual bool areEqual(std::size_t one, std::size_t other) const = 0;
    /// The row's cells after the sign of a comment, if it starts with one.
    virtual std::optional<CellRow> commentedCells(std::size_t /*row*/) const { return std::nullopt; }

    char separator = 0; ///< of a text
};

struct Outline {
    std::size_t width = 0;          ///< without the empty cells that trailing separators leave
    std::vector<std::string> names; ///< empty if there is no header
    std::vector<bool> numeric;      ///< for each column, by its first rows
    std::vector<Index> dataRows;
    std::size_t skipped = 0; ///< titles, comments and footers

    /// A single column of words is a text on each line, in which a comma is a comma.
    bool holdsLines() const { return width == 1 && !numeric[0]; }

    /// The columns, with names for those that have none. Notes what was skipped or renamed.
    std::vector<Column> columns(Notes& notes) const;

    /// Follows the options' plan, in which it decides what is still open. `sample` has the first rows that are no
    /// comments. Throws InputError.
    Outline(const RawRows& rows, const std::vector<CellRow>& sample, const ReadOptions& options, Notes& notes);
};

} // namespace driftmap
