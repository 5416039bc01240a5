// What every reader returns: numbers for the distances, and text for everything else.
#pragma once

#include "engine/core/graph.h"
#include "engine/core/layout.h"
#include "engine/core/matrix.h"
#include "engine/core/parallel.h"
#include "engine/core/text.h"
#include "engine/prepare/numeric_data.h"

#include <map>
#include <optional>
#include <set>

namespace driftmap {

enum class Role { Feature, Label, Id, Ignored };

std::string_view roleName(Role role);

struct Column {
    std::string name;
    Role role = Role::Feature;
    std::vector<std::string> cells{}; ///< one for each row; none for a feature
    bool attached = false;            ///< from a file of labels
};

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

    // For saved maps.
    bool firstRules = false;   ///< guesses as release 0.1 did, whose saved maps do not record their reading
    bool rolesSettled = false; ///< every column that `roles` leaves out is a feature

    /// The role that these choices give a column, if any.
    std::optional<Role> roleOf(const std::string& column) const;

    bool operator==(const ReadOptions&) const = default;
};

struct Table : NumericData {
    static constexpr std::size_t previewRows = 20;

    std::size_t rows = 0;
    std::vector<Column> columns;                               ///< all of them, in the file's order
    std::vector<std::pair<std::string, std::string>> detected; ///< the format, and what was found out about it
    std::vector<std::vector<std::string>> firstRows;           ///< of a text file, as they are written there

    std::string pointNoun = "row";
    bool turned = false; ///< the points are the file's columns
    bool bits = false;   ///< the features are a fingerprint
    double cofactor = 0; ///< for arcsinh, if these are a cytometer's channels
    std::string declaredLabel;
    std::map<std::string, Role> fileRoles; ///< of the file's own columns, apart from plain features
    std::set<std::string> replaced;        ///< columns of the file that have become points, edges or several features
    std::string samplesInColumns;          ///< the file's own evidence for that, as a clause
    std::vector<Column> columnLabels;      ///< with a cell for each of the file's columns
    std::vector<std::string> genesInX;     ///< if the features are another of the file's matrices
    std::vector<std::pair<std::string, Layout>> layouts; ///< maps that come with the data

    /// What was found out under this name, or nothing.
    std::string detectedAs(std::string_view name) const;
    std::vector<std::string> featureNames() const;
    /// Adds a column under a name that no other has.
    void addColumn(Column column);
};

/// Takes the other features out of the matrix and the codings. Their columns are the caller's to deal with.
void keepFeatures(Table& table, const std::vector<bool>& kept);

/// Gives repeated names a number, as in "x", "x_2". Returns the names that were repeated.
std::vector<std::string> makeNamesUnique(std::vector<Column>& columns);

/// A table whose features are called f1, f2 and so on.
Table tableOfNumbers(Matrix features);
Table tableOfNumbers(SparseRows features, std::size_t columns);

/// The same from `value(row, column)`, which may have more range and precision than a float.
template <typename Value>
Table tableOfNumbers(std::size_t rows, std::size_t columns, const Value& value, const Progress& progress) {
    Table table = tableOfNumbers(Matrix(rows, columns));
    const std::vector<std::size_t> sampled = spreadRows(rows, 200);
    for (std::size_t j = 0; j < columns; ++j) {
        std::vector<double> sample(sampled.size());
        std::ranges::transform(sampled, sample.begin(), [&](std::size_t i) { return value(i, j); });
        table.codings[j] = Coding::suitedTo(std::move(sample));
    }
    const auto fill = [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
            for (std::size_t j = 0; j < columns; ++j)
                table.features(i, j) = table.codings[j].encode(value(i, j));
    };
    parallelFor(rows, 256, fill, progress);
    return table;
}

} // namespace driftmap
