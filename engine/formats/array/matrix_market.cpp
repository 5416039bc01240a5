#include "engine/formats/array/matrix_market.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/formats/stream/encoding.h"
#include "engine/formats/stream/text_file.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/words.h"

#include "engine/map/interpret/adjacency.h"
#include "engine/map/interpret/graph_builder.h"
#include <cfloat>
#include <fmt/format.h>

namespace driftmap {

namespace {

/// A file's lines, a few megabytes at a time.
class Lines {
public:
    Lines(InputFile& file, const Progress& progress) : file_(file), progress_(progress.quiet()) {
        if (isWideText(file.peek(4096)))
            rest_ = buffer_ = TextFile(file).text();
    }

    /// False at the end.
    bool next(std::string_view& line) {
        if (rest_.size() <= maxFieldBytes && !ended_) {
            buffer_.erase(0, buffer_.size() - rest_.size());
            const std::size_t kept = buffer_.size();
            buffer_.resize(kept + (number_ == 0 ? 2 : 8) * maxFieldBytes);
            const std::size_t room = buffer_.size() - kept;
            buffer_.resize(kept + file_.read(std::span(buffer_).subspan(kept), progress_));
            ended_ = buffer_.size() - kept < room;
            rest_ = buffer_;
        }
        if (rest_.empty())
            return false;
        ++number_;
        line = takeLine(rest_);
        if (line.size() >= maxFieldBytes)
            fail(fmt::format("this line is longer than the limit of {}.", describeBytes(maxFieldBytes)));
        return true;
    }

    /// The same, past blank lines and comments.
    bool nextData(std::string_view& line) {
        while (next(line))
            if (line = trimmed(line); !line.empty() && line[0] != '%')
                return true;
        return false;
    }

    std::size_t number() const { return number_; }
    [[noreturn]] void fail(std::string_view message) const {
        throw InputError(Place{file_.path(), number_}, std::string(message));
    }

private:
    InputFile& file_;
    Progress progress_;
    std::string buffer_;
    std::string_view rest_;
    std::size_t number_ = 0;
    bool ended_ = false;
};

Index takePlace(std::string_view& line, std::size_t size, const char* what, const Lines& lines) {
    const std::string_view word = takeWord(line);
    const std::size_t place = parseCount(word).value_or(0);
    if (place < 1 || place > size)
        lines.fail(fmt::format("{} is not a {} from 1 to {}.", excerpt(word), what, grouped(size)));
    return Index(place - 1);
}

} // namespace

bool isMatrixMarket(std::string_view start) {
    std::string text = lowered(start.substr(0, 80));
    std::erase_if(text, [](char c) { return c <= ' ' || c > '~'; }); // whatever the encoding
    return text.starts_with("%%matrixmarket") || text.starts_with("%matrixmarket");
}

MatrixMarket readMatrixMarket(InputFile& file, const Progress& progress) {
    Lines lines(file, progress);
    std::string_view line;
    while (lines.next(line) && trimmed(line).empty()) {
    }
    const std::string banner = lowered(line);
    const auto says = [&](const char* word) { return banner.find(word) != std::string::npos; };
    if (!isMatrixMarket(banner) || says("complex") || says("skew") || says("hermitian") ||
        says("coordinate") == says("array"))
        lines.fail(
            "Driftmap reads Matrix Market files of real, integer or pattern entries that are general or symmetric.");
    const bool listed = says("coordinate");
    const bool pattern = says("pattern");
    MatrixMarket matrix;
    matrix.symmetric = says("symmetric");
    const std::vector<std::string_view> sizes =
        lines.nextData(line) ? splitWords(line) : std::vector<std::string_view>();
    if (sizes.size() != (listed ? 3U : 2U) ||
        !std::ranges::all_of(sizes, [](auto word) { return parseCount(word).has_value(); }))
        lines.fail("the counts of rows, columns and entries should stand here.");
    matrix.rows = parseCount(sizes[0]).value();
    matrix.columns = parseCount(sizes[1]).value();
    requireShape(std::max(matrix.rows, matrix.columns), 0, file.path());
    if (matrix.symmetric && matrix.rows != matrix.columns)
        lines.fail("a symmetric matrix must be square.");
    const std::size_t whole = matrix.symmetric ? matrix.rows * (matrix.rows + 1) / 2 : matrix.rows * matrix.columns;
    const std::size_t promised = listed ? parseCount(sizes[2]).value() : whole;

    std::size_t found = 0;
    for (MatrixMarket::Entry entry{0, 0, 1}; lines.nextData(line); ++found) {
        if (found == promised)
            lines.fail(fmt::format("there are more entries than the {} that the header promises.", grouped(promised)));
        if (found % (1 << 20) == 0) {
            progress.report(double(found) / double(promised));
            requireMemory(double(found) * 3 * sizeof entry, "Reading " + file.path());
        }
        if (listed) {
            entry.row = takePlace(line, matrix.rows, "row", lines);
            entry.column = takePlace(line, matrix.columns, "column", lines);
        } else if (found > 0 && ++entry.row == matrix.rows) {
            ++entry.column;
            entry.row = matrix.symmetric ? entry.column : 0;
        }
        const std::optional<double> value = pattern ? 1 : parseNumber(line);
        if (!value || !std::isfinite(*value))
            lines.fail(excerpt(trimmed(line)) + " is not a finite number.");
        entry.value = *value;
        if (entry.value < 0 && matrix.firstNegativeLine == 0)
            matrix.firstNegativeLine = lines.number();
        if (entry.value != 0)
            matrix.entries.push_back(entry);
    }
    if (found < promised)
        throw InputError(fmt::format("{} is cut short: its header promises {} entries, and {} follow.", file.path(),
                                     grouped(promised), grouped(found)));
    return matrix;
}

SparseRows MatrixMarket::sparseRows(bool transposed) const {
    return collectLists(transposed ? columns : rows, [&](const auto& add) {
        for (const Entry& entry : entries) {
            const float value = Coding().encode(entry.value);
            transposed ? add(entry.column, entry.row, value) : add(entry.row, entry.column, value);
            if (symmetric && entry.row != entry.column)
                transposed ? add(entry.row, entry.column, value) : add(entry.column, entry.row, value);
        }
    });
}

Table MatrixMarket::table(const Progress& progress) const {
    if (symmetric || entries.size() != rows * columns)
        return tableOfNumbers(sparseRows(false), columns);
    std::vector<double> values(entries.size());
    for (const Entry& entry : entries)
        values[entry.row * columns + entry.column] += entry.value;
    return tableOfNumbers(
        rows, columns, [&](std::size_t i, std::size_t j) { return values[i * columns + j]; }, progress);
}

Table graphOfMatrix(const MatrixMarket& matrix, const std::string& path) {
    requireSquare(matrix.rows, matrix.columns, path);
    if (matrix.firstNegativeLine > 0)
        throw InputError({path, matrix.firstNegativeLine}, "this weight is negative.",
                         {{"input", "table", "reads the matrix as features"}});
    GraphBuilder graph(path);
    graph.numberNodes(matrix.rows);
    for (const MatrixMarket::Entry& entry : matrix.entries)
        graph.addEdge(entry.row, entry.column, std::min(entry.value, double(FLT_MAX)));
    graph.dropMirroredEdges();
    return graph.finish("Matrix Market");
}

} // namespace driftmap
