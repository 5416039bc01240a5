#include "engine/base/platform/staged_file.h"

#include "engine/base/platform/windows/console.h"

#include <atomic>
#include <bit>
#include <fmt/format.h>
#include <utility>

namespace driftmap {

namespace {

HANDLE openForWriting(const std::string& path, DWORD access, DWORD disposition) {
    return CreateFileW(utf16Of(path).c_str(), access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                       disposition, FILE_ATTRIBUTE_NORMAL, nullptr);
}

/// While this is on, Windows deletes the file when its handle closes, even if the program is killed.
bool deleteOnClose(HANDLE file, bool on) {
    FILE_DISPOSITION_INFO disposition{BOOLEAN(on)};
    return SetFileInformationByHandle(file, FileDispositionInfo, &disposition, sizeof disposition) != 0;
}

/// Windows promises nothing of a handle whose file is to be deleted, but that it can be closed. Local disks go on
/// writing and let the flag be cleared, and a server may do neither.
bool isOnServer(HANDLE file) {
    FILE_REMOTE_PROTOCOL_INFO protocol{};
    return GetFileInformationByHandleEx(file, FileRemoteProtocolInfo, &protocol, sizeof protocol) != 0;
}

/// Virus scanners and indexers hold a new file for a moment.
bool moveWithPatience(const std::string& from, const std::string& to) {
    constexpr DWORD longestPause = 1024; // milliseconds, which makes two seconds in all
    for (DWORD pause = 8;; pause *= 2) {
        if (MoveFileExW(utf16Of(from).c_str(), utf16Of(to).c_str(),
                        MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) != 0)
            return true;
        const DWORD error = GetLastError();
        if (pause > longestPause ||
            (error != ERROR_SHARING_VIOLATION && error != ERROR_LOCK_VIOLATION && error != ERROR_ACCESS_DENIED))
            return false;
        Sleep(pause);
    }
}

void requireSuccess(bool succeeded) {
    if (!succeeded)
        throw std::system_error(lastWindowsError());
}

} // namespace

StagedFile::StagedFile(const std::string& path, const Readers& /*readers*/) {
    HANDLE file = INVALID_HANDLE_VALUE;
    if (path == standardOutputPath) {
        requireSuccess(DuplicateHandle(GetCurrentProcess(), GetStdHandle(STD_OUTPUT_HANDLE), GetCurrentProcess(), &file,
                                       0, FALSE, DUPLICATE_SAME_ACCESS) != 0);
        handle_ = std::bit_cast<std::intptr_t>(file);
        return;
    }
    // This also finds out at once that a file is read-only, or open in a spreadsheet.
    file = openForWriting(path, GENERIC_WRITE, OPEN_EXISTING);
    requireSuccess(file != INVALID_HANDLE_VALUE || GetLastError() == ERROR_FILE_NOT_FOUND);
    if (file == INVALID_HANDLE_VALUE || GetFileType(file) == FILE_TYPE_DISK) {
        if (file != INVALID_HANDLE_VALUE)
            CloseHandle(file);
        static std::atomic<int> serial = 0;
        const std::filesystem::path target = resolvedPath(path);
        target_ = target.string();
        temporary_ =
            (target.parent_path() / fmt::format(".driftmap-{}-{}.part", GetCurrentProcessId(), serial++)).string();
        file = openForWriting(temporary_, GENERIC_WRITE | DELETE, CREATE_ALWAYS);
        requireSuccess(file != INVALID_HANDLE_VALUE);
        if (!isOnServer(file))
            deleteOnClose(file, true);
    }
    handle_ = std::bit_cast<std::intptr_t>(file);
}

StagedFile::~StagedFile() {
    if (handle_ != -1)
        CloseHandle(std::bit_cast<HANDLE>(handle_));
    if (!temporary_.empty())
        DeleteFileW(utf16Of(temporary_).c_str());
}

void StagedFile::write(std::string_view bytes) {
    requireSuccess(writeToHandle(std::bit_cast<HANDLE>(handle_), bytes));
}

void StagedFile::commit() {
    if (target_.empty())
        return;
    auto* const file = std::bit_cast<HANDLE>(handle_);
    requireSuccess(FlushFileBuffers(file) != 0);
    deleteOnClose(file, false); // if that fails where turning it on did not, the move fails too
    handle_ = -1;
    requireSuccess(CloseHandle(file) != 0);
    requireSuccess(moveWithPatience(temporary_, target_));
    temporary_.clear();
}

bool StagedFile::isTerminal() const {
    return isConsole(std::bit_cast<HANDLE>(handle_));
}

// MinGW's std::filesystem knows no links, so Windows is asked where a file really is.
std::filesystem::path resolvedPath(const std::string& path) {
    std::error_code error;
    std::filesystem::path resolved = std::filesystem::absolute(utf16Of(path), error).lexically_normal();
    if (HANDLE file = openForWriting(path, 0, OPEN_EXISTING); file != INVALID_HANDLE_VALUE) {
        std::wstring name(GetFinalPathNameByHandleW(file, nullptr, 0, 0), L'\0');
        name.resize(GetFinalPathNameByHandleW(file, name.data(), DWORD(name.size()), 0));
        CloseHandle(file);
        if (name.starts_with(LR"(\\?\UNC\)"))
            resolved = L'\\' + name.substr(7);
        else if (name.starts_with(LR"(\\?\)"))
            resolved = name.substr(4);
    }
    return resolved;
}

} // namespace driftmap
