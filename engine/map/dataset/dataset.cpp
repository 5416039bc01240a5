#include "engine/map/dataset/dataset.h"

#include "engine/base/core/error.h"
#include "engine/base/core/ranges.h"
#include "engine/embedding/prepare/prepare.h"
#include "engine/map/dataset/column_roles.h"
#include "engine/map/dataset/source_choice.h"

#include <array>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {

namespace {

std::size_t edgeCount(const Dataset& data) {
    return (data.edges ? *data.edges : data.table->graph.value()).targets.size() / 2;
}

/// Of the first texts or pictures that have a weight, or nothing.
std::string comparisonOfContents(const PreparedData& prepared) {
    if (const EncodedColumn* const column = prepared.modeledColumn())
        return fmt::format("{} compared by {}", briefName(column->name()), prepared.model->name);
    if (const auto* const combination = prepared.preparation.find<Combine>())
        for (const auto& [column, factor] : combination->encoded)
            if (column->terms() || column->holdsVectors())
                return column->terms() ? briefName(column->name()) + " compared by its words"
                                       : std::string(prepared.featureCount() > 1 ? "pictures " : "") +
                                             "compared by their shrunken pixels";
    return {};
}

} // namespace

DataShape Dataset::shape() const {
    const auto isText = [](const Column& column) {
        return column.entersByDefault() && column.kind == ColumnKind::Text;
    };
    const auto texts = std::size_t(std::ranges::count_if(table->columns, isText));
    const Metric metric = texts > 0 && texts == table->featureCount() ? Metric::Cosine
                          : table->bits && table->featureCount() == table->codings.size()
                              ? Metric::Jaccard
                              : table->declaredMetric.value_or(Metric::Euclidean);
    return {.kind = kind(), .points = points(), .usualMetric = metric, .times = times ? times->count() : 0};
}

std::string Dataset::id(std::size_t row) const {
    return idColumn ? table->columns[*idColumn].cells[row] : std::to_string(rowsBefore + row + 1);
}

bool Dataset::mapsIds() const {
    return idColumn && (table->mapsIds || kind() != DataKind::Table);
}

std::vector<std::string> Dataset::cellsOf(std::size_t column) const {
    return valuesAt(table->columns[column].cells, rows);
}

const Column* Dataset::textColumn() const {
    return wordiestText([this](std::size_t j) { return table->columns[j].role != Role::Ignored; });
}

const Column* Dataset::wordiestText(const std::function<bool(std::size_t)>& test) const {
    const std::vector<std::size_t> sample = spreadRows(table->rows, 200);
    const Column* wordiest = nullptr;
    std::size_t mostSpaces = 0;
    for (std::size_t j = 0; j < table->columns.size(); ++j) {
        const Column& column = table->columns[j];
        if (column.kind != ColumnKind::Text || !test(j))
            continue;
        std::size_t spaces = 0;
        for (const std::size_t row : sample)
            spaces += std::size_t(std::ranges::count(column.cells[row], ' '));
        if (!wordiest || spaces > mostSpaces) {
            mostSpaces = spaces;
            wordiest = &column;
        }
    }
    return wordiest;
}

std::vector<Index> Dataset::pointsOfRows(std::span<const Index> some) const {
    std::vector<Index> found;
    for (const Index row : some)
        if (const auto at = std::ranges::lower_bound(rows, row); at != rows.end() && *at == row)
            found.push_back(Index(at - rows.begin()));
    return found;
}

std::optional<Message> Dataset::openQuestion() const {
    return ambiguousDates.empty() || options.dates != DateOrder::Auto ? std::nullopt
                                                                      : std::optional(questionOnDates(ambiguousDates));
}

Classes Dataset::classes() const {
    return labelColumn ? Classes(cellsOf(*labelColumn)) : Classes();
}

std::string Dataset::describeReading(const PreparedData& prepared) const {
    const auto counts = [&](std::size_t j) {
        return prepared.weights.empty() ? table->columns[j].entersByDefault() : prepared.weights[j] > 0;
    };
    std::vector<std::string> parts;
    const std::string noun = table->cofactor > 0 ? "event" : table->pointNoun;
    if (table->graph)
        parts = {"A network of " + counted(points(), "node") + " and " + counted(edgeCount(*this), "edge")};
    else
        parts = {counted(points(), noun) + (table->turned ? " as points, from the file's columns" : " as points"),
                 table->distances ? "given distances"
                                  : counted(prepared.featureCount(), table->bits ? "bit" : "feature")};
    if (!options.where.empty())
        parts[0] += ", where " + briefName(options.where);
    if (times)
        parts[0] = fmt::format("{} at {}, a map for each {}", counted(times->things, "thing"),
                               counted(times->count(), "time"), briefName(times->column));
    if (const std::string comparison = comparisonOfContents(prepared); !comparison.empty())
        parts.insert(parts.erase(parts.end() - (prepared.featureCount() == 1 ? 1 : 0), parts.end()), comparison);
    for (const Caution& caution : prepared.cautions)
        parts.push_back(caution.clause);
    if (labelColumn)
        parts.push_back("label column: " + briefName(table->columns[*labelColumn].name));
    const auto isDummy = [this](const std::string& name) {
        return std::ranges::any_of(table->dummies,
                                   [&](const auto& family) { return std::ranges::count(family.second, name) > 0; });
    };
    std::vector<std::string> left;
    for (std::size_t j = 0; j < table->columns.size() && !table->graph; ++j)
        if (!counts(j) && labelColumn != j && idColumn != j && table->columns[j].name != options.read.over &&
            !isDummy(table->columns[j].name))
            left.push_back(briefName(table->columns[j].name));
    if (!left.empty())
        parts.push_back("left out: " + listed(left, 3));
    return fmt::format("{}", fmt::join(parts, " · "));
}

ImportOptions Dataset::decidedOptions(const PreparedData& prepared) const {
    ImportOptions chosen = options;
    ReadOptions& read = chosen.read;
    read.input = table->graph ? Input::Graph : table->distances ? Input::Distances : Input::Table;
    read.transpose = table->turned ? Answer::Yes : Answer::No;
    read.matrix = read.matrix.empty() ? table->detectedAs("matrix") : read.matrix;
    read.sheet = table->detectedAs("sheet");
    read.weight = table->detectedAs("weight");
    read.pivot = read.pivot.empty() ? table->detectedAs("pivot") : read.pivot;
    read.plan = ReadPlan::settled(table->decisions);
    read.rolesAreDecided = true;
    read.units = table->units;
    read.dummies = table->dummies;
    read.roles.insert(table->fileRoles.begin(), table->fileRoles.end());
    for (const Column& column : table->columns)
        if (table->fileRoles.contains(column.name) && !table->replaced.contains(column.name))
            read.roles[column.name] = column.role;
    for (const Column& column : table->columns)
        if (column.role == Role::EncodedFeature)
            read.roles[column.name] = column.role;
    if (labelColumn)
        read.label = table->columns[*labelColumn].name;
    if (kind() == DataKind::Table) {
        const auto* arcsinh = prepared.preparation.find<TakeArcsinh>();
        chosen.counts = prepared.source.preprocessing.counts ? Answer::Yes : Answer::No;
        chosen.cofactor = arcsinh ? arcsinh->cofactor : 0;
        if (options.scale == Scale::Auto)
            chosen.scale = arcsinh                 ? Scale::Arcsinh
                           : prepared.robust       ? Scale::Robust
                           : prepared.standardized ? Scale::Standard
                                                   : Scale::None;
    }
    return chosen;
}

Dataset describeTable(Table table, const std::string& path, const ImportOptions& options) {
    Dataset data;
    data.path = path;
    data.options = options;
    settleRoles(data, table);
    if (options.missing == Missing::DropColumns && table.kind() == DataKind::Table)
        dropColumnsWithGaps(table, options);
    data.rows = allIndices(table.rows);
    data.notes = table.notes;
    data.ambiguousDates = ambiguousDateColumns(table);
    data.table = std::make_shared<Table>(std::move(table));
    return data;
}

void choosePoints(Dataset& data, const Progress& progress) {
    data.source = std::make_shared<Source>(chooseSource(data, progress));
    if (const std::optional<Graph>& whole = data.table->graph; whole && data.points() == data.table->rows)
        data.edges = {data.table, &*whole};
    else if (whole)
        data.edges =
            inFile(data.path, [&] { return std::make_shared<Graph>(data.table->selectRows(data.rows).graph.value()); });
}

Stages stagesOf(const Dataset& data, std::shared_ptr<const Guidance> guidance, const Progress& progress) {
    return Stages(
        inFile(data.path, [&] { return std::make_shared<PreparedData>(prepare(*data.source, {}, progress)); }),
        guidance ? std::move(guidance) : std::make_shared<Guidance>());
}

Dataset subsetOf(const Dataset& data, std::span<const Index> points, const Progress& progress) {
    std::vector<Index> rows(points.size());
    std::ranges::transform(points, rows.begin(), [&](Index point) { return data.rows[point]; });
    Dataset subset = data;
    subset.options.rows = formatRanges(rows);
    subset.notes = data.table->notes;
    choosePoints(subset, progress);
    return subset;
}

Dataset makeDataset(Table table, const std::string& path, const ImportOptions& options, const Progress& progress) {
    Dataset data = describeTable(std::move(table), path, options);
    choosePoints(data, progress);
    return data;
}

} // namespace driftmap
