// driftmap inspect: how a file is understood, as JSON.
#include "app/commands.h"
#include "app/console.h"
#include "app/wording.h"
#include "engine/formats/inspection.h"

namespace driftmap {

void inspectCommand(const Invocation& invocation) {
    printResult(Inspection(invocation.recipe.path, invocation.recipe.import).json(asFlag));
}

} // namespace driftmap
