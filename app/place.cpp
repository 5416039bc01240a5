// driftmap place: new rows on a saved map.
#include "app/batch.h"
#include "app/commands.h"
#include "engine/core/error.h"
#include "engine/document/added_rows.h"
#include "engine/document/coordinates.h"

namespace driftmap {

void placeCommand(const Invocation& invocation) {
    const Recipe& recipe = invocation.recipe;
    if (!isSavedMap(recipe.path))
        throw UsageError(recipe.path + " is not a saved map. Make one with driftmap embed --save.");
    const SavedMap map = readSavedMap(recipe.path);
    requireNotInput(invocation.output, invocation.data.empty() ? map.data->path : invocation.data, map.data->options);
    requireNotInput(invocation.output, invocation.newRows, recipe.import);
    Outputs outputs({invocation.output}, recipe);
    const Resumed resumed = resumeWithData(map, invocation.data);
    Notes notes;
    const auto writePiece = [&](const AddedRows& added) {
        constexpr std::size_t mostNotes = 30; // since each piece may have its own about gaps
        for (const Message& note : added.data.notes) {
            if (notes.size() > mostNotes || std::ranges::find(notes, note) != notes.end())
                continue;
            notes.push_back(notes.size() < mostNotes ? note : Message("Further notes are left out."));
            printNotes({notes.back()});
        }
        outputs.write(invocation.output, [&] {
            const Layout& layout = added.placement.layout;
            const std::size_t repeated =
                added.data.rowsBefore == 0 ? 0 : coordinatesHeader(added.data, layout, invocation.keepFormulas).size();
            return coordinatesCsv(added.data, layout, invocation.keepFormulas).substr(repeated);
        });
    };
    addRowsInPieces(*resumed.data, resumed.run, invocation.newRows, recipe.import.read, writePiece, consoleProgress());
    outputs.commit();
}

} // namespace driftmap
