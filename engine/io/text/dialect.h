// Works out how a delimited text is laid out: its separator, its width, its header and where its data begins.
#pragma once

#include "engine/io/text/record_sample.h"
#include "engine/io/text/separator.h"

namespace driftmap {

struct Dialect {
    char separator = ',';
    std::size_t width = 0;                 ///< without the empty cells that trailing separators leave
    std::vector<std::string> names;        ///< empty if there is no header
    std::vector<bool> numeric;             ///< for each column, by its first rows
    std::vector<std::string_view> records; ///< of data alone
    std::size_t skipped = 0;               ///< titles, comments and footers

    /// A single column of words is a text on each line, in which a comma is a comma.
    bool holdsLines() const { return width == 1 && !numeric[0]; }

    /// Follows the options' plan, in which it decides what is still open. `text` is a part of the file. Throws
    /// InputError.
    Dialect(const TextFile& file, std::string_view text, const ReadOptions& options, Notes& notes,
            const Progress& progress = {});
};

} // namespace driftmap
