// How the cells of an exported table are written.
#pragma once

#include "engine/map/cells/records.h"

namespace driftmap {

struct TableStyle {
    bool keepFormulas = false;
    char separator = ',';

    /// Tabs for a name that ends in .tsv, and else commas. Throws UsageError for the ending of another format.
    static TableStyle of(const std::string& path, bool keepFormulas);

    /// Quoted if it has to be.
    std::string cell(std::string_view text) const { return csvCell(text, separator); }
    /// The same, with an apostrophe before a text that a spreadsheet would run, unless `keepFormulas` is set.
    std::string textCell(const std::string& text) const;
};

} // namespace driftmap
