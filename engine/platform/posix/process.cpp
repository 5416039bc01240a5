#include "engine/platform/process.h"

#include <algorithm>
#include <cctype>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <sys/ioctl.h>
#include <unistd.h>

namespace driftmap {

namespace {

std::vector<std::string> unfinishedFiles; // filled before the handler is set

void removeUnfinishedAndEnd(int signal) {
    for (const std::string& path : unfinishedFiles)
        unlink(path.c_str());
    std::signal(signal, SIG_DFL);
    std::raise(signal);
}

} // namespace

int duplicateStandardInput() {
    return dup(STDIN_FILENO);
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

void removeIfInterrupted(const std::vector<std::string>& paths) {
    unfinishedFiles = paths;
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE})
        if (std::signal(signal, removeUnfinishedAndEnd) == SIG_IGN)
            std::signal(signal, SIG_IGN);
}

} // namespace driftmap
