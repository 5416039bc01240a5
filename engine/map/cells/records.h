// Splits delimited text into records and cells, with the quoting of RFC 4180.
#pragma once

#include "engine/base/core/progress.h"

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace driftmap {

struct Cell {
    std::string_view raw; ///< without the outer quotes, or without the spaces around an unquoted cell
    bool quoted = false;

    std::string text() const;
};

/// Walks the cells of one record. A space as the separator stands for any run of spaces and tabs.
class CellCursor {
public:
    CellCursor(std::string_view record, char separator);

    bool atEnd() const { return done_; }
    /// Past the record's end, cells are empty.
    Cell next();

    /// A shortcut for cells that are bare numbers. It stops before any other, and returns how many it read.
    std::size_t nextPlainNumbers(char decimal, std::span<double> values);

private:
    friend std::vector<std::string_view> splitRecords(std::string_view, char, std::size_t, const char**,
                                                      const Progress&);
    bool nextPlainNumber(char decimal, double& value);
    void skipBlanks();
    void passSeparator();

    const char* at_;
    const char* end_;
    char separator_;
    bool done_ = false;
    const char* badQuote_ = nullptr;
};

/// At most `most` records of `text`, without their line ends and without blank lines. It stops at a quote that is
/// never closed, and reports that in `badQuote`.
std::vector<std::string_view> splitRecords(std::string_view text, char separator, std::size_t most,
                                           const char** badQuote, const Progress& progress = {});

std::vector<Cell> splitCells(std::string_view record, char separator);
/// A text as a cell, quoted if it has to be.
std::string csvCell(std::string_view text, char separator = ',');

} // namespace driftmap
