#include "engine/formats/text/outline.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/base/core/ranges.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/interpret/known_programs.h"
#include "engine/map/interpret/names.h"

#include <fmt/format.h>
#include <set>

namespace driftmap {

namespace {

bool isWord(const Cell& cell) {
    return !holdsNumber(cell) && !isMissing(cell.raw);
}

/// Sorts records into data and the things that people put around data.
class Sorter {
public:
    Sorter(const Outline& outline, const RawRows& rows)
        : outline_(outline), rows_(rows), numerics_(std::size_t(std::ranges::count(outline.numeric, true))) {}

    template <typename Test>
    std::size_t amongNumeric(const CellRow& cells, const Test& test) const {
        std::size_t count = 0;
        for (std::size_t j = 0; j < std::min(cells.size(), outline_.width); ++j)
            count += outline_.numeric[j] && test(cells[j]) ? 1 : 0;
        return count;
    }

    /// R leaves out the header's cell above its row names.
    bool isFull(const CellRow& cells) const {
        const auto filled = [](const Cell& cell) { return !cell.raw.empty(); };
        const auto used = std::size_t(std::find_if(cells.rbegin(), cells.rend(), filled).base() - cells.begin());
        const auto count = std::size_t(std::ranges::count_if(cells, filled));
        return used <= outline_.width && cells.size() + 1 >= outline_.width && 2 * count >= outline_.width;
    }

    bool isData(const CellRow& cells) const {
        const std::size_t numbers = amongNumeric(cells, holdsNumber);
        if (numerics_ == 0)
            return cells.size() >= outline_.width;
        return (numbers > 0 && numbers >= amongNumeric(cells, isWord) && 2 * cells.size() >= outline_.width) ||
               std::ranges::all_of(cells, holdsNumber);
    }

    bool isHeading(const CellRow& cells) const {
        const bool aboveRowNumbers =
            numerics_ == 1 && outline_.numeric[0] && cells[0].raw.empty() && outline_.width > 1; // as R writes it
        return isFull(cells) &&
               (numerics_ == 0 || aboveRowNumbers || (amongNumeric(cells, isWord) > 0 && !isData(cells)));
    }

    /// Words above columns of numbers and nothing above the others, or no unit at all.
    bool holdsOnlyUnits(const CellRow& cells) const {
        const auto filled =
            std::size_t(std::ranges::count_if(cells, [](const Cell& cell) { return !cell.raw.empty(); }));
        return (cells.size() >= outline_.width && filled > 0 && filled == amongNumeric(cells, isWord)) ||
               (cells.size() > 1 && std::ranges::all_of(cells, [](const Cell& cell) { return isMissing(cell.raw); }));
    }

    bool isComment(std::size_t row) const {
        if (!rows_.commentedCells(row))
            return false;
        const CellRow cells = rows_.cells(row);
        return cells.size() < outline_.width || !isFull(cells) || !isData(cells) ||
               (outline_.numeric[0] && isWord(cells[0]));
    }

    /// NumPy writes its header as a comment.
    CellRow headingCells(std::size_t row) const {
        return isComment(row) ? rows_.commentedCells(row).value() : rows_.cells(row);
    }

    /// Numbers can be names too: pandas' 0, 1, 2, or years, or wavelengths.
    bool holdsNumberedHeader(const CellRow& first, std::span<const CellRow> sample) const {
        const auto rises = [&](const CellRow& cells, bool evenly) {
            std::vector<double> values;
            for (std::size_t j = 0; j < std::min(cells.size(), outline_.width); ++j)
                if (const auto value = parseNumber(cells[j].raw); value && outline_.numeric[j])
                    values.push_back(*value);
            for (std::size_t j = 1; j < values.size(); ++j)
                if (values[j] <= values[j - 1] ||
                    (evenly && std::abs((values[j] - values[j - 1]) / (values[1] - values[0]) - 1) > 1e-6))
                    return std::size_t{0};
            return values.size();
        };
        if (sample.size() < 3 || rises(first, false) < 2)
            return false;
        const auto fractional = [](const CellRow& cells) {
            return std::ranges::any_of(cells, [](const Cell& cell) {
                return holdsNumber(cell) && cell.raw.find_first_of(".,") != std::string_view::npos;
            });
        };
        const bool named = std::ranges::any_of(first, [](const Cell& cell) { return isKnownName(cell.raw); }) ||
                           (first[0].raw.empty() && !sample.back()[0].raw.empty()) ||
                           first.size() + 1 == outline_.width;
        const bool unlikeRest = rises(sample.back(), true) < 2 && rises(sample[sample.size() / 2], true) < 2;
        const bool counts = (first[0].raw == "0" && first[1].raw == "1") || rises(first, true) >= 4;
        if (rises(first, true) == 0)
            return named && rises(first, false) >= 6 && rises(sample.back(), false) == 0;
        return (named && (unlikeRest || outline_.width < 5)) || (unlikeRest && rises(first, true) >= 8) ||
               (counts && !fractional(first) && std::ranges::all_of(sample.subspan(1), fractional));
    }

private:
    const Outline& outline_;
    const RawRows& rows_;
    std::size_t numerics_;
};

/// Without the empty cells that trailing separators leave.
std::size_t sniffWidth(const std::vector<CellRow>& sample) {
    std::size_t width = usualWidth(sample).first;
    const auto isEmptyThroughout = [&](std::size_t j) {
        return std::ranges::all_of(sample,
                                   [j](const CellRow& cells) { return j >= cells.size() || cells[j].raw.empty(); });
    };
    while (width > 1 && isEmptyThroughout(width - 1))
        --width;
    return width;
}

/// The columns in which more than a third of the cells are numbers, going by the later half of the sample.
std::vector<Index> sniffNumericColumns(const std::vector<CellRow>& sample, std::size_t width) {
    std::vector<Index> numeric;
    for (Index j = 0; j < width; ++j) {
        int balance = 0;
        for (const CellRow& cells : std::span(sample).subspan(sample.size() / 2))
            if (cells.size() >= width && !isMissing(cells[j].raw))
                balance += holdsNumber(cells[j]) ? 2 : -1;
        if (balance > 0)
            numeric.push_back(j);
    }
    return numeric;
}

/// Whether a row of words is among the categories of most columns that have any, as a header would not be.
bool recursInItsColumns(const CellRow& first, const std::vector<CellRow>& sample) {
    const auto isSame = [](const Cell& a, const Cell& b) { return a.raw == b.raw; };
    std::size_t categorical = 0;
    std::size_t recurring = 0;
    for (std::size_t j = 0; j < first.size(); ++j) {
        std::set<std::string_view> values;
        for (const CellRow& cells : sample)
            if (j < cells.size() && !std::ranges::equal(cells, first, isSame))
                values.insert(cells[j].raw);
        categorical += 2 * values.size() <= sample.size() ? 1 : 0;
        recurring += !first[j].raw.empty() && values.contains(first[j].raw) ? 1 : 0;
    }
    return recurring > 0 && 2 * recurring >= categorical;
}

/// Counted in records.
struct Heading {
    std::optional<std::size_t> names;
    std::size_t firstData = 0;
};

/// Records at the end that are no data, such as a source or a count of rows.
std::size_t sniffFooter(const Outline& outline, const RawRows& rows) {
    const auto isFooter = [&](Index row) {
        const CellRow cells = rows.cells(row);
        const auto filled = std::ranges::count_if(cells, [](const Cell& cell) { return !cell.raw.empty(); });
        const bool loneWordAmidNumbers = outline.width > 1 && filled == 1 && outline.numeric[0];
        const bool holdsData =
            rows.separator == ' ' ? Sorter(outline, rows).isData(cells) : std::ranges::any_of(cells, holdsNumber);
        return isWord(cells[0]) && (cells.size() < outline.width || loneWordAmidNumbers) && !holdsData;
    };
    std::size_t left = outline.dataRows.size();
    while (left > 2 && isFooter(outline.dataRows[left - 1]))
        --left;
    return outline.dataRows.size() - left;
}

Heading sniffHeading(const Outline& outline, const RawRows& rows, const std::vector<CellRow>& sample,
                     const ReadOptions& options, Notes& notes) {
    const Answer answer = options.header;
    const Sorter sorter(outline, rows);
    std::optional<std::size_t> header;
    std::size_t distinct = 0;
    std::size_t first = 0;
    for (std::size_t r = 0; r < std::min<std::size_t>(rows.size(), 10 * sampledRecords); ++r) {
        const bool commented = sorter.isComment(r);
        const CellRow cells = sorter.headingCells(r);
        if (answer != Answer::Auto && !commented)
            return answer == Answer::Yes ? Heading{r, r + 1} : Heading{{}, r};
        if (outline.holdsLines() && !commented && (cells.size() > 1 || std::ranges::count(cells[0].raw, ' ') >= 3))
            return {{}, r}; // a sentence is no name
        std::set<std::string_view> names;
        for (const Cell& cell : cells)
            names.insert(cell.raw);
        if (sorter.isHeading(cells) && !(commented && cells.size() != outline.width)) {
            // Of several, such as a title, the names and their units, the names differ most from each other.
            const bool units = std::ranges::all_of(cells, [](const Cell& cell) {
                return cell.raw.size() <= 4 || cell.raw.find_first_of("([/") != std::string_view::npos;
            });
            if (names.size() > distinct || (names.size() == distinct && !units))
                header = r;
            distinct = commented ? 0 : std::max(distinct, names.size());
            if (std::ranges::count(outline.numeric, true) == 0 && !commented) {
                if (!recursInItsColumns(cells, sample))
                    return {r, r + 1};
                notes.push_back({"The first row's words come again in their columns, so it was taken as data.",
                                 {{"header", "yes", "makes it the columns' names"}}});
                return {{}, r};
            }
        } else if (!commented && sorter.isData(cells)) {
            if (header || !sorter.holdsNumberedHeader(cells, sample))
                break;
            notes.push_back({"The first row holds rising numbers, and was taken as the columns' names.",
                             {{"header", "no", "makes it data"}}});
            return {r, r + 1};
        } else if (header && sorter.holdsOnlyUnits(cells)) {
            return {header, r + 1};
        } else if (!commented && (header || sorter.isFull(cells)) && cells.size() >= outline.width &&
                   (distinct > 0 || outline.width > 2)) {
            break; // a row whose numbers are all missing
        }
        first = r + 1;
    }
    return {header, first};
}

/// The header of a known program that writes further headings below it. Without one, it has no names.
Heading sniffKnownHeading(const RawRows& raw) {
    constexpr std::size_t searched = 8;
    std::vector<std::vector<std::string>> rows(std::min(searched, raw.size()));
    for (std::size_t r = 0; r < rows.size(); ++r)
        std::ranges::transform(raw.cells(r), std::back_inserter(rows[r]), &Cell::text);
    for (std::size_t r = 0; r < rows.size(); ++r)
        if (const std::size_t count = countSubheadings(rows[r], std::span(rows).subspan(r + 1)); count > 0)
            return {r, r + 1 + count};
    return {};
}

/// A question with several columns is named above the first of them, and the row below names its parts.
void nameParts(std::vector<std::string>& names, const CellRow& parts) {
    std::string question;
    for (std::size_t j = 0; j < std::min(names.size(), parts.size()); ++j) {
        const bool several = names[j].empty() || (j + 1 < names.size() && names[j + 1].empty());
        question = names[j].empty() ? question : names[j];
        if (several && !parts[j].raw.empty())
            names[j] = question + ": " + parts[j].text();
    }
}

} // namespace

std::vector<Column> Outline::columns(Notes& notes) const {
    std::vector<Column> all;
    for (std::size_t j = 0; j < width; ++j) {
        const std::string unnamed = j == 0 && !names.empty() ? "row names" : fmt::format("f{}", j + 1);
        all.push_back({names.empty() || names[j].empty() ? unnamed : names[j]});
    }
    if (const std::vector<std::string> repeated = makeNamesUnique(all); !repeated.empty())
        notes.emplace_back(fmt::format("Numbered the columns that share a name: {}.", listed(repeated)));
    if (skipped > 0)
        notes.emplace_back(fmt::format("Skipped {} of titles, units or comments.", counted(skipped, "line")));
    return all;
}

Outline::Outline(const RawRows& rows, const std::vector<CellRow>& sample, const ReadOptions& options, Notes& notes) {
    const ReadPlan& plan = options.plan;
    requireShape(rows.size(), usualWidth(sample).first, rows.placeOf(0).file);
    width = std::max<std::size_t>(1, plan.decideCount("width", maxColumns, [&] { return sniffWidth(sample); }));
    numeric.resize(width);
    const std::string numericColumns =
        plan.decide("numeric-columns", [&] { return formatRanges(sniffNumericColumns(sample, width)); });
    for (const Index j : numericColumns.empty() ? std::vector<Index>() : parseRanges(numericColumns, width))
        numeric[j] = true;

    Heading sniffed;
    const bool subheadings = plan.decideWhether("subheadings", [&] {
        sniffed = options.header == Answer::No ? Heading() : sniffKnownHeading(rows);
        return sniffed.names.has_value();
    });
    if (!subheadings && plan.isOpen("header"))
        sniffed = sniffHeading(*this, rows, sample, options, notes);
    const bool hasHeader = plan.decideWhether("header", [&] { return sniffed.names.has_value(); });
    const std::size_t skip = plan.decideCount("skip", rows.size() - (hasHeader ? 1 : 0),
                                              [&] { return sniffed.names.value_or(sniffed.firstData); });
    const std::size_t afterHeader = skip + (hasHeader ? 1 : 0);
    const std::size_t first = afterHeader + plan.decideCount("unit-rows", rows.size() - afterHeader,
                                                             [&] { return sniffed.firstData - afterHeader; });
    const Sorter sorter(*this, rows);
    const CellRow header = hasHeader ? sorter.headingCells(skip) : CellRow();
    if (hasHeader) {
        names.resize(header.size() < width ? 1 : 0);
        for (const Cell& cell : std::span(header).first(std::min(width, header.size())))
            names.push_back(cell.text());
        names.resize(width);
        if (subheadings && first > afterHeader)
            nameParts(names, rows.cells(afterHeader));
        if (header.size() + 1 == width && sample.size() > 1 && numeric[0] && rows.separator == ',' && width == 2 &&
            options.header == Answer::Auto)
            throw InputError(rows.placeOf(first - 1), "the header has 1 cell, and the rows have 2.",
                             {{"separator", "semicolon", "takes the comma as a decimal mark"},
                              {"header", "yes", "takes the first cell as the row's name"}});
    }
    const bool headingMayRecur = hasHeader && first > 0 && std::ranges::any_of(header, isWord);
    for (auto row = Index(first); row < rows.size(); ++row)
        if (!(headingMayRecur && rows.areEqual(row, first - 1)) && !sorter.isComment(row))
            dataRows.push_back(row);
    dataRows.resize(dataRows.size() -
                    plan.decideCount("footer", dataRows.size(), [&] { return sniffFooter(*this, rows); }));
    skipped = rows.size() - dataRows.size() - (hasHeader ? 1 : 0);
}

} // namespace driftmap
