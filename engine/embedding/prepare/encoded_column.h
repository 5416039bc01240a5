// Turns a column that is not in the matrix into numbers that weigh as much as one standardized column.
#pragma once

#include "engine/embedding/prepare/text_encoding.h"

#include <variant>

namespace driftmap {

/// A number's own value, or an ordered category's rank, less their mean. A gap, or an answer that is not in the order,
/// lies at the mean.
struct ScalarEncoding {
    std::unordered_map<std::string, double> ranks; ///< none for numbers
    double mean = 0;
    double unit = 1; ///< that brings the values into a float's range
    double step = 0; ///< from one rank to the next, or between a flag's two values
};

/// Each category is a corner of a regular simplex, so that any two are equally far apart, as in Gower's distance. Past
/// `mostCodeColumns` categories the rarer ones get random corners of a cube, which are nearly so. A gap is a category
/// like any other. One that was not fitted lies in the middle, equally far from all.
struct CategoryEncoding {
    static constexpr std::size_t mostCodeColumns = 32;

    std::unordered_map<std::string, Index> numbers;
    Matrix codes;         ///< a row for each category
    bool byValue = false; ///< the categories are numbers, however they are spelled
};

/// A model's vectors, or without one the shrunken pixels of pictures.
struct VectorEncoding {
    std::shared_ptr<const TrainedModel> model;
};

class EncodedColumn {
public:
    /// Fits the encoding to the source's points. A `model` must take the column.
    EncodedColumn(const Source& source, const Column& column, const Progress& progress = {},
                  const std::shared_ptr<const TrainedModel>& model = {});

    const std::string& name() const { return name_; }
    /// A row for each point. The variances of its columns add up to 1, unless all points are alike.
    const Matrix& values() const { return values_; }
    /// Whether it holds categories that have no order.
    bool isUnordered() const { return std::holds_alternative<CategoryEncoding>(encoding_); }
    bool holdsVectors() const { return std::holds_alternative<VectorEncoding>(encoding_); }
    const TrainedModel* model() const {
        return holdsVectors() ? std::get<VectorEncoding>(encoding_).model.get() : nullptr;
    }
    /// How far a change of category, or of one rank, moves a point. Zero for texts and measurements.
    double step() const;
    /// How many points lie at the mean for want of a value, or have a blank as their category. None if it is text.
    std::size_t gaps() const { return gaps_; }
    /// The points' TF-IDF vectors, or null unless it is text that goes by its words.
    const SparseRows* terms() const { return terms_ ? &*terms_ : nullptr; }

    /// The points of another source, by its column of the same name. Throws InputError if it has none.
    Matrix encode(const Source& other, const Progress& progress = {}) const;
    /// The same as TF-IDF vectors, which have `vocabularySize()` columns. Both are only for text.
    SparseRows termsOf(const Source& other, const Progress& progress = {}) const;
    std::size_t vocabularySize() const { return std::get<TextEncoding>(encoding_).vocabularySize(); }

private:
    const Column& columnIn(const Source& other) const;
    Matrix unscaled(const Column& column, std::span<const Index> rows, const Progress& progress) const;

    std::string name_;
    std::variant<ScalarEncoding, CategoryEncoding, TextEncoding, VectorEncoding> encoding_;
    float factor_ = 1;
    std::size_t gaps_ = 0;
    Matrix values_;
    std::optional<SparseRows> terms_;
};

/// Of each column, from at most a few thousand rows.
std::vector<double> sampleVariances(const Matrix& rows);

} // namespace driftmap
