// Tells a square matrix of distances from one of weights, and both from features.
#pragma once

#include "engine/map/interpret/read_options.h"

namespace driftmap {

struct SquareGuess {
    Input input = Input::Table;
    std::optional<Message> note{};
};

SquareGuess guessSquare(const Table& table);

/// A table whose rows and columns both have these names. There may be none.
Table tableOfSquare(Matrix values, const std::vector<std::string>& names);
/// Throws InputError if the features cannot be distances between the rows.
void takeSquareAsDistances(Table& table);

/// Fills one triangle of a square table from the other, if it is blank.
void mirrorBlankTriangle(Table& table, const ReadOptions& options, const Progress& progress);
Message noteOnMirroring(bool lower);

/// `evidence` is a clause.
Message noteOnWeights(const std::string& evidence);

} // namespace driftmap
