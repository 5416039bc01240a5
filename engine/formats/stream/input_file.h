// A file's bytes, unpacked on the way if it is gzipped.
#pragma once

#include "engine/base/core/progress.h"
#include "engine/base/platform/mapped_file.h"
#include "engine/formats/stream/checksum.h"

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

struct gzFile_s;

namespace driftmap {

/// Every failure is an InputError that names the file.
class InputFile {
public:
    /// "-" is standard input.
    explicit InputFile(std::string path);
    /// Bytes that are in memory already, under a name for messages.
    InputFile(std::string name, std::string contents) : path_(std::move(name)), ahead_(std::move(contents)) {}

    const std::string& path() const { return path_; }
    /// The next `count` bytes, or all that are left, without using them up.
    std::string_view peek(std::size_t count);
    /// Fills `buffer` as far as the file goes, and returns how far that was.
    std::size_t read(std::span<char> buffer, const Progress& progress = {});
    std::string readAll(const Progress& progress = {});
    /// The bytes that are left, if that is known without reading them.
    std::optional<std::size_t> remaining() const;

    /// From now on it keeps a checksum of the unpacked bytes, as it does from the start for a pipe.
    void keepChecksum() { checksum_.emplace(); }
    /// Reads to the end, and gives that checksum.
    Checksum finishChecksum(const Progress& progress = {});

    /// The bytes that are left, in place, if the file is a plain one that is large enough to be mapped.
    std::pair<std::shared_ptr<const MappedFile>, std::span<const char>> mapRemaining() const;

private:
    std::size_t readFromDisk(std::span<char> buffer);

    struct Close {
        void operator()(gzFile_s* file) const;
    };
    std::string path_;
    std::string ahead_; // read from the disk, and not yet used up
    std::unique_ptr<gzFile_s, Close> file_;
    std::size_t sizeOnDisk_ = 0; // zero for a pipe
    std::size_t delivered_ = 0;
    std::optional<Checksum> checksum_;
};

/// Whether a path can be read only once, as "-" and a shell's <(…) can.
bool isPipe(const std::string& path);

} // namespace driftmap
