// driftmap inspect: how a file is understood, as JSON.
#include "app/commands.h"
#include "app/wording.h"
#include "engine/core/error.h"
#include "engine/dataset/inspection.h"

#include <iostream>

namespace driftmap {

void inspectCommand(const Invocation& invocation) {
    if (!(std::cout << Inspection(invocation.recipe.path, invocation.recipe.import).json(asFlag) << std::flush))
        throw InputError("Cannot write to standard output.");
}

} // namespace driftmap
