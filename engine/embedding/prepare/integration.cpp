#include "engine/embedding/prepare/integration.h"

#include "engine/base/core/text.h"
#include "engine/embedding/prepare/batch_mixing.h"

#include <fmt/format.h>
#include <set>

namespace driftmap {
namespace {

constexpr std::size_t mostBatchLevels = 1000;
/// From here on, to know one column is nearly to know the other.
constexpr double leastConfounding = 0.8;
/// Batches still lie apart if they mix less than this, as a share of what chance would give.
constexpr double leastMixing = 0.1;

void addBatchNote(PreparedData& data, const Message& note) {
    data.notes.push_back(note);
    data.batchNotes.push_back(note);
}

std::vector<std::string> batchCellsOf(const ReadBatches::Levels& levels, const NumericData& rows, const Source& cells) {
    if (levels.feature)
        return featureAsCategories(rows, allIndices(rows.points()), *levels.feature);
    for (std::size_t j = 0; cells.table && j < cells.table->columns.size(); ++j) {
        if (const Column& column = cells.table->columns[j];
            column.name == levels.column && column.role != Role::Feature) {
            std::vector<std::string> own(cells.rows.size());
            std::ranges::transform(cells.rows, own.begin(),
                                   [&](Index row) { return column.category(column.cells[row]); });
            return own;
        }
    }
    return std::vector<std::string>(rows.points(), "\n"); // which is no category
}

/// A lone row would be moved onto the middle of its cluster, so it gets no level.
void addLevels(ReadBatches& step, PreparedData& data, const std::string& name, std::size_t column) {
    const Table& table = *data.source.table;
    const PointCategories batches(data.source, column);
    const auto lone = std::size_t(std::ranges::count(batches.counts, 1));
    if (batches.names.size() - lone < 2)
        return addBatchNote(data, fmt::format("{} has {}, so there is no effect to remove.", name,
                                              batches.names.size() == 1 ? "the same value in every row"
                                                                        : "no two batches of more than one row"));
    if (step.levels + batches.names.size() - lone > mostBatchLevels)
        throw UsageError(fmt::format("{} has {} different values, and at most {} batches can be removed.", name,
                                     grouped(batches.names.size()), grouped(mostBatchLevels)));

    ReadBatches::Levels& levels = step.columns.emplace_back();
    levels.column = name;
    if (table.columns.empty() || table.columns[column].role == Role::Feature)
        levels.feature = table.columns.empty() ? Index(column) : table.featureNumbers()[column];
    for (std::size_t b = 0; b < batches.names.size(); ++b) {
        if (batches.counts[b] == 1)
            continue;
        levels.numbers[batches.names[b]] = Index(step.levels++);
        if (batches.names[b].empty())
            addBatchNote(data, fmt::format("{} is blank in {}, which count as one batch.", name,
                                           counted(batches.counts[b], "row")));
    }
    if (lone > 0)
        addBatchNote(data, fmt::format("{} alone in {} batch of {}, and so not corrected for it.",
                                       counted(lone, "row") + (lone == 1 ? " is" : " are"), lone == 1 ? "its" : "their",
                                       name));
}

/// One line on the mixing of the batches and the purity of the label, and a warning for each that is confounded with
/// it.
void noteIntegration(PreparedData& data, const PointPairs& before, const PointPairs& after) {
    const Source& source = data.source;
    const std::vector<ReadBatches::Levels>& columns = data.preparation.find<ReadBatches>()->columns;
    const std::string labelName = source.label ? source.table->columns[*source.label].name : "";
    std::optional<PointCategories> label;
    if (source.label && std::ranges::count(columns, labelName, &ReadBatches::Levels::column) == 0)
        if (!label.emplace(source, *source.label).repeat())
            label.reset();

    std::string line;
    std::vector<std::string> stillApart;
    Notes warnings;
    for (const ReadBatches::Levels& column : columns) {
        const PointCategories batches(source, findBatchColumn(*source.table, column.column));
        line += fmt::format(" Neighbors of another {}: {:.0f}% → {:.0f}% (by chance {:.0f}%).", column.column,
                            100 * shareThatDiffer(batches, before), 100 * shareThatDiffer(batches, after),
                            100 * batches.diversity());
        if (shareThatDiffer(batches, after) < leastMixing * batches.diversity())
            stillApart.push_back(column.column);
        if (label && confounding(batches, *label) >= leastConfounding)
            warnings.push_back(
                {fmt::format("{0} is confounded with {1}, so differences in {1} may have been removed too.",
                             column.column, labelName),
                 {{"integrate", "off", "shows the map with them"}}});
    }
    if (label)
        line += fmt::format(" Of the same {}: {:.1f}% → {:.1f}%.", labelName,
                            100 - 100 * shareThatDiffer(*label, before), 100 - 100 * shareThatDiffer(*label, after));
    const std::string outcome =
        stillApart.empty()
            ? "Removed the batch effect by Harmony."
            : fmt::format("Harmony could not merge the batches of {}: they have little in common, or differ "
                          "by more than the groups within them do.",
                          listed(stillApart));
    addBatchNote(data, outcome + line);
    for (const Message& warning : warnings)
        addBatchNote(data, warning);
}

} // namespace

std::size_t findBatchColumn(const Table& table, const std::string& name) {
    std::vector<std::string> candidates;
    for (std::size_t j = 0; j < std::max(table.columns.size(), table.codings.size()); ++j) {
        if (name == (table.columns.empty() ? Naming().column(j) : table.columns[j].name))
            return j;
        if (!table.columns.empty() && table.columns[j].describesPoints())
            candidates.push_back(table.columns[j].name);
    }
    throw UsageError(fmt::format("There is no column {} to take as the batch.{}", excerpt(name),
                                 candidates.empty() ? "" : " The labels are " + listed(candidates, 12) + '.'));
}

void readBatches(PreparedData& data, const PreparationPlan& plan, const Naming& naming) {
    ReadBatches step;
    for (const std::string& name : plan.batch) {
        const std::size_t column = findBatchColumn(*data.source.table, name);
        addLevels(step, data, name, column);
        if (!step.columns.empty() && step.columns.back().column == name && data.weights[column] > 0 &&
            !plan.columnWeights.contains(name)) {
            data.weights[column] = 0;
            addBatchNote(data, fmt::format("As a batch, {} is left out of the distances.", name));
        }
    }
    if (!step.columns.empty())
        data.take(std::move(step), naming);
}

void removeBatches(PreparedData& data, const Progress& progress) {
    const PointPairs before = sampleNeighborPairs(data.matrix(), progress);
    auto [harmony, corrected] = fitHarmony(data.matrix(), data.batches.value(), progress);
    data.reduced = std::move(corrected);
    data.preparation.steps.emplace_back(RemoveBatches{std::move(harmony)});
    noteIntegration(data, before, sampleNeighborPairs(data.matrix(), progress));
}

Notes noteUnknownBatches(const Preparation& preparation, const NumericData& rows, const Source& cells) {
    Notes notes;
    const auto* step = preparation.find<ReadBatches>();
    for (const ReadBatches::Levels& levels : step ? std::span(step->columns) : std::span<const ReadBatches::Levels>()) {
        const auto unknown =
            std::size_t(std::ranges::count_if(batchCellsOf(levels, rows, cells),
                                              [&](const std::string& cell) { return !levels.numbers.contains(cell); }));
        if (unknown > 0)
            notes.emplace_back(
                fmt::format("{} no {} that the map has, and {} placed without a correction for it. To correct "
                            "a new batch, make a map of all rows.",
                            counted(unknown, "row") + (unknown == 1 ? " has" : " have"), levels.column,
                            unknown == 1 ? "is" : "are"));
    }
    return notes;
}

void ReadBatches::apply(const StepInput& rows) const {
    Batches& batches = rows.data.batches.emplace(Batches{levels});
    for (const Levels& column : columns) {
        std::vector<Index>& own = batches.byColumn.emplace_back();
        for (const std::string& cell : batchCellsOf(column, rows.data, rows.data.source)) {
            const auto found = column.numbers.find(cell);
            own.push_back(found == column.numbers.end() ? Batches::none : found->second);
        }
    }
}

void RemoveBatches::apply(const StepInput& rows) const {
    rows.data.reduced = harmony.apply(rows.data.matrix(), rows.data.batches.value(), rows.progress);
}

} // namespace driftmap
