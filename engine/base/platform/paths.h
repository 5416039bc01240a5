// From the UTF-8 in which Driftmap keeps paths to the system's own form.
#pragma once

#include <filesystem>
#include <string>

namespace driftmap {

/// Use it wherever a string becomes a path. On Windows, std::filesystem would take the string for another code page.
inline std::filesystem::path pathOf(std::string_view utf8) {
    return std::u8string(utf8.begin(), utf8.end());
}

/// The type of what is there, with links followed. `none` if the system will not tell.
inline std::filesystem::file_type fileTypeAt(std::string_view path) {
    std::error_code error;
    return std::filesystem::status(pathOf(path), error).type();
}

inline bool pathExists(std::string_view path) {
    return std::filesystem::exists(std::filesystem::file_status(fileTypeAt(path)));
}

/// A plain file, and no pipe or device.
inline bool isFile(std::string_view path) {
    return fileTypeAt(path) == std::filesystem::file_type::regular;
}

inline bool isFolder(std::string_view path) {
    return fileTypeAt(path) == std::filesystem::file_type::directory;
}

} // namespace driftmap
