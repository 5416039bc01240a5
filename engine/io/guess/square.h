// Tells a square matrix of distances from one of weights, and both from features.
#pragma once

#include "engine/io/table/read_options.h"

namespace driftmap {

struct SquareGuess {
    Input input = Input::Table;
    std::optional<Message> note{};
};

SquareGuess guessSquare(const Table& table);

/// `evidence` is a clause.
Message noteOnWeights(const std::string& evidence);

} // namespace driftmap
