// What the commands without a window print. No control character of a file's reaches the terminal from here.
#pragma once

#include "engine/base/core/progress.h"

#include <driftmap/message.h>

namespace driftmap {

/// From now on only errors are printed.
void beQuiet();

/// On a terminal it shows a bar with the time left. Elsewhere it names each stage on a line.
Progress consoleProgress();
/// The same for work that gives each stage its part of one bar, so that the time left is for all of them.
Progress overallProgress();
/// Takes the bar away until the next stage begins.
void clearProgress();

/// To standard output. Throws InputError if that fails.
void printResult(std::string_view text);

// These go to standard error.
void printError(const std::string& text);
void printLine(const std::string& line);
void printNotes(const Notes& notes);

} // namespace driftmap
