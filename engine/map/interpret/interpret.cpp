#include "engine/map/interpret/interpret.h"

#include "engine/map/cells/words.h"
#include "engine/map/interpret/adjacency.h"
#include "engine/map/interpret/orientation.h"
#include "engine/map/interpret/pivot.h"
#include "engine/map/interpret/square.h"
#include "engine/map/interpret/summary_rows.h"

namespace driftmap {

namespace {

Input guessInput(Table& table) {
    const SquareGuess guess = guessSquare(table);
    if (guess.note)
        table.notes.push_back(*guess.note);
    if (table.columns.size() == 2 && table.columns[0].name == "f1" && !table.firstRows.empty() &&
        parseCount(table.firstRows[0][0]) && parseCount(table.firstRows[0][1]))
        table.notes.push_back(
            {"Read two columns of whole numbers as features.", {{"input", "graph", "reads them as a list of edges"}}});
    return guess.input;
}

} // namespace

void interpret(Table& table, const ReadOptions& options, const std::string& path, const Progress& progress) {
    const bool turns = options.transpose == Answer::Yes;
    const bool pivoted = pivotIfLong(table, options, progress);
    Input input = pivoted ? Input::Table : options.input;
    const bool settled = table.kind() != DataKind::Table; // by the reader
    if (!settled && !pivoted)
        mirrorBlankTriangle(table, options, progress);
    if (input == Input::Auto && !settled)
        input = turns ? Input::Table : guessInput(table);
    if (turns && (settled || input != Input::Table))
        throw UsageError("A graph or a matrix of distances cannot be turned.",
                         {{"input", "table", "reads it as features"}});
    if (settled)
        return;
    if (input == Input::Graph) {
        Notes notes = std::move(table.notes);
        table = graphOfTable(table, path);
        table.notes.insert(table.notes.begin(), notes.begin(), notes.end());
    } else if (input == Input::Distances) {
        takeSquareAsDistances(table);
    } else {
        if (options.labelsFile.empty()) // whose lines may go by the rows' order, so that they are joined first
            markSummaryRows(table, options);
        orient(table, options, progress);
        if (!table.turned && !table.genes &&
            options.plan.decideWhether("genes-in-columns", [&] { return columnsAreGenes(table); }))
            table.genes = table.oneUnit = true;
    }
}

void nameNodes(Table& table) {
    for (const std::string_view wanted : {"name", "label"}) {
        for (Column& column : table.columns) {
            if (lowered(column.name) != wanted)
                continue;
            const std::set<std::string_view> distinct(column.cells.begin(), column.cells.end());
            if (distinct.contains("") || distinct.size() < table.rows ||
                (column.attached && parseCount(column.cells[0])))
                continue;
            column.role = Role::Ignored;
            if (column.cells != table.columns[0].cells) {
                Column key{"node id", Role::Ignored, std::exchange(table.columns[0].cells, column.cells)};
                table.addColumn(std::move(key));
            }
            return;
        }
    }
}

} // namespace driftmap
