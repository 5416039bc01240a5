// The user's choices about how a file is read into a table.
#pragma once

#include "engine/embedding/table/table.h"
#include "engine/map/interpret/read_plan.h"

namespace driftmap {

enum class Separator { Auto, Comma, Semicolon, Tab, Pipe, Space };
enum class Decimal { Auto, Point, Comma };
enum class Input { Auto, Table, Graph, Distances };
enum class Answer { Auto, Yes, No };
enum class Totals { Auto, Keep };

/// What a map's long table was pivoted into.
struct PivotedFeatures {
    std::vector<std::string> features;
    bool sparse = false; ///< absent cells are zeros, and not gaps

    bool operator==(const PivotedFeatures&) const = default;
};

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
    std::string pivot;                          ///< "POINTS,FEATURES,VALUES" of a long table, or "none"
    std::optional<PivotedFeatures> pivotedLike; ///< for new rows, which must get their map's features
    std::string over;                           ///< the column of times, if there is to be a map for each
    Totals totals = Totals::Auto;
    std::vector<std::string> missingValues;   ///< more signs for a gap: in any column, or as NAME=SIGN in one
    Dummies dummies;                          ///< that an earlier reading has found
    std::map<std::string, std::string> units; ///< likewise

    /// Whether `roles` are those of an earlier reading. No role is guessed then: any other column of numbers is a
    /// feature, and a column that is gone is no error.
    bool rolesAreDecided = false;
    bool mayLackColumns = false; ///< the choices were made for another file, so a column that is gone is no error
    ReadPlan plan;               ///< what is sniffed beyond these choices

    bool asksForPivot() const { return !pivot.empty() && pivot != "none"; }
    /// The role that these choices give a column, if any.
    std::optional<Role> roleOf(const std::string& column) const;

    /// Those of the `missingValues` that apply to a column.
    std::vector<std::string> gapSignsOf(const std::string& column) const;

    bool operator==(const ReadOptions&) const = default;
};

} // namespace driftmap
