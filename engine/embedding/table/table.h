// The input's own values, in typed columns.
#pragma once

#include "engine/base/core/layout.h"
#include "engine/base/core/parallel.h"
#include "engine/base/core/text.h"
#include "engine/embedding/table/exact_values.h"
#include "engine/embedding/table/numeric_data.h"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

namespace driftmap {

/// An encoded feature is a column of categories or text that enters the distances. It is kept as cells, and preparation
/// turns those into numbers. To the user it is a feature like any other.
enum class Role { Feature, Label, Id, Ignored, EncodedFeature };

std::string_view roleName(Role role);

enum class ColumnKind { Numbers, Categories, Text, Vector };

/// Without case and outer spaces.
std::string categoryOf(std::string_view cell);

/// What is kept of the pictures that a column's cells name.
struct Pictures {
    static constexpr int side = 16;
    static constexpr std::size_t bytesOfOne = std::size_t{3} * side * side;

    std::string folder;               ///< at which a relative path starts
    std::vector<std::uint8_t> pixels; ///< each row's picture, shrunk to a square of red, green and blue
    std::vector<bool> readable;

    std::span<const std::uint8_t> of(std::size_t row) const {
        return std::span(pixels).subspan(row * bytesOfOne, bytesOfOne);
    }
};

/// A feature's values are in its table's matrix. Any other column holds its own.
struct Column {
    std::string name;
    Role role = Role::Feature;
    std::vector<std::string> cells{}; ///< one for each row, as the input spells them; none for a feature
    bool attached = false;            ///< from a file of labels
    ColumnKind kind = ColumnKind::Numbers;
    std::vector<double> numbers{};    ///< the values of `cells`, if they are numbers; NaN for a gap
    std::vector<std::string> order{}; ///< of its categories, if the input declares one
    std::string vector{};             ///< the input's column of vectors, if this is one of their elements
    char decimal = '.';               ///< the mark that decides a cell such as 1,056
    bool quoted = false;              ///< the input declares its cells to be text, even if they look like numbers
    bool coded = false;               ///< its numbers are a flag's or codes, and so stand for categories
    /// The cells that Unicode's compatibility form spells otherwise, with that form.
    std::unordered_map<std::string, std::string> plainForms{};
    std::shared_ptr<const Pictures> pictures{}; ///< if they are a feature

    /// A cell as categories are compared: in its compatibility form, and without case and outer spaces.
    std::string category(const std::string& cell) const;
    bool entersByDefault() const { return role == Role::Feature || role == Role::EncodedFeature; }
    /// Whether its cells say something about a point that is worth showing beside it.
    bool describesPoints() const { return role == Role::Label || role == Role::EncodedFeature; }
};

/// Columns of dummies, by the name of the column of categories that they stand for.
using Dummies = std::map<std::string, std::vector<std::string>>;

/// What a reader has found out besides the values. Arrays in memory have none of it.
struct Provenance {
    static constexpr std::size_t previewRows = 20;

    std::vector<std::pair<std::string, std::string>> detected; ///< the format, and what was found out about it
    std::vector<std::vector<std::string>> firstRows;           ///< of a text file, as they are written there
    std::map<std::string, std::string, std::less<>> decisions; ///< of the read plan
    std::size_t firstDataLine = 0;                             ///< of delimited text, from 1
    bool turned = false;                                       ///< the points are the file's columns
    bool mapsIds = false;     ///< the ids are the things that the numbers stand for, as the words of word vectors are
    bool isCopyable = false;  ///< the file is AnnData or GraphML, and so can be copied with a map added
    bool holdsOwnMap = false; ///< it is an AnnData file to which Driftmap has added a map
    std::string declaredLabel;
    std::map<std::string, Role> fileRoles; ///< of the file's own columns, apart from plain features
    std::set<std::string> replaced;        ///< columns of the file that have become points, edges or several features
    Dummies dummies;
    std::map<std::string, std::string> units; ///< of the columns whose cells have one
    std::set<std::string> codedColumns;       ///< that were kept out of the matrix only for being flags or codes
    std::string samplesInColumns;             ///< the file's own evidence for that, as a clause
    std::vector<Column> columnLabels;         ///< with a cell for each of the file's columns
    std::vector<std::string> otherGenes;      ///< if the features are another of the file's matrices
    std::string genesMatrix;                  ///< the one that has those
    std::string indexName;                    ///< what the file calls its ids, if their column has another name here
    std::string pipedChecksum; ///< if the data came from a pipe, of its bytes and then those of its labels
    double logBase = 0;        ///< if the file declares that the features are logarithms of 1 + x
    bool mayBeLog2 =
        false; ///< by the custom of its source, small values are logarithms to the base 2, with nothing added
    std::optional<Metric> declaredMetric; ///< in which the file's own neighbors were found
    std::vector<Index> summaryRows;       ///< ascending. They hold totals or means of the others, and are no points
    /// A network's weights as the file has them, or none: one for each edge, in the order of its lower and higher end.
    std::vector<double> ownWeights;
    /// What the file offers for an import option, such as its sheets, by the option's name.
    std::map<std::string, std::vector<std::string>, std::less<>> choices;

    /// What was found out under this name, or nothing.
    std::string detectedAs(std::string_view name) const;
};

/// A reader builds it. From then on it is shared as a constant, and nothing overwrites its values or fills its gaps.
struct Table : NumericData, Provenance {
    std::size_t rows = 0;
    std::vector<Column> columns; ///< all of them, in the input's order; none for an array without names
    ExactValues exact;           ///< what the features' floats lack
    std::string pointNoun = "row";
    bool bits = false;                                   ///< the features are a fingerprint
    double cofactor = 0;                                 ///< for arcsinh, if these are a cytometer's channels
    std::vector<std::pair<std::string, Layout>> layouts; ///< maps that come with the data

    bool isSummaryRow(std::size_t row) const { return std::ranges::binary_search(summaryRows, row); }
    std::vector<std::string> featureNames() const;
    /// A column of categories or of text counts as one.
    std::size_t featureCount() const;
    /// For each column that is a feature, its number among the features.
    std::vector<Index> featureNumbers() const;
    /// A feature's value in the input, to the last digit. NaN for a gap.
    double value(std::size_t row, std::size_t feature) const;
    /// The shortest text that gives that value, or nothing for a gap.
    std::string valueText(std::size_t row, std::size_t feature) const;

    // For readers.
    /// Adds a column under a name that no other has.
    void addColumn(Column column);
    /// Keeps what the floats that are already stored lack of these values. `exact` must have room for them.
    void keepExact(std::size_t row, std::size_t feature, double given);
    void keepExact(std::size_t row, std::span<const double> given);
};

/// A table to add columns to. It shares the matrix.
Table sharingCopy(const std::shared_ptr<const Table>& table);

/// Takes the other features out of the matrix and the codings. Their columns are the caller's to deal with.
void keepFeatures(Table& table, const std::vector<bool>& kept);

/// Gives repeated names a number, as in "x", "x_2". Returns the names that were repeated.
std::vector<std::string> makeNamesUnique(std::vector<Column>& columns);

/// A table whose features are called f1, f2 and so on.
Table tableOfNumbers(Matrix features);
Table tableOfNumbers(SparseRows features, std::size_t columns);

/// Whether numbers may have more digits than a float.
enum class Precision { Single, Double };

/// The same from `value(row, column)`, which may have more range and precision than a float.
template <typename Value>
Table tableOfNumbers(std::size_t rows, std::size_t columns, const Value& value, const Progress& progress,
                     Precision precision = Precision::Double) {
    Table table = tableOfNumbers(Matrix(rows, columns));
    table.exact = ExactValues(rows, columns);
    const std::vector<std::size_t> sampled = spreadRows(rows, 200);
    for (std::size_t j = 0; j < columns; ++j) {
        std::vector<double> sample(sampled.size());
        std::ranges::transform(sampled, sample.begin(), [&](std::size_t i) { return value(i, j); });
        table.codings[j] = Coding::suitedTo(std::move(sample));
    }
    const auto fill = [&](std::size_t begin, std::size_t end) {
        std::vector<double> row(columns);
        for (std::size_t i = begin; i < end; ++i) {
            for (std::size_t j = 0; j < columns; ++j) {
                row[j] = value(i, j);
                table.features(i, j) = table.codings[j].encode(row[j]);
            }
            if (precision == Precision::Double)
                table.keepExact(i, row);
        }
    };
    parallelFor(rows, 256, fill, progress);
    return table;
}

} // namespace driftmap
