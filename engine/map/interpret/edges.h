// Recognizes a table that lists a network's edges, and finds its weights.
#pragma once

#include "engine/map/interpret/graph_builder.h"
#include "engine/map/interpret/read_options.h"

#include <array>

namespace driftmap {

/// The first rows of a narrow table, as text.
struct EdgeSample {
    static constexpr std::size_t mostRows = 30'000;
    static constexpr std::size_t mostColumns = 32;

    std::vector<std::string> names; ///< none without a header
    std::vector<std::vector<std::string>> columns;
    std::size_t width = 0; ///< of the widest row, which `columns` may not have all of

    /// Its name, or else its number from 1.
    std::string nameOf(std::size_t column) const;
};

struct EdgeEnds {
    std::size_t from = 0;
    std::size_t to = 1;
    std::string evidence{}; ///< as a clause
};

bool isWeightName(std::string_view name);

/// Whether two names are those of an edge's ends, as "protein1" and "protein2" are.
bool nameEnds(std::string_view from, std::string_view to);

/// The two columns that draw on one set of names, if the evidence is strong.
std::optional<EdgeEnds> guessEnds(const EdgeSample& sample);

/// What `options` name, or else a column called a weight, or else the only other numbers that are no time or id.
/// A guess gets a note. Throws InputError for a column that does not exist.
std::optional<std::size_t> guessWeight(const EdgeSample& sample, const EdgeEnds& ends, const ReadOptions& options,
                                       Notes& notes);

/// The plan's columns, which are those `sniffed` on a first reading.
EdgeEnds decidedEnds(const ReadPlan& plan, EdgeEnds sniffed);

/// What the nodes at either end of a two-mode network's edges are called, such as "reader" and "book".
using EdgeModes = std::array<std::string, 2>;

/// None unless the header names two kinds of node whose names could collide. A guess gets a note.
std::optional<EdgeModes> decidedModes(const EdgeSample& sample, const EdgeEnds& ends, const ReadOptions& options,
                                      Notes& notes);
} // namespace driftmap
