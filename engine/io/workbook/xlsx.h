// Excel's workbooks.
#pragma once

#include "engine/io/stream/zip.h"
#include "engine/io/table/read_options.h"

namespace driftmap {

/// A sheet as comma-separated text, in which each line has the number of its row.
struct Sheet {
    std::string name;
    std::string text;
    std::vector<std::string> allNames;
    bool decimalCommas = false; ///< in numbers that were stored as text
    Notes notes;
};

bool isWorkbook(const Zip& archive);

/// The sheet that `options` name, or else the visible one with the most numbers. Dates are written as in ISO 8601.
Sheet readSheet(const Zip& archive, const ReadOptions& options, const Progress& progress = {});

} // namespace driftmap
