// This process's standard streams, its terminal, its shell and its signals.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace driftmap {

/// A descriptor for the caller to close, which reads standard input as bytes.
int duplicateStandardInput();

/// The path of the file that standard input is redirected from, or nothing.
std::string standardInputFile();

/// Occupies each standard stream that is closed, so that no file that is opened later becomes one. Using such a stream
/// still fails.
void reserveStandardStreams();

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

/// From now on, a signal that ends the process first removes the file of each RemovedIfInterrupted.
void removeFilesIfInterrupted();

/// Marks a temporary file for as long as it lives.
class RemovedIfInterrupted {
public:
    explicit RemovedIfInterrupted(std::string path);
    RemovedIfInterrupted(const RemovedIfInterrupted&) = delete;
    RemovedIfInterrupted& operator=(const RemovedIfInterrupted&) = delete;
    ~RemovedIfInterrupted();

    const std::string& path() const { return path_; }

private:
    std::string path_;
};

} // namespace driftmap
