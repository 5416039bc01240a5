// A column as the formats with types report it, before anything is guessed.
#pragma once

#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// Floats for as long as that loses nothing, and doubles from then on. NaN is a missing value.
class Numbers {
public:
    std::size_t size() const { return floats_.size() + doubles_.size(); }
    double operator[](std::size_t i) const { return doubles_.empty() ? floats_[i] : doubles_[i]; }
    /// Empty once they are doubles.
    std::span<const float> floats() const { return floats_; }
    void reserve(std::size_t count) { floats_.reserve(count); }
    void append(std::span<const double> values);
    void append(double value) { append({&value, 1}); }

private:
    Buffer<float> floats_;
    std::vector<double> doubles_;
};

/// Holds numbers, or text, or a list of numbers in each row.
struct TypedColumn {
    std::string name;
    Numbers numbers{};
    std::vector<std::string> texts{};
    std::vector<std::size_t> listEnds{}; ///< where each row's list ends among the numbers
    std::optional<Role> declared{};
    bool singlePrecision = false;     ///< so that 0.1f is written as 0.1
    bool categorical = false;         ///< as the file declares, even if it holds numbers
    std::vector<std::string> order{}; ///< of the categories, if they have one
    /// Above zero if the lists are sparse vectors of this length. An empty list is then a missing vector, so a vector
    /// of zeros lists one of them.
    std::size_t sparseLength = 0;
    std::vector<Index> positions{}; ///< of the numbers in their sparse vectors, ascending in each

    std::size_t rows() const { return std::max(texts.size(), listEnds.empty() ? numbers.size() : listEnds.size()); }
    std::size_t listStart(std::size_t row) const { return row == 0 ? 0 : listEnds[row - 1]; }
    std::string text(std::size_t row) const;

    /// These three leave the rows before `row` missing, and turn the column into text if kinds are mixed.
    void setNumber(std::size_t row, double value);
    void setText(std::size_t row, std::string value);
    void setList(std::size_t row, std::span<const double> values);
    void padTo(std::size_t count);
};

/// Guesses the roles, or that the rows are a network's edges. `table` brings what the parser knows: notes, the format
/// and any declarations. All columns must be equally long. `lines` has each row's line, if the file has lines.
Table tableOfColumns(Table table, std::vector<TypedColumn> columns, const ReadOptions& options,
                     const Progress& progress, bool named = true, std::span<const std::size_t> lines = {});

/// For `count` cells of features that hold words, of which `cell` is the first.
Message noteOnStrayCells(Place first, std::string_view cell, std::size_t count);

} // namespace driftmap
