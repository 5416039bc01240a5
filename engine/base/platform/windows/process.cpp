#include "engine/base/platform/process.h"

#include "engine/base/platform/windows/console.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <io.h>

namespace driftmap {

int duplicateStandardInput() {
    const int descriptor = _dup(0);
    if (descriptor >= 0)
        _setmode(descriptor, _O_BINARY);
    return descriptor;
}

std::string standardInputFile() {
    HANDLE input = GetStdHandle(STD_INPUT_HANDLE);
    if (GetFileType(input) != FILE_TYPE_DISK)
        return {};
    std::wstring name(GetFinalPathNameByHandleW(input, nullptr, 0, 0), L'\0');
    name.resize(GetFinalPathNameByHandleW(input, name.data(), DWORD(name.size()), 0));
    return std::filesystem::path(name).string();
}

// Windows gives a closed stream's handle to no other file.
void reserveStandardStreams() {}

void writeToStandardError(std::string_view text) {
    writeToHandle(GetStdHandle(STD_ERROR_HANDLE), text);
}

std::optional<std::size_t> terminalWidth() {
    CONSOLE_SCREEN_BUFFER_INFO screen{};
    if (GetConsoleScreenBufferInfo(GetStdHandle(STD_ERROR_HANDLE), &screen) == 0)
        return std::nullopt;
    return screen.srWindow.Right - screen.srWindow.Left + 1;
}

// Double quotes suit both cmd and PowerShell. Backslashes count double where a quote follows them.
std::string quotedForShell(const std::string& word) {
    const auto isPlain = [](unsigned char c) { return std::isalnum(c) != 0 || std::strchr("\\/._-:=+", c); };
    if (!word.empty() && std::ranges::all_of(word, isPlain))
        return word;
    std::string text = "\"";
    std::size_t backslashes = 0;
    for (const char c : word) {
        if (c == '"')
            text.append(backslashes, '\\').push_back('"');
        text += c;
        backslashes = c == '\\' ? backslashes + 1 : 0;
    }
    return text.append(backslashes, '\\') + '"';
}

void leaveOwnConsole() {
    std::array<DWORD, 2> sharing{};
    if (GetConsoleProcessList(sharing.data(), DWORD(sharing.size())) == 1)
        FreeConsole();
}

void surviveFileSizeLimit() {}

// Windows removes a StagedFile by itself.
void removeFilesIfInterrupted() {}

RemovedIfInterrupted::RemovedIfInterrupted(std::string path) : path_(std::move(path)) {}

RemovedIfInterrupted::~RemovedIfInterrupted() = default;

} // namespace driftmap
