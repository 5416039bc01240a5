// What a map is made from: some rows of a table, which may have come from a file or from memory.
#pragma once

#include "driftmap/data.h"
#include "engine/embedding/table/times.h"
#include "engine/embedding/table/trained_model.h"

namespace driftmap {

/// The words of a text, in one case.
using WordSplitter = std::vector<std::string> (*)(std::string_view text);

/// Cheap to copy. Sources with other rows share the table.
struct Source {
    std::shared_ptr<const Table> table;
    std::vector<Index> rows; ///< each point's row, ascending
    Preprocessing preprocessing{};
    bool oneUnit = false;                     ///< the features' names say that they are alike
    Notes notes{};                            ///< on the reading, and on the choice of rows
    WordSplitter splitter = nullptr;          ///< needed only for columns of text
    std::optional<std::size_t> label{};       ///< the column of the classes that are of interest
    std::vector<std::size_t> likelyBatches{}; ///< the columns that are named like a sample, a donor or a batch
    std::shared_ptr<const Times> times{};     ///< if there is to be a map for each
    ModelFinder findModel{};
};

} // namespace driftmap
