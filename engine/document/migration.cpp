#include "engine/document/migration.h"

#include "engine/io/graph/graphs.h"
#include "engine/io/stream/input_file.h"
#include "engine/io/stream/words.h"
#include "engine/platform/paths.h"
#include "engine/prepare/sparse.h"

#include <algorithm>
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
        const std::vector<std::string> names = edgeHeaderNames(start);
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

} // namespace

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
