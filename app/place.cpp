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
    const AddedRows added =
        addRows(*resumed.data, resumed.run, invocation.newRows, recipe.import.read, consoleProgress());
    printNotes(added.data.notes);
    outputs.write(invocation.output,
                  [&] { return coordinatesCsv(added.data, added.placement.layout, invocation.keepFormulas); });
    outputs.commit();
}

} // namespace driftmap
