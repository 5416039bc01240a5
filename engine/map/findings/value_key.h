// Names something that each point has a value of, in a way that outlasts reading the data again.
#pragma once

#include <string>

namespace driftmap {

struct ValueKey {
    enum Kind {
        Nothing,
        Recall,
        Column,
        Changed,
        Gene,
        Clusters,
        Labels,
        Groups,
        Misplaced,
        Network,
        Score,
        Word,
        Doubt,
        Year,
        Month,
        Moved
    };

    Kind kind = Nothing;
    /// The name of a column, a gene or a network's measure; a word; for a score the list of features as it was
    /// typed; or for doubt the column of labels, unless it is the usual one.
    std::string column{};

    /// Whether the values change as the points move.
    bool followsMap() const { return kind == Recall || kind == Changed; }
    bool isCheck() const { return kind == Groups || kind == Misplaced; }
    auto operator<=>(const ValueKey&) const = default; // NOLINT(modernize-use-nullptr): it sees the 0 of a <=> b != 0
};

} // namespace driftmap
