#include "engine/formats/text/half_matrix.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/records.h"
#include "engine/map/cells/words.h"
#include "engine/map/interpret/square.h"

#include <cmath>
#include <fmt/format.h>

namespace driftmap {

namespace {

using FilledCells = std::vector<Cell>;

enum class MatrixPart { Square, Lower, Upper };

struct MatrixShape {
    MatrixPart part = MatrixPart::Square;
    bool diagonal = true;

    /// The columns [first, last) that row i of n lists.
    std::pair<std::size_t, std::size_t> columns(std::size_t i, std::size_t n) const {
        if (part == MatrixPart::Lower)
            return {0, diagonal ? i + 1 : i};
        return {part == MatrixPart::Square ? 0 : diagonal ? i : i + 1, n};
    }
};

constexpr std::array<MatrixShape, 5> matrixShapes{{{MatrixPart::Square, true},
                                                   {MatrixPart::Lower, true},
                                                   {MatrixPart::Upper, true},
                                                   {MatrixPart::Lower, false},
                                                   {MatrixPart::Upper, false}}};

std::optional<double> matrixEntry(const Cell& cell) {
    const std::optional<double> number = parseNumber(cell.raw);
    return number ? number : parseSpelledNumber(cell.raw, ',');
}

bool isFractionalEntry(const Cell& cell) {
    return matrixEntry(cell) && !parseCount(cell.raw);
}

/// A first cell such as NA may be a name.
FilledCells filledCells(std::string_view line, char separator) {
    FilledCells filled;
    bool first = true;
    for (const Cell& cell : splitCells(line, separator))
        if (std::exchange(first, false) ? !cell.raw.empty() : !isMissing(cell.raw))
            filled.push_back(cell);
    return filled;
}

/// PHYLIP's first line, which counts the rows.
std::optional<std::size_t> takeCountLine(std::string_view& text) {
    std::string_view rest = text;
    const std::optional<std::size_t> count = parseCount(trimmed(takeLine(rest)));
    if (count.value_or(0) < 3)
        return std::nullopt;
    text = rest;
    return count;
}

/// At most `most` rows. Where lines may be wrapped, one that starts with a fraction or an indented number goes on
/// with the row before it.
std::vector<FilledCells> matrixRows(std::string_view text, char separator, bool wraps, std::size_t most) {
    std::vector<FilledCells> rows;
    while (!text.empty()) {
        const std::string_view line = takeLine(text);
        FilledCells cells = filledCells(line, separator);
        if (cells.empty() || (rows.empty() && line.starts_with("# ")))
            continue;
        const bool indented = line[0] == ' ' || line[0] == '\t';
        if (wraps && !rows.empty() && rows.back().size() <= maxColumns &&
            (isFractionalEntry(cells[0]) || (indented && matrixEntry(cells[0]))))
            rows.back().insert(rows.back().end(), cells.begin(), cells.end());
        else if (rows.size() < most)
            rows.push_back(std::move(cells));
        else
            break;
    }
    return rows;
}

/// Whether the first rows after a possible header each have one cell more, or each one less, than the row before.
bool startsAsStaircase(std::span<const FilledCells> rows) {
    const auto numbers = [&](std::size_t i) {
        return std::count_if(rows[i].begin() + 1, rows[i].end(),
                             [](const Cell& cell) { return matrixEntry(cell).has_value(); });
    };
    if (rows.size() < 4)
        return false;
    const std::ptrdiff_t step = numbers(2) - numbers(1);
    return std::abs(step) == 1 && numbers(3) - numbers(2) == step;
}

struct HalfMatrix {
    std::vector<FilledCells> rows;
    std::vector<std::string> names{}; // none if the file has none
    MatrixShape shape{};
    bool counted = false;

    /// Sets the shape and the names, if each row is a name of its own and then the numbers that this shape needs.
    bool fits(const MatrixShape& tried, bool named, char separator) {
        const std::size_t n = rows.size();
        std::vector<std::string> found;
        for (std::size_t i = 0; i < n; ++i) {
            const auto [first, last] = tried.columns(i, n);
            if (rows[i].size() < last - first)
                return false;
            const auto words = std::span(rows[i]).first(rows[i].size() - (last - first));
            const auto values = std::span(rows[i]).last(last - first);
            if (words.empty() == named || (words.size() > 1 && separator != ' ') ||
                std::ranges::any_of(words, isFractionalEntry) ||
                !std::ranges::all_of(values, [](const Cell& cell) { return matrixEntry(cell).has_value(); }) ||
                (tried.part == MatrixPart::Square && matrixEntry(values[i]) != 0.0))
                return false;
            std::string name;
            for (const Cell& word : words)
                name += (name.empty() ? "" : " ") + word.text();
            found.push_back(std::move(name));
        }
        if (named && std::set(found.begin(), found.end()).size() < n)
            return false;
        shape = tried;
        if (named)
            names = std::move(found);
        return true;
    }

    bool findShape(char separator) {
        if (rows.size() < 3)
            return false;
        // Bare numbers are a triangle with its diagonal, which is constant. Otherwise the first of each row is a name.
        for (const MatrixPart part : {MatrixPart::Lower, MatrixPart::Upper}) {
            const auto onDiagonal = [&](const FilledCells& row) {
                return matrixEntry(part == MatrixPart::Lower ? row.back() : row.front());
            };
            const auto isLikeFirst = [&](const FilledCells& row) { return onDiagonal(row) == onDiagonal(rows[0]); };
            if (std::ranges::all_of(rows, isLikeFirst) && fits({part, true}, false, separator))
                return true;
        }
        // Bare fractions without a diagonal lack the line of the point that has no entry.
        if (std::ranges::any_of(rows, [](const FilledCells& row) { return isFractionalEntry(row[0]); })) {
            const bool lower = rows.front().size() < rows.back().size();
            HalfMatrix longer = *this;
            longer.rows.emplace(lower ? longer.rows.begin() : longer.rows.end());
            if (!longer.fits({lower ? MatrixPart::Lower : MatrixPart::Upper, false}, false, separator))
                return false;
            *this = std::move(longer);
            return true;
        }
        return std::ranges::any_of(matrixShapes, [&](const MatrixShape& tried) {
            return (counted || tried.part != MatrixPart::Square) && fits(tried, true, separator);
        });
    }

    /// Takes the first row as the columns' names.
    bool findShapeBelowHeader(char separator) {
        const FilledCells header = rows[0];
        rows.erase(rows.begin());
        if (header.size() + 1 < rows.size() || (header.size() > rows.size() + 1 && separator != ' '))
            return false;
        // R prints no line for the first point, which has no entry below the diagonal.
        if (header.size() == rows.size() && header[1].raw == rows[0][0].raw && header[0].raw != header[1].raw &&
            rows[0].size() == 2 && matrixEntry(rows[0][1]) != 0.0)
            rows.insert(rows.begin(), {header[0]});
        if (!findShape(separator))
            return false;
        for (std::size_t i = names.size(); header.size() == rows.size() && i < rows.size(); ++i)
            names.push_back(header[i].text());
        return true;
    }
};

std::optional<HalfMatrix> parseHalfMatrix(std::string_view text) {
    const std::optional<std::size_t> count = takeCountLine(text);
    for (const char separator : std::string_view("\t;, ")) {
        for (const bool wraps : {false, true}) {
            if (wraps && separator != ' ' && separator != '\t')
                continue;
            // The start rules out ordinary tables, which may be long.
            const std::vector<FilledCells> start = matrixRows(text.substr(0, 1 << 20), separator, wraps, 4);
            const bool square = count && !start.empty() && start[0].size() > *count;
            if (!square && !startsAsStaircase(start) && !(count == 3 && start.size() == 3))
                continue;
            HalfMatrix matrix{.rows = matrixRows(text, separator, wraps, count.value_or(100'000) + 1),
                              .counted = count.has_value()};
            if (count ? matrix.rows.size() == *count && matrix.findShape(separator)
                      : matrix.findShape(separator) || matrix.findShapeBelowHeader(separator))
                return matrix;
        }
    }
    return std::nullopt;
}

/// A count, and then rows that start with a name and grow or shrink by one number, or have as many as were counted.
bool startsAsPhylip(std::string_view text) {
    const std::optional<std::size_t> count = takeCountLine(text);
    const std::vector<FilledCells> rows =
        count ? matrixRows(text.substr(0, 1 << 20), ' ', true, 4) : std::vector<FilledCells>();
    return count && !rows.empty() && !matrixEntry(rows[0][0]) &&
           (startsAsStaircase(rows) || (rows[0].size() == *count + 1 && matrixEntry(rows[0][1]) == 0.0));
}

/// Names the first row that does not go on as those before it.
[[noreturn]] void failHalfMatrix(const TextFile& file) {
    std::string_view text = file.text();
    const std::optional<std::size_t> count = takeCountLine(text);
    const std::vector<FilledCells> rows = matrixRows(text, ' ', true, maxRows);
    if (count && *count != rows.size())
        file.fail(file.text().data(), fmt::format("this line counts {}, and the matrix has {}.", counted(*count, "row"),
                                                  grouped(rows.size())));
    for (std::size_t i = 0; i < rows.size(); ++i) {
        for (const Cell& cell : std::span(rows[i]).subspan(1))
            if (!matrixEntry(cell))
                file.fail(cell.raw.data(), excerpt(cell.raw) + " is not a distance.");
        if (i >= 2 && rows[i].size() + rows[0].size() != rows[i - 1].size() + rows[1].size())
            file.fail(rows[i][0].raw.data(),
                      fmt::format("this row has {}, and the one before has {}, which fits no triangle or square.",
                                  counted(rows[i].size() - 1, "distance"), rows[i - 1].size() - 1));
    }
    throw InputError(Place{file.path()},
                     "a matrix of distances needs a different name for each row, and zeros on its diagonal.");
}

} // namespace

bool isHalfMatrix(const TextFile& file, const ReadOptions& options) {
    const bool plain = options.separator == Separator::Auto && options.header == Answer::Auto && options.skip == 0 &&
                       options.decimal == Decimal::Auto && options.input != Input::Table && !options.asksForPivot();
    return plain && (startsAsPhylip(file.text()) || parseHalfMatrix(file.text()));
}

Table readHalfMatrix(const TextFile& file, const ReadOptions& options, const Progress& progress) {
    const std::optional<HalfMatrix> parsed = parseHalfMatrix(file.text());
    if (!parsed)
        failHalfMatrix(file);
    const HalfMatrix& half = parsed.value();
    const std::size_t n = half.rows.size();
    requireDense(n, n, file.path());
    Matrix square(n, n);
    for (std::size_t i = 0; i < n; ++i) {
        progress.report(double(i) / double(n));
        const auto [first, last] = half.shape.columns(i, n);
        const auto values = std::span(half.rows[i]).last(last - first);
        square(i, i) = 0;
        for (std::size_t j = first; j < last; ++j) {
            const Cell& cell = values[j - first];
            const double value = matrixEntry(cell).value_or(NAN);
            if (!std::isfinite(value) || (half.counted && value < 0))
                file.fail(cell.raw.data(), excerpt(cell.raw) + " cannot be a distance.");
            square(i, j) = Coding().encode(value);
            if (half.shape.part != MatrixPart::Square)
                square(j, i) = square(i, j);
        }
    }
    Table table = tableOfSquare(std::move(square), half.names);
    table.detected = {{"format", half.counted ? "PHYLIP" : "half a matrix"}};
    if (half.shape.part != MatrixPart::Square)
        table.notes.push_back(noteOnMirroring(half.shape.part == MatrixPart::Lower));
    if (half.counted && options.transpose != Answer::Yes &&
        (options.input == Input::Auto || options.input == Input::Distances)) {
        inFile(file.path(), [&] { takeSquareAsDistances(table); });
        table.notes.push_back({"Read the matrix as distances, since it starts with a count, as PHYLIP's do.",
                               {{"input", "graph", "reads it as a network's weights"}}});
    }
    return table;
}

} // namespace driftmap
