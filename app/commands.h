// The commands. Each throws InputError or UsageError, and is in the file of its name.
#pragma once

#include "app/command_line.h"

namespace driftmap {

void ablateCommand(const Invocation& invocation);
void devicesCommand();
void downloadCommand(const Invocation& invocation);
void embedCommand(const Invocation& invocation);
void inspectCommand(const Invocation& invocation);
void placeCommand(const Invocation& invocation);
void windowCommand(const Invocation& invocation);

/// Naming a model in the arguments asks for it. One that only a saved map names is never fetched.
void downloadNamedModels(const Recipe& recipe);

} // namespace driftmap
