// The user's choices about how a file is read into a table.
#pragma once

#include "engine/io/table/read_plan.h"
#include "engine/table/table.h"

namespace driftmap {

enum class Separator { Auto, Comma, Semicolon, Tab, Pipe, Space };
enum class Decimal { Auto, Point, Comma };
enum class Input { Auto, Table, Graph, Distances };
enum class Answer { Auto, Yes, No };

/// The user's choices about how a file is read. What is left as it is here is detected.
struct ReadOptions {
    std::string label;                 ///< the column to color by
    std::string labelsFile;            ///< labels in a file of their own
    std::map<std::string, Role> roles; ///< by column name
    Input input = Input::Auto;
    Separator separator = Separator::Auto;
    Decimal decimal = Decimal::Auto;
    Answer header = Answer::Auto;
    std::size_t skip = 0; ///< lines at the top
    std::string encoding;
    std::string matrix; ///< which one of a file that has several
    std::string sheet;
    std::string weight; ///< an edge list's column, by name or number, or "none"
    Answer transpose = Answer::Auto;

    /// What is sniffed beyond these. Unless its "roles" are open, each column that `roles` leaves out is a feature.
    ReadPlan plan;

    /// The role that these choices give a column, if any.
    std::optional<Role> roleOf(const std::string& column) const;

    bool operator==(const ReadOptions&) const = default;
};

} // namespace driftmap
