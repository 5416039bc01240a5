// The one place that decides whether rows are a network's edges, distances between pairs, or a table.
#pragma once

#include "engine/map/interpret/edges.h"

namespace driftmap {

/// Rows that may each name two things, as any format offers them.
struct PairRows {
    struct Cells {
        std::array<std::string, 2> names;
        std::string text{};  ///< of the weight or distance,
        double number = NAN; ///< or that as a number, if the format has types
    };

    std::string format;
    EdgeSample sample;
    std::size_t count = 0;
    /// The cells of one row under both ends and, if there is one, under the column of values.
    std::function<Cells(std::size_t row, const EdgeEnds& ends, std::optional<std::size_t> values)> cellsOf{};
    std::function<Place(std::size_t row)> placeOf{};
    std::optional<EdgeEnds> declaredEnds{};   ///< if the file's header, comments or name say that it lists edges
    std::optional<EdgeModes> declaredModes{}; ///< if they say that its ends are two kinds of node
};

/// False if the options ask for something that only a table can be.
bool mayListPairs(const ReadOptions& options);

/// The two columns that name the pairs. Nothing if the rows are a table, or a square matrix.
std::optional<EdgeEnds> endsOfPairs(const PairRows& rows, const ReadOptions& options);

/// A matrix of distances if a column holds those, and else a network. Throws InputError.
Table tableOfPairs(const PairRows& rows, const EdgeEnds& guessed, const ReadOptions& options, const Progress& progress);

} // namespace driftmap
