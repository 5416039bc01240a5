#include "engine/io/text/dialect.h"

#include "engine/core/error.h"
#include "engine/core/limits.h"
#include "engine/core/ranges.h"
#include "engine/io/guess/exporters.h"
#include "engine/io/guess/names.h"
#include "engine/io/stream/numbers.h"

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
    explicit Sorter(const Dialect& dialect)
        : dialect_(dialect), numerics_(std::size_t(std::ranges::count(dialect.numeric, true))) {}

    template <typename Test>
    std::size_t amongNumeric(const CellRow& cells, const Test& test) const {
        std::size_t count = 0;
        for (std::size_t j = 0; j < std::min(cells.size(), dialect_.width); ++j)
            count += dialect_.numeric[j] && test(cells[j]) ? 1 : 0;
        return count;
    }

    /// R leaves out the header's cell above its row names.
    bool isFull(const CellRow& cells) const {
        const auto filled = [](const Cell& cell) { return !cell.raw.empty(); };
        const auto used = std::size_t(std::find_if(cells.rbegin(), cells.rend(), filled).base() - cells.begin());
        const auto count = std::size_t(std::ranges::count_if(cells, filled));
        return used <= dialect_.width && cells.size() + 1 >= dialect_.width && 2 * count >= dialect_.width;
    }

    bool isData(const CellRow& cells) const {
        const std::size_t numbers = amongNumeric(cells, holdsNumber);
        if (numerics_ == 0)
            return cells.size() >= dialect_.width;
        return (numbers > 0 && numbers >= amongNumeric(cells, isWord) && 2 * cells.size() >= dialect_.width) ||
               std::ranges::all_of(cells, holdsNumber);
    }

    bool isHeading(const CellRow& cells) const {
        return isFull(cells) && (numerics_ == 0 || (amongNumeric(cells, isWord) > 0 && !isData(cells)));
    }

    bool isComment(std::string_view record) const {
        if (!looksCommented(record))
            return false;
        const CellRow cells = splitCells(record, dialect_.separator);
        return cells.size() < dialect_.width || !isFull(cells) || !isData(cells) ||
               (dialect_.numeric[0] && isWord(cells[0]));
    }

    /// Numbers can be names too: pandas' 0, 1, 2, or years, or wavelengths.
    bool holdsNumberedHeader(const CellRow& first, std::span<const CellRow> sample) const {
        const auto rises = [&](const CellRow& cells, bool evenly) {
            std::vector<double> values;
            for (std::size_t j = 0; j < std::min(cells.size(), dialect_.width); ++j)
                if (const auto value = parseNumber(cells[j].raw); value && dialect_.numeric[j])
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
                           first.size() + 1 == dialect_.width;
        const bool unlikeRest = rises(sample.back(), true) < 2 && rises(sample[sample.size() / 2], true) < 2;
        const bool counts = (first[0].raw == "0" && first[1].raw == "1") || rises(first, true) >= 4;
        if (rises(first, true) == 0)
            return named && rises(first, false) >= 6 && rises(sample.back(), false) == 0;
        return (named && (unlikeRest || dialect_.width < 5)) || (unlikeRest && rises(first, true) >= 8) ||
               (counts && !fractional(first) && std::ranges::all_of(sample.subspan(1), fractional));
    }

private:
    const Dialect& dialect_;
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

/// NumPy writes its header as a comment.
CellRow headingCells(const Dialect& dialect, std::string_view record) {
    if (Sorter(dialect).isComment(record))
        record.remove_prefix(std::min(record.size(), record.find_first_not_of("#%/ ")));
    return splitCells(record, dialect.separator);
}

/// Records at the end that are no data, such as a source or a count of rows.
std::size_t sniffFooter(const Dialect& dialect) {
    const auto isFooter = [&](std::string_view record) {
        const CellRow cells = splitCells(record, dialect.separator);
        const auto filled = std::ranges::count_if(cells, [](const Cell& cell) { return !cell.raw.empty(); });
        const bool loneWordAmidNumbers = dialect.width > 1 && filled == 1 && dialect.numeric[0];
        const bool holdsData =
            dialect.separator == ' ' ? Sorter(dialect).isData(cells) : std::ranges::any_of(cells, holdsNumber);
        return isWord(cells[0]) && (cells.size() < dialect.width || loneWordAmidNumbers) && !holdsData;
    };
    std::size_t left = dialect.records.size();
    while (left > 2 && isFooter(dialect.records[left - 1]))
        --left;
    return dialect.records.size() - left;
}

Heading sniffHeading(const Dialect& dialect, const std::vector<CellRow>& sample, const ReadOptions& options,
                     Notes& notes) {
    const Answer answer = options.header;
    const Sorter sorter(dialect);
    std::optional<std::size_t> header;
    std::size_t distinct = 0;
    std::size_t first = 0;
    for (std::size_t r = 0; r < std::min<std::size_t>(dialect.records.size(), 10 * sampledRecords); ++r) {
        const std::string_view record = dialect.records[r];
        const bool commented = sorter.isComment(record);
        const CellRow cells = headingCells(dialect, record);
        if (answer != Answer::Auto && !commented)
            return answer == Answer::Yes ? Heading{r, r + 1} : Heading{{}, r};
        if (dialect.holdsLines() && !commented && (cells.size() > 1 || std::ranges::count(record, ' ') >= 3))
            return {{}, r}; // a sentence is no name
        std::set<std::string_view> names;
        for (const Cell& cell : cells)
            names.insert(cell.raw);
        if (sorter.isHeading(cells) && !(commented && cells.size() != dialect.width)) {
            // Of several, such as a title, the names and their units, the names differ most from each other.
            const bool units = std::ranges::all_of(cells, [](const Cell& cell) {
                return cell.raw.size() <= 4 || cell.raw.find_first_of("([/") != std::string_view::npos;
            });
            if (names.size() > distinct || (names.size() == distinct && !units))
                header = r;
            distinct = commented ? 0 : std::max(distinct, names.size());
            if (std::ranges::count(dialect.numeric, true) == 0 && !commented) {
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
        } else if (header && cells.size() > 1 &&
                   std::ranges::all_of(cells, [](const Cell& cell) { return isMissing(cell.raw); })) {
            return {header, r + 1}; // a row of units, in which there are none
        } else if (!commented && (header || sorter.isFull(cells)) && cells.size() >= dialect.width &&
                   (distinct > 0 || dialect.width > 2)) {
            break; // a row whose numbers are all missing
        }
        first = r + 1;
    }
    return {header, first};
}

/// The header of a known exporter that writes further headings below it. Without one, it has no names.
Heading sniffExportersHeading(const Dialect& dialect) {
    constexpr std::size_t searched = 8;
    std::vector<std::vector<std::string>> rows;
    for (const std::string_view record : std::span(dialect.records).first(std::min(searched, dialect.records.size())))
        std::ranges::transform(splitCells(record.substr(0, maxFieldBytes), dialect.separator),
                               std::back_inserter(rows.emplace_back()), &Cell::text);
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

Dialect::Dialect(const TextFile& file, std::string_view text, const ReadOptions& options, Notes& notes,
                 const Progress& progress) {
    for (std::size_t line = 0; line < options.skip && !text.empty(); ++line)
        takeLine(text);
    char named = separatorOf(options.separator);
    if (text.size() > 5 && text.starts_with("sep=") &&
        separators.find(text[4]) != std::string_view::npos) { // Excel's hint
        const char hinted = takeLine(text)[4];
        named = named != 0 ? named : hinted;
    }
    const ReadPlan& plan = options.plan;
    separator = separatorNamed(
        plan.decide("separator", [&] { return separatorName(named != 0 ? named : detectSeparator(text)); }));
    const char* badQuote = nullptr;
    records = splitRecords(text, separator, maxRows + 1000, &badQuote, progress);
    if (badQuote)
        file.fail(badQuote, "a quote opens here and is never closed.");
    if (records.empty())
        throw InputError(fmt::format("{} is empty.", file.path()));
    const std::vector<CellRow> sample = sampleCells(records, separator);
    requireShape(records.size(), usualWidth(sample).first, file.path());
    width = std::max<std::size_t>(1, plan.decideCount("width", maxColumns, [&] { return sniffWidth(sample); }));
    numeric.resize(width);
    const std::string numericColumns =
        plan.decide("numeric-columns", [&] { return formatRanges(sniffNumericColumns(sample, width)); });
    for (const Index j : numericColumns.empty() ? std::vector<Index>() : parseRanges(numericColumns, width))
        numeric[j] = true;

    Heading sniffed;
    const bool subheadings = plan.decideWhether("subheadings", [&] {
        sniffed = options.header == Answer::No ? Heading() : sniffExportersHeading(*this);
        return sniffed.names.has_value();
    });
    if (!subheadings && plan.isOpen("header"))
        sniffed = sniffHeading(*this, sample, options, notes);
    const bool hasHeader = plan.decideWhether("header", [&] { return sniffed.names.has_value(); });
    const std::size_t skip = plan.decideCount("skip", records.size() - (hasHeader ? 1 : 0),
                                              [&] { return sniffed.names.value_or(sniffed.firstData); });
    const std::size_t afterHeader = skip + (hasHeader ? 1 : 0);
    const std::size_t first = afterHeader + plan.decideCount("unit-rows", records.size() - afterHeader,
                                                             [&] { return sniffed.firstData - afterHeader; });
    const CellRow header = hasHeader ? headingCells(*this, records[skip]) : CellRow();
    if (hasHeader) {
        names.resize(header.size() < width ? 1 : 0);
        for (const Cell& cell : std::span(header).first(std::min(width, header.size())))
            names.push_back(cell.text());
        names.resize(width);
        if (subheadings && first > afterHeader)
            nameParts(names, splitCells(records[afterHeader], separator));
        if (header.size() + 1 == width && sample.size() > 1 && numeric[0] && separator == ',' && width == 2 &&
            options.header == Answer::Auto)
            file.fail(records[first - 1].data(), "the header has 1 cell, and the rows have 2.", {},
                      {{"separator", "semicolon", "takes the comma as a decimal mark"},
                       {"header", "yes", "takes the first cell as the row's name"}});
    }
    const Sorter sorter(*this);
    const std::size_t all = records.size();
    const std::string_view heading =
        hasHeader && first > 0 && std::ranges::any_of(header, isWord) ? records[first - 1] : "";
    records.erase(records.begin(), records.begin() + std::ptrdiff_t(first));
    std::erase_if(records, [&](std::string_view record) { return record == heading || sorter.isComment(record); });
    records.resize(records.size() - plan.decideCount("footer", records.size(), [&] { return sniffFooter(*this); }));
    skipped = all - records.size() - (hasHeader ? 1 : 0);
}

} // namespace driftmap
