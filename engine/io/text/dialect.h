// Works out how a delimited text is laid out: its separator, its width, its header and where its data begins.
#pragma once

#include "engine/io/stream/records.h"
#include "engine/io/table/read_options.h"

namespace driftmap {

/// 0 to detect it.
char separatorOf(Separator separator);
std::string separatorName(char separator);
/// A comma for an unknown name.
char separatorNamed(std::string_view name);

/// The one under which the first records are most regular and most numeric.
char detectSeparator(std::string_view text, bool findsVectors = true);

/// Whether a record starts with #, % or //.
bool looksCommented(std::string_view record);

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
