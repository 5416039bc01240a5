// driftmap place: new rows on a saved map.
#include "app/batch.h"
#include "app/commands.h"
#include "engine/base/core/error.h"
#include "engine/formats/added_rows.h"
#include "engine/map/exports/coordinates.h"
#include "engine/map/exports/file_ending.h"

namespace driftmap {

void placeCommand(const Invocation& invocation) {
    const Recipe& recipe = invocation.recipe;
    const std::string& output = invocation.output;
    if (!isSavedMap(recipe.path))
        throw UsageError(recipe.path + " is not a saved map. Make one with driftmap embed --save.");
    requireEnding(output, {"csv", "tsv", "npy"}, "New rows");
    const bool asArray = endingOf(output) == "npy";
    const TableStyle style = asArray ? TableStyle() : TableStyle::of(output, invocation.keepFormulas);
    const Map map = readSavedMap(recipe.path);
    OutputRules rules{dataFilesOf(map, invocation.data), invocation.force};
    std::ranges::copy(inputFiles(invocation.newRows, recipe.import.read), std::back_inserter(rules.inputs));
    rules.inputs.push_back(recipe.path);
    Outputs outputs({output}, rules);
    const Map live = withData(map, invocation.data);

    Notes notes;
    std::vector<float> coordinates; // an array begins with its length, and so waits for the last piece
    const auto writePiece = [&](const AddedRows& added) {
        constexpr std::size_t mostNotes = 30; // since each piece may have its own about gaps
        for (const Message& note : added.data.notes) {
            if (notes.size() > mostNotes || std::ranges::find(notes, note) != notes.end())
                continue;
            notes.push_back(notes.size() < mostNotes ? note : Message("Further notes are left out."));
            printNotes({notes.back()});
        }
        const Layout& layout = added.placement.layout;
        if (asArray) {
            std::ranges::copy(coordinatesByRow(added.data, layout), std::back_inserter(coordinates));
            return;
        }
        outputs.write(output, [&] {
            const std::size_t repeated =
                added.data.rowsBefore == 0 ? 0 : coordinatesHeader(added.data, layout, style).size();
            return coordinatesCsv(added.data, layout, style).substr(repeated);
        });
    };
    addRowsInPieces(*live.data, live.run.value(), invocation.newRows, recipe.import.read, writePiece,
                    consoleProgress());
    if (asArray)
        outputs.write(output, [&] { return coordinatesNpy(coordinates, map.settings.dimensions); });
    outputs.commit();
}

} // namespace driftmap
