// Finds the rows that a query asks for.
#pragma once

#include "engine/map/cells/query.h"
#include "engine/map/dataset/column_values.h"

namespace driftmap {

/// What a query can speak of.
struct QueryScope {
    TableRows source;
    QueryNames names;
    /// For one of the names. They may be empty, if they have not been computed.
    std::function<std::shared_ptr<const PointValues>(const std::string& name)> valuesOf;
    /// More words that a row answers to, such as the user's label. It may be null.
    std::function<std::string_view(Index row)> moreWords{};
    /// The rows that mean about the same as a phrase. It is null unless a model can tell.
    std::function<std::vector<Index>(const std::string& phrase)> meaning{};

    /// The table's own columns.
    static QueryScope of(const TableRows& source);
};

/// For each of the scope's rows, whether it fits. All fit a blank query. Throws QueryError.
///
/// Plain words are looked for in all columns of words that are not ignored, taken together. An id, the number of a row
/// that has none, and a label that is a number must each have all of the words by itself. If the scope knows meanings,
/// they are sought by that instead, unless they are in quotes, or are one word that some row has.
std::vector<bool> rowsMatching(std::string_view query, const QueryScope& scope, const Progress& progress = {});

/// The condition that these classes fit, and no others. `name` is that of the values in a query.
std::string conditionOnClasses(const std::string& name, const PointValues& values, std::span<const Index> classes);

} // namespace driftmap
