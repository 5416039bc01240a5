#include "engine/formats/text/delimited.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/base/core/ranges.h"
#include "engine/formats/text/declarations.h"
#include "engine/formats/text/text_rows.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/interpret/roles.h"
#include "engine/map/interpret/vectors.h"

#include "engine/formats/graph/graphs.h"
#include "engine/formats/text/separator.h"
#include "engine/map/interpret/typed_column.h"
#include <fmt/format.h>

namespace driftmap {

namespace {

/// What a column's cells say about its decimal mark.
struct Marks {
    std::size_t point = 0; // cells that are numbers only with this mark
    std::size_t comma = 0;
    std::size_t unmarked = 0;
    std::string_view ambiguous; // such as 1.234, which is one number with either mark, and another with the other
};

class Reader {
public:
    Reader(const TextFile& file, const ReadOptions& options, const Progress& progress)
        : file_(file), declared_(file, options), options_(declared_.options),
          rows_(file, declared_.body, options_, progress.part(0, 0.1)),
          outline_(rows_, sampleCells(rows_.records, rows_.separator), options_, table_.notes) {
        for (std::size_t i = 0; i < outline_.dataRows.size(); ++i)
            rows_.records[i] = rows_.records[outline_.dataRows[i]];
        rows_.records.resize(outline_.dataRows.size());
        if (!declared_.names.empty()) {
            outline_.names = declared_.names;
            outline_.names.resize(outline_.width);
        }
        table_.declaredLabel = declared_.label;
        table_.samplesInColumns = declared_.samplesInColumns;
        table_.mayBeLog2 = declared_.mayBeLog2;
        table_.columnLabels = declared_.columnLabels;
        table_.rows = rows_.records.size();
        table_.columns = outline_.columns(table_.notes);
    }

    /// A list of pairs is recognized before it comes here, unless it stands under a title.
    std::optional<Table> readPairs(const Progress& progress) const {
        if (outline_.skipped == 0 || outline_.width > EdgeSample::mostColumns || !mayListPairs(options_))
            return std::nullopt;
        const PairRows pairs = pairRowsOfRecords(file_, rows_.records, rows_.separator, outline_.names);
        const std::optional<EdgeEnds> ends = endsOfPairs(pairs, options_);
        if (!ends)
            return std::nullopt;
        return inFile(file_.path(), [&] { return tableOfPairs(pairs, *ends, options_, progress); });
    }

    Table readTable(const Progress& progress) {
        requireDense(table_.rows, std::size_t(std::ranges::count(outline_.numeric, true)), file_.path());
        requireMemory(double(table_.rows) * double(std::ranges::count(outline_.numeric, false)) * sizeof(std::string),
                      file_.path() + ": its text");
        requireRoom();
        for (const std::size_t row :
             spreadRows(table_.rows, std::clamp<std::size_t>(200'000 / outline_.width, 50, 2000)))
            sample_.emplace_back(row, splitCells(rows_.records[row], rows_.separator));
        chooseRoles();
        parse(progress.part(0.1, 1));
        describe();
        for (const std::string& column : vectorColumns_)
            inFile(file_.path(), [&] { expandVectorCells(table_, column, progress.quiet()); });
        return std::move(table_);
    }

private:
    struct Stray {
        std::size_t count = 0;
        std::string_view first;
        std::size_t column = 0;
    };

    [[noreturn]] void failRagged(std::string_view record) const {
        file_.fail(record.data(), fmt::format("this row has {}, and the table has {}.",
                                              counted(splitCells(record, rows_.separator).size(), "cell"),
                                              counted(outline_.width, "column")));
    }

    /// A row too short to hold its separators is refused before memory is spent on its cells.
    void requireRoom() const {
        for (const std::string_view record : rows_.records)
            if (record.size() + 1 < outline_.width)
                failRagged(record);
    }

    std::string_view sampled(std::size_t s, std::size_t j) const {
        return j < sample_[s].second.size() ? sample_[s].second[j].raw : std::string_view();
    }

    Marks marksOf(std::size_t j) const {
        Marks marks;
        for (std::size_t s = 0; s < sample_.size(); ++s) {
            const std::string_view cell = sampled(s, j);
            if (cell.find_first_of(".,") == std::string_view::npos) {
                marks.unmarked += cell.empty() ? 0 : 1;
                continue;
            }
            const bool point = parseSpelledNumber(cell, '.') || parseQuantity(cell, '.');
            const bool comma = parseSpelledNumber(cell, ',') || parseQuantity(cell, ',');
            marks.point += point && !comma ? 1 : 0;
            marks.comma += comma && !point ? 1 : 0;
            marks.ambiguous = point && comma && marks.ambiguous.empty() ? cell : marks.ambiguous;
        }
        return marks;
    }

    /// The plan has "point", "comma", or the columns that have a comma.
    void chooseDecimals() {
        const std::string decided = options_.plan.decide("decimal", [this] {
            sniffDecimals();
            std::vector<Index> commas = allIndices(outline_.width);
            std::erase_if(commas, [this](Index j) { return decimals_[j] != ','; });
            return commas.empty() ? "point" : commas.size() == outline_.width ? "comma" : formatRanges(commas);
        });
        decimals_.assign(outline_.width, decided == "comma" ? ',' : '.');
        if (decided != "comma" && decided != "point" && !decided.empty())
            for (const Index j : parseRanges(decided, outline_.width))
                decimals_[j] = ',';
    }

    /// A column's own cells decide, or else the whole file's, or else what is usual with the separator.
    void sniffDecimals() {
        decimals_.assign(outline_.width, options_.decimal == Decimal::Comma ? ',' : '.');
        if (options_.decimal != Decimal::Auto)
            return;
        std::vector<Marks> marks(outline_.width);
        parallelFor(marks.size(), 32, [&](std::size_t begin, std::size_t end) {
            for (std::size_t j = begin; j < end; ++j)
                marks[j] = marksOf(j);
        });
        std::optional<char> ofThreeDecimals;
        std::vector<std::size_t> undecided; // columns that are no features, and follow the others
        Marks all;
        for (std::size_t j = 0; j < marks.size(); ++j) {
            all.point += outline_.numeric[j] ? marks[j].point : 0;
            all.comma += outline_.numeric[j] ? marks[j].comma : 0;
        }
        for (std::size_t j = 0; j < marks.size(); ++j) {
            const Marks& deciding = marks[j].point + marks[j].comma > 0 ? marks[j] : all;
            decimals_[j] = deciding.comma > deciding.point ? ',' : '.';
            const std::string_view cell = marks[j].ambiguous;
            const bool hasComma = cell.find(',') != std::string_view::npos;
            const bool usual = hasComma ? rows_.separator == ',' : rows_.separator != ';';
            if (deciding.point + deciding.comma > 0 || cell.empty() || usual || !outline_.numeric[j])
                continue;
            if (marks[j].unmarked == 0 &&
                table_.rows >= 5) { // whole numbers would hardly all lie between 1,000 and 999,999
                decimals_[j] = hasComma ? ',' : '.';
                if (!std::exchange(ofThreeDecimals, decimals_[j]))
                    table_.notes.push_back(
                        {fmt::format("Read numbers such as {} as having three decimals.", excerpt(cell)),
                         {{"decimal", hasComma ? "point" : "comma", "reads them as thousands"}}});
                continue;
            }
            if (options_.roleOf(table_.columns[j].name).value_or(Role::Feature) != Role::Feature) {
                undecided.push_back(j);
                continue;
            }
            file_.fail(cell.data(),
                       excerpt(cell) + " could have three decimals or a thousands separator, and nothing else in "
                                       "the file tells which.",
                       table_.columns[j].name,
                       {{"decimal", "point", "reads 1.234 as a fraction"}, {"decimal", "comma", "reads 1,234 as one"}});
        }
        for (const std::size_t j : undecided)
            decimals_[j] = ofThreeDecimals.value_or(rows_.separator == ';' ? ',' : '.');
    }

    void chooseRoles() {
        chooseDecimals();
        std::vector<ColumnSample>& samples = columnSamples_;
        samples.resize(outline_.width);
        parallelFor(samples.size(), 32, [&](std::size_t begin, std::size_t end) {
            for (std::size_t j = begin; j < end; ++j)
                samples[j] = sampleOf(j);
        });
        for (const std::size_t j : guessRoles(table_, samples, options_, !outline_.names.empty()))
            vectorColumns_.push_back(table_.columns[j].name);
        for (std::size_t j = 0; j < samples.size(); ++j) {
            Column& column = table_.columns[j];
            column.decimal = column.role == Role::Feature ? column.decimal : decimals_[j];
            if (column.role != Role::Feature)
                column.cells.resize(table_.rows);
            else if (samples[j].numbers.empty() && samples[j].words > 0)
                throw InputError(fmt::format("{}: column {} cannot be a feature, since it holds words such as {}.",
                                             file_.path(), column.name, excerpt(samples[j].firstWord)));
            else
                table_.codings.push_back(Coding::suitedTo(samples[j].numbers));
        }
    }

    ColumnSample sampleOf(std::size_t j) const {
        ColumnSample sample;
        sample.declared = j < declared_.roles.size() ? declared_.roles[j] : std::nullopt;
        sample.gapSigns = options_.gapSignsOf(table_.columns[j].name);
        const auto look = [&](std::size_t row, std::string_view cell) { sample.add(row, cell, decimals_[j]); };
        for (std::size_t s = 0; s < sample_.size(); ++s)
            look(sample_[s].first, sampled(s, j));
        // A column that is empty in the sample may still have a few cells.
        for (std::size_t row = 0;
             row < table_.rows && sample.numbers.size() + sample.words == 0 && outline_.width <= 200; ++row) {
            CellCursor cursor(rows_.records[row], rows_.separator);
            for (std::size_t before = 0; before < j; ++before)
                cursor.next();
            look(row, cursor.next().raw);
        }
        return sample;
    }

    Cell nextCell(CellCursor& cursor, std::size_t i, std::size_t j) const {
        if (cursor.atEnd())
            failRagged(rows_.records[i]);
        const Cell cell = cursor.next();
        if (cell.raw.size() > maxFieldBytes)
            file_.fail(cell.raw.data(),
                       fmt::format("a cell of {} is longer than the limit of {}.",
                                   describeBytes(double(cell.raw.size())), describeBytes(maxFieldBytes)),
                       table_.columns[j].name);
        return cell;
    }

    /// For each column, how many features with its decimal mark start there.
    std::vector<std::size_t> featureRuns() const {
        std::vector<std::size_t> runs(outline_.width + 1);
        for (std::size_t j = outline_.width; j-- > 0;)
            if (table_.columns[j].role == Role::Feature)
                runs[j] = 1 + (runs[j + 1] > 0 && decimals_[j + 1] == decimals_[j] ? runs[j + 1] : 0);
        return runs;
    }

    void parseRow(std::size_t i, std::span<const std::size_t> runs, std::span<double> values, Stray& stray) {
        if (const std::string_view line = rows_.records[i];
            outline_.holdsLines() && runs[0] == 0 && line.size() <= maxFieldBytes) {
            const std::vector<Cell> cells = splitCells(line, rows_.separator);
            const bool isOneCell =
                std::all_of(cells.begin() + 1, cells.end(), [](const Cell& cell) { return cell.raw.empty(); });
            table_.columns[0].cells[i] = isOneCell ? cells[0].text() : std::string(trimmed(line));
            return;
        }
        CellCursor cursor(rows_.records[i], rows_.separator);
        for (std::size_t j = 0, feature = 0; j < outline_.width;) {
            if (runs[j] == 0) {
                table_.columns[j].cells[i] = nextCell(cursor, i, j).text();
                ++j;
            } else if (const std::size_t plain =
                           cursor.nextPlainNumbers(decimals_[j], values.subspan(feature, runs[j]))) {
                j += plain;
                feature += plain;
            } else {
                const Cell cell = nextCell(cursor, i, j);
                const std::optional<double> number = columnSamples_[j].numberIn(cell.raw, decimals_[j]);
                if (!number && !columnSamples_[j].isGap(cell.raw) && stray.count++ == 0)
                    stray = {1, cell.raw, j};
                values[feature++] = number.value_or(NAN);
                ++j;
            }
        }
        float* const features = table_.features.row(i);
        for (std::size_t f = 0; f < values.size(); ++f)     // vectorized, and with no division
            features[f] = Coding().encode(values[f] + 0.0); // adding zero makes −0 the same as 0
        for (const std::size_t f : recoded_)
            features[f] = table_.codings[f].encode(values[f] + 0.0);
        table_.keepExact(i, values);
        while (!cursor.atEnd())
            if (!cursor.next().raw.empty())
                failRagged(rows_.records[i]);
    }

    void parse(const Progress& progress) {
        table_.features = Matrix(table_.rows, table_.codings.size());
        table_.exact = ExactValues(table_.rows, table_.codings.size());
        for (std::size_t f = 0; f < table_.codings.size(); ++f)
            if (table_.codings[f].origin != 0 || table_.codings[f].unit != 1)
                recoded_.push_back(f);
        const std::size_t grain = divideUp(200'000, outline_.width);
        std::vector<Stray> strays(divideUp(table_.rows, grain));
        const std::vector<std::size_t> runs = featureRuns();
        const auto parseRows = [&](std::size_t begin, std::size_t end) {
            std::vector<double> values(table_.codings.size());
            for (std::size_t i = begin; i < end; ++i)
                parseRow(i, runs, values, strays[begin / grain]);
        };
        parallelFor(table_.rows, grain, parseRows, progress);
        std::erase_if(strays, [](const Stray& stray) { return stray.count == 0; });
        std::size_t count = 0;
        for (const Stray& stray : strays)
            count += stray.count;
        if (count > 0)
            table_.notes.push_back(noteOnStrayCells(
                {.line = file_.lineOf(strays[0].first.data()), .column = table_.columns[strays[0].column].name},
                strays[0].first, count));
    }

    void describe() {
        if (table_.rows > 0)
            table_.firstDataLine = file_.lineOf(rows_.records[0].data());
        table_.detected = {
            {"format", "delimited text"},
            {"encoding", file_.encoding()},
            {"separator", separatorName(rows_.separator)},
            {"decimal", 2 * std::ranges::count(decimals_, ',') > std::ssize(decimals_) ? "comma" : "point"},
            {"header", outline_.names.empty() ? "no" : "yes"}};
        for (const std::string_view record :
             std::span(rows_.records).first(std::min(table_.rows, Table::previewRows))) {
            std::vector<std::string>& row = table_.firstRows.emplace_back();
            for (CellCursor cursor(record, rows_.separator); row.size() < outline_.width;)
                row.push_back(cursor.next().text());
        }
    }

    const TextFile& file_;
    Declarations declared_;
    const ReadOptions& options_;
    Table table_;
    TextRows rows_;
    Outline outline_;
    std::vector<std::pair<std::size_t, std::vector<Cell>>> sample_; // rows and their cells
    std::vector<ColumnSample> columnSamples_;
    std::vector<char> decimals_;
    std::vector<std::string> vectorColumns_;
    std::vector<std::size_t> recoded_; // the few features that are not stored as they are
};

} // namespace

Table readDelimited(const TextFile& file, const ReadOptions& options, const Progress& progress) {
    Reader reader(file, options, progress);
    std::optional<Table> pairs = reader.readPairs(progress.part(0.1, 1));
    return pairs ? std::move(*pairs) : reader.readTable(progress);
}

} // namespace driftmap
