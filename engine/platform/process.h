// This process's standard streams, its terminal, its shell and its signals.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace driftmap {

/// A descriptor for the caller to close, which reads standard input as bytes.
int duplicateStandardInput();

/// Writes UTF-8 to standard error at once.
void writeToStandardError(std::string_view text);

/// How many characters fit on a line, if standard error is a terminal that can draw a line again.
std::optional<std::size_t> terminalWidth();

/// A word as it must be typed into this system's shell.
std::string quotedForShell(const std::string& word);

/// Closes the console if it was opened for this program alone, as Windows does on a double click.
void leaveOwnConsole();

/// Makes a write beyond the limit on a file's size fail as it would on a full disk, and not end the process.
void surviveFileSizeLimit();

/// Removes these temporary files if a signal ends the process. Call it once.
void removeIfInterrupted(const std::vector<std::string>& paths);

} // namespace driftmap
