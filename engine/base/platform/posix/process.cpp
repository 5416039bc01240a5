#include "engine/base/platform/process.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cctype>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <tuple>
#include <unistd.h>

namespace driftmap {

namespace {

std::array<std::atomic<const char*>, 64> unfinishedFiles; // null where a place is free

void removeUnfinishedAndEnd(int signal) {
    for (const char* path : unfinishedFiles)
        if (path)
            unlink(path);
    std::signal(signal, SIG_DFL);
    std::raise(signal);
}

} // namespace

int duplicateStandardInput() {
    return dup(STDIN_FILENO);
}

std::string standardInputFile() {
    struct stat status {};
    return fstat(STDIN_FILENO, &status) == 0 && S_ISREG(status.st_mode) ? "/dev/stdin" : "";
}

// A new descriptor is the lowest that is free. It is opened for the wrong direction.
void reserveStandardStreams() {
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
        if (fcntl(stream, F_GETFD) < 0)
            std::ignore = open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

void writeToStandardError(std::string_view text) {
    std::fwrite(text.data(), 1, text.size(), stderr);
}

std::optional<std::size_t> terminalWidth() {
    constexpr std::size_t usualWidth = 80;
    const char* const terminal = std::getenv("TERM");
    if (isatty(STDERR_FILENO) == 0 || (terminal && std::string_view(terminal) == "dumb"))
        return std::nullopt;
    winsize size{};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
    return size.ws_col > 0 ? size.ws_col : usualWidth;
}

std::string quotedForShell(const std::string& word) {
    const auto isPlain = [](unsigned char c) { return std::isalnum(c) != 0 || std::strchr("/._-:=,+", c); };
    if (!word.empty() && std::ranges::all_of(word, isPlain))
        return word;
    std::string text = "'";
    for (const char c : word)
        text += c == '\'' ? std::string("'\\''") : std::string(1, c);
    return text + '\'';
}

void leaveOwnConsole() {}

void surviveFileSizeLimit() {
    std::signal(SIGXFSZ, SIG_IGN);
}

RemovedIfInterrupted::RemovedIfInterrupted(std::string path) : path_(std::move(path)) {
    for (std::atomic<const char*>& place : unfinishedFiles)
        if (const char* free = nullptr; place.compare_exchange_strong(free, path_.c_str()))
            return;
}

RemovedIfInterrupted::~RemovedIfInterrupted() {
    for (std::atomic<const char*>& place : unfinishedFiles)
        if (place == path_.c_str())
            place = nullptr;
}

void removeFilesIfInterrupted() {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE})
        if (std::signal(signal, removeUnfinishedAndEnd) == SIG_IGN)
            std::signal(signal, SIG_IGN);
}

} // namespace driftmap
