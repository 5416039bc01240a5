#include "engine/embedding/prepare/encoded_column.h"

#include "engine/base/kernels/dense.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <fmt/format.h>
#include <numeric>

namespace driftmap {
namespace {

double scalarOf(const ScalarEncoding& encoding, const Column& column, Index row) {
    if (encoding.ranks.empty())
        return column.numbers.empty() ? NAN : column.numbers[row];
    const auto found = encoding.ranks.find(column.category(column.cells[row]));
    return found == encoding.ranks.end() ? NAN : found->second;
}

ScalarEncoding fitScalar(const Column& column, std::span<const Index> rows, std::size_t& gaps) {
    ScalarEncoding encoding;
    for (const std::string& category : column.order)
        encoding.ranks.emplace(column.category(category), double(encoding.ranks.size()));
    std::vector<double> present;
    for (const Index row : rows)
        if (const double value = scalarOf(encoding, column, row); std::isfinite(value))
            present.push_back(value);
    gaps = rows.size() - present.size();
    for (const double value : present)
        encoding.mean += value / double(present.size());
    double reach = 0;
    for (const double value : present)
        reach = std::max(reach, std::abs(value - encoding.mean));
    encoding.unit = reach > 0 ? reach : 1;
    if (!encoding.ranks.empty())
        encoding.step = 1;
    else if (column.coded && !present.empty())
        encoding.step = std::ranges::max(present) - std::ranges::min(present);
    return encoding;
}

/// The rows of Helmert's matrix: `count` points in one dimension less, all √2 apart, around the origin.
Matrix simplexCorners(std::size_t count) {
    Matrix corners(count, count - 1);
    for (std::size_t axis = 1; axis < count; ++axis) {
        const auto step = float(1 / std::sqrt(double(axis * (axis + 1))));
        for (std::size_t corner = 0; corner < axis; ++corner)
            corners(corner, axis - 1) = step;
        corners(axis, axis - 1) = -float(axis) * step;
    }
    return corners;
}

/// First the rows of Hadamard's matrix, which are at right angles, and then random signs.
Matrix cubeCorners(std::size_t count, std::size_t width) {
    Matrix corners(count, width);
    for (std::size_t corner = 0; corner < count; ++corner) {
        for (std::size_t axis = 0; axis < width; ++axis) {
            const auto parity = corner < width ? std::uint64_t(std::popcount(corner & axis)) : hashed(corner, axis);
            corners(corner, axis) = parity % 2 == 0 ? 1 : -1;
        }
    }
    return corners;
}

std::string categoryIn(const Column& column, Index row, bool byValue) {
    return byValue && !column.numbers.empty() ? fmt::format("{}", column.numbers[row])
                                              : column.category(column.cells[row]);
}

bool holdsSeveralCodes(const Column& column) {
    std::set<double> values;
    for (std::size_t row = 0; column.coded && row < column.numbers.size() && values.size() <= 2; ++row)
        if (std::isfinite(column.numbers[row]))
            values.insert(column.numbers[row]);
    return values.size() > 2;
}

CategoryEncoding fitCategories(const Column& column, std::span<const Index> rows, std::size_t& gaps) {
    std::unordered_map<std::string_view, std::pair<Index, std::size_t>> spellings; // a row, and how many have it
    for (const Index row : rows)
        ++spellings.try_emplace(column.cells[row], row, 0).first->second.second;
    std::map<std::string, std::size_t> counts;
    for (const auto& [cell, uses] : spellings) {
        const auto [row, count] = uses;
        counts[categoryIn(column, row, column.coded)] += count;
        gaps += trimmed(cell).empty() ? count : 0;
    }
    std::vector<std::pair<std::string, std::size_t>> commonestFirst(counts.begin(), counts.end());
    std::ranges::stable_sort(commonestFirst, std::greater(), &std::pair<std::string, std::size_t>::second);

    CategoryEncoding encoding;
    encoding.byValue = column.coded;
    for (const auto& [category, count] : commonestFirst)
        encoding.numbers.emplace(category, Index(encoding.numbers.size()));
    constexpr std::size_t most = CategoryEncoding::mostCodeColumns;
    encoding.codes = counts.size() <= most + 1 ? simplexCorners(counts.size()) : cubeCorners(counts.size(), most);
    return encoding;
}

/// Over all rows, since a rare category may be missing from a sample.
double totalVariance(const Matrix& rows) {
    std::vector<double> sums(rows.columns());
    double squares = 0;
    for (std::size_t i = 0; i < rows.rows(); ++i) {
        for (std::size_t j = 0; j < sums.size(); ++j) {
            const double shifted = double(rows(i, j)) - rows(0, j);
            sums[j] += shifted;
            squares += shifted * shifted;
        }
    }
    const auto count = double(rows.rows());
    return (squares - std::inner_product(sums.begin(), sums.end(), sums.begin(), 0.0) / count) / count;
}

void requirePictures(const Column& column, std::span<const Index> rows) {
    for (const Index row : rows)
        if (!column.pictures || !column.pictures->readable[row])
            throw InputError({.row = row + 1, .column = column.name},
                             excerpt(column.cells[row]) + " cannot be read as a picture.");
}

Matrix pixelsOf(const Pictures& pictures, std::span<const Index> rows) {
    Matrix pixels(rows.size(), Pictures::bytesOfOne);
    parallelEach(rows.size(), [&](std::size_t i) { std::ranges::copy(pictures.of(rows[i]), pixels.row(i)); });
    return pixels;
}

Matrix multiplied(Matrix rows, float factor) {
    for (float& value : rows.values())
        value *= factor;
    return rows;
}

} // namespace

EncodedColumn::EncodedColumn(const Source& source, const Column& column, const Progress& progress,
                             const std::shared_ptr<const TrainedModel>& model)
    : name_(column.name) {
    if (model || column.pictures) {
        encoding_ = VectorEncoding{model};
        values_ = unscaled(column, source.rows, progress);
    } else if (column.kind == ColumnKind::Text) {
        SparseRows& terms = terms_.emplace();
        values_ = encoding_.emplace<TextEncoding>(column, source.rows, source.splitter, terms, progress)
                      .components(terms, progress.quiet());
    } else {
        if ((column.kind == ColumnKind::Numbers && !holdsSeveralCodes(column)) || !column.order.empty())
            encoding_ = fitScalar(column, source.rows, gaps_);
        else
            encoding_ = fitCategories(column, source.rows, gaps_);
        values_ = unscaled(column, source.rows, progress);
    }
    const double variance = totalVariance(values_);
    factor_ = variance > 0 ? float(1 / std::sqrt(variance)) : 0;
    values_ = multiplied(std::move(values_), factor_);
}

double EncodedColumn::step() const {
    if (const auto* scalar = std::get_if<ScalarEncoding>(&encoding_))
        return factor_ * scalar->step / scalar->unit;
    const auto* categories = std::get_if<CategoryEncoding>(&encoding_);
    if (!categories || categories->codes.rows() < 2)
        return 0;
    const Matrix& codes = categories->codes;
    return factor_ * std::sqrt(sumRows(RowSum::SquaredDifference, codes.row(0), codes.row(1), codes.columns()));
}

Matrix EncodedColumn::unscaled(const Column& column, std::span<const Index> rows, const Progress& progress) const {
    if (holdsVectors() && (!model() || model()->takesPictures))
        requirePictures(column, rows);
    if (holdsVectors())
        return model() ? model()->vectorsOf(column, rows, progress) : pixelsOf(*column.pictures, rows);
    if (const auto* text = std::get_if<TextEncoding>(&encoding_))
        return text->components(text->terms(column, rows, progress), progress.quiet());
    if (const auto* scalar = std::get_if<ScalarEncoding>(&encoding_)) {
        Matrix values(rows.size(), 1);
        for (std::size_t i = 0; i < rows.size(); ++i)
            if (const double value = scalarOf(*scalar, column, rows[i]); std::isfinite(value))
                values(i, 0) = Coding{scalar->mean, scalar->unit}.encode(value);
        return values;
    }
    const auto& [numbers, codes, byValue] = std::get<CategoryEncoding>(encoding_);
    Matrix values(rows.size(), codes.columns());
    for (std::size_t i = 0; i < rows.size(); ++i)
        if (const auto found = numbers.find(categoryIn(column, rows[i], byValue)); found != numbers.end())
            std::copy_n(codes.row(found->second), codes.columns(), values.row(i));
    return values;
}

Matrix EncodedColumn::encode(const Source& other, const Progress& progress) const {
    return multiplied(unscaled(columnIn(other), other.rows, progress), factor_);
}

SparseRows EncodedColumn::termsOf(const Source& other, const Progress& progress) const {
    return std::get<TextEncoding>(encoding_).terms(columnIn(other), other.rows, progress);
}

const Column& EncodedColumn::columnIn(const Source& other) const {
    if (other.table)
        for (const Column& column : other.table->columns)
            if (column.name == name_ && column.role != Role::Feature)
                return column;
    throw InputError(fmt::format("it lacks a column that the map was made from: {}.", name_));
}

std::vector<double> sampleVariances(const Matrix& rows) {
    const std::vector<std::size_t> sample = spreadRows(rows.rows(), 4096);
    std::vector<double> sums(rows.columns());
    std::vector<double> variances(rows.columns());
    for (const std::size_t i : sample) {
        for (std::size_t j = 0; j < sums.size(); ++j) {
            const double shifted = double(rows(i, j)) - rows(0, j);
            sums[j] += shifted;
            variances[j] += shifted * shifted;
        }
    }
    const auto count = double(sample.size());
    for (std::size_t j = 0; j < sums.size(); ++j)
        variances[j] = std::max(0.0, variances[j] - sums[j] * sums[j] / count) / count;
    return variances;
}

} // namespace driftmap
