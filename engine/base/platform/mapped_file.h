// A file as read-only memory, which the system pages in and out by itself.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

namespace driftmap {

class MappedFile {
public:
    /// Null if the file cannot be mapped, so that it has to be read.
    static std::shared_ptr<const MappedFile> open(const std::string& path);
    /// The path of a file that has been written to since it was mapped, if there is one. Its memory then holds a
    /// mixture of old and new bytes, and zeros beyond its new end.
    static std::optional<std::string> firstChanged();

    MappedFile() = default;
    MappedFile(const MappedFile&) = delete;
    MappedFile& operator=(const MappedFile&) = delete;
    virtual ~MappedFile() = default;

    virtual std::span<const char> bytes() const = 0;
};

} // namespace driftmap
