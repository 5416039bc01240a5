// What every reader returns: numbers for the distances, and text for everything else.
#pragma once

#include "engine/core/matrix.h"
#include "engine/core/parallel.h"
#include "engine/core/text.h"

#include <map>
#include <optional>

namespace driftmap {

enum class Role { Feature, Label, Id, Ignored };

std::string_view roleName(Role role);

struct Column {
    std::string name;
    Role role = Role::Feature;
    std::vector<std::string> cells{}; ///< one for each row; none for a feature
};

/// How a feature is kept in a float without losing its digits: value = origin + unit × stored.
struct Coding {
    double origin = 0;
    double unit = 1;

    /// The identity, unless the values sit far from zero for their spread, or are out of a float's range.
    static Coding suitedTo(std::vector<double> sample);

    /// Whatever is not finite becomes NaN, which stands for a missing cell.
    float encode(double value) const {
        constexpr double largest = 1e37;
        return std::isfinite(value) ? float(std::clamp((value - origin) / unit, -largest, largest)) : NAN;
    }
    double decode(float stored) const { return origin + unit * stored; }
};

/// The user's choices about how a file is read. What is left empty is detected.
struct ReadOptions {
    std::string label;                 ///< the column to color by
    std::string labelsFile;            ///< labels in a file of their own
    std::map<std::string, Role> roles; ///< by column name

    bool operator==(const ReadOptions&) const = default;
};

struct Table {
    std::size_t rows = 0;
    std::vector<Column> columns; ///< all of them, in the file's order
    Matrix features;             ///< the feature columns, in that order
    std::vector<Coding> codings; ///< one for each feature
    bool standardized = false;   ///< the stored values are the ones that count, and the codings only lead back
    Notes notes;

    std::vector<std::string> featureNames() const;
};

/// At most `most` row numbers, evenly spread.
std::vector<std::size_t> spreadRows(std::size_t rows, std::size_t most);

/// A table whose features are called f1, f2 and so on.
Table tableOfNumbers(Matrix features);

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
