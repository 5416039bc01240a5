#include "engine/formats/saved/migration.h"

#include "engine/base/core/ranges.h"
#include "engine/base/platform/paths.h"
#include "engine/embedding/prepare/sparse.h"
#include "engine/formats/graph/graphs.h"
#include "engine/formats/saved/saved_data.h"
#include "engine/formats/stream/input_file.h"
#include "engine/map/cells/words.h"

#include <algorithm>
#include <cmath>
#include <filesystem>

namespace driftmap {
namespace {

using FileReadings = std::vector<FileReading>;

/// Each reading as it is, and then changed by each of the values.
template <typename Value, typename Change>
FileReadings varied(const FileReadings& readings, std::initializer_list<Value> values, const Change& change) {
    FileReadings all = readings;
    for (const Value& value : values)
        for (const FileReading& reading : readings)
            change(all.emplace_back(reading), value);
    return all;
}

bool hasNote(const Dataset& saved, std::string_view start) {
    return std::ranges::any_of(saved.notes, [&](const Message& note) { return note.text.starts_with(start); });
}

/// As its notes count them.
std::size_t skippedLines(const Dataset& saved) {
    for (const Message& note : saved.notes)
        if (const std::vector<std::string_view> words = splitWords(note.text);
            words.size() > 1 && words[0] == "Skipped")
            return parseCount(words[1]).value_or(0);
    return 0;
}

/// What release 0.1 decided, as release 0.2 would have recorded it.
void completeFirstRecord(const Dataset& saved, ImportOptions& options) {
    ReadOptions& read = options.read;
    if (read.input == Input::Auto && saved.table->codings.empty())
        read.input = Input::Graph;
    else if (read.input == Input::Auto)
        read.input = hasNote(saved, "Read the square matrix as distances") ? Input::Distances : Input::Table;
    if (read.transpose == Answer::Auto)
        read.transpose = Answer::No;
    for (const Column& column : saved.table->columns)
        if (read.input != Input::Graph && read.transpose == Answer::No)
            read.roles[column.name] = column.role;
    if (saved.labelColumn)
        read.label = saved.table->columns[*saved.labelColumn].name;
    if (read.input != Input::Table)
        return;
    options.counts = hasNote(saved, "Treated the values as raw counts") ? Answer::Yes : Answer::No;
    if (options.scale == Scale::Auto)
        options.scale = hasNote(saved, "Standardized the columns") ? Scale::Standard : Scale::None;
}

/// Release 0.1 took the first of an AnnData file's matrices, one sample of a 10x folder, and as a weight either a
/// column of certain names or, without a header that names the ends, the third.
FileReadings firstReadings(const FileReading& recorded) {
    const ReadOptions& read = recorded.options.read;
    if (isFolder(recorded.path)) {
        FileReadings readings{recorded};
        std::error_code error;
        for (const auto& entry : std::filesystem::directory_iterator(pathOf(recorded.path), error))
            if (entry.path().filename().string().find("matrix.mtx") != std::string::npos)
                readings.push_back({entry.path().string(), recorded.options});
        return readings;
    }
    InputFile file(recorded.path);
    const std::string start(file.peek(1 << 16));
    FileReadings readings;
    if (start.starts_with("\x89HDF") && read.matrix.empty())
        readings.emplace_back(recorded).options.read.matrix = "X";
    if (read.input == Input::Graph && read.weight.empty()) {
        const std::vector<std::string> names = {};
        const auto weight = std::ranges::find_if(names, [](const std::string& name) {
            return std::set<std::string>{"weight", "weights", "value", "w", "count", "score"}.contains(lowered(name));
        });
        if (names.empty() || weight != names.end())
            readings.emplace_back(recorded).options.read.weight = names.empty() ? "3" : *weight;
        readings.emplace_back(recorded).options.read.weight = "none";
    }
    readings.push_back(recorded);
    return readings;
}

/// The rows of totals among a map's possible points, as its plan records them. They are never many more than the
/// others.
std::vector<Index> recordedTotals(const ReadOptions& read, std::size_t otherRows) {
    const ReadPlan::Decisions decisions = read.plan.decisions();
    const auto found = decisions.find(read.asksForPivot() ? "summary-points" : "summary-rows");
    return found == decisions.end() || found->second.empty() ? std::vector<Index>()
                                                             : parseRanges(found->second, 3 * otherRows + 20);
}

/// `numbers` has each value's new place.
template <typename Value>
void spread(std::vector<Value>& values, std::span<const Index> numbers, std::size_t size, const Value& blank) {
    if (values.empty())
        return;
    std::vector<Value> all(size, blank);
    for (std::size_t row = 0; row < numbers.size(); ++row)
        all[numbers[row]] = std::move(values[row]);
    values = std::move(all);
}

} // namespace

void restoreRowsOfTotals(SavedMap& map) {
    std::ranges::for_each(map.wider, restoreRowsOfTotals);
    // The rows of a table that was turned had become features, unless a file of labels put that off.
    if (map.data->recordVersion != 3 || !map.decided ||
        (map.decided->read.transpose == Answer::Yes && map.data->options.read.labelsFile.empty()))
        return;
    Table table;
    table.summaryRows = recordedTotals(map.decided->read, map.data->table->rows);
    if (table.summaryRows.empty())
        return;
    const Table& saved = *map.data->table;
    table.rows = saved.rows + table.summaryRows.size();
    expect(table.summaryRows.back() < table.rows, "a row of totals lies beyond its data");
    std::vector<Index> numbers = allIndices(table.rows);
    std::erase_if(numbers, [&](Index row) { return table.isSummaryRow(row); });
    table.columns = saved.columns;
    table.codings = saved.codings;
    table.notes = saved.notes;
    for (Column& column : table.columns) {
        spread(column.cells, numbers, table.rows, {});
        spread(column.numbers, numbers, table.rows, double(NAN));
    }
    for (std::shared_ptr<const Labeling>* classes : {&map.findings.clusters, &map.findings.labels}) {
        if (!*classes)
            continue;
        Labeling moved = **classes;
        spread(moved.of, numbers, table.rows, Labeling::none);
        *classes = std::make_shared<Labeling>(std::move(moved));
    }
    Dataset data = *map.data;
    for (Index& row : data.rows)
        row = numbers[row];
    if (!data.options.rows.empty())
        data.options.rows = map.decided->rows = formatRanges(data.rows);
    data.table = std::make_shared<Table>(std::move(table));
    data.abridged = true;
    data.recordVersion = 4;
    map.data = std::make_shared<Dataset>(std::move(data));
}

void keepSavedComponents(const Dataset& saved, Dataset& data, Source& source) {
    Preprocessing& preprocessing = source.preprocessing;
    if (saved.recordVersion >= 3 || !data.table->sparse || data.kind() != DataKind::Table || preprocessing.counts ||
        preprocessing.components > 0 || isBetterDense(data.table->selectRows(source.rows)))
        return;
    constexpr int savedComponents = 50;
    data.options.pca = savedComponents;
    preprocessing.components = savedComponents;
}

std::vector<FileReading> migratedReadings(const Dataset& saved, const FileReading& recorded) {
    if (saved.recordVersion >= 3)
        return {recorded};
    ReadPlan::Names open{"format", "encoding", "separator", "width",  "numeric-columns",
                         "header", "skip",     "unit-rows", "footer", "decimal"};
    FileReadings readings{recorded};
    if (saved.recordVersion == 1) {
        completeFirstRecord(saved, readings[0].options);
        readings = firstReadings(readings[0]);
        if (recorded.options.read.transpose == Answer::Yes) // whose columns of text the map does not name
            open.insert("roles");
    } else {
        open.insert({"declarations", "vectors-in-cells", "sheet-of-edges", "edge-ends", "two-modes", "labels-by-id",
                     "node-names"});
    }
    for (FileReading& reading : readings)
        reading.options.read.rolesAreDecided = true;
    for (FileReading& reading : readings)
        reading.options.read.plan = ReadPlan::settled({}, open);

    const auto setting = [&open](const char* name) {
        return [&open, name](FileReading& reading, const char* value) {
            ReadPlan::Decisions decisions = reading.options.read.plan.decisions();
            decisions[name] = value;
            reading.options.read.plan = ReadPlan::settled(std::move(decisions), open);
        };
    };
    if (const std::size_t skipped = skippedLines(saved); skipped > 0)
        readings = varied(readings, {skipped},
                          [](FileReading& reading, std::size_t lines) { reading.options.read.skip += lines; });
    readings = varied(readings, {"comma", "semicolon", "tab", "pipe", "space"}, setting("separator"));
    readings = varied(readings, {"delimited text", "edge list", "word vectors"}, setting("format"));
    return varied(readings, {Answer::Yes, Answer::No},
                  [](FileReading& reading, Answer header) { reading.options.read.header = header; });
}

} // namespace driftmap
