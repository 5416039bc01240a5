// Tells whether files hold the same bytes as before.
#pragma once

#include "engine/base/core/progress.h"

#include <cstdint>
#include <string>
#include <vector>

namespace driftmap {

/// The CRC-32 and the length of some bytes.
class Checksum {
public:
    void add(std::string_view bytes);
    /// Adds the files' bytes as they lie on the disk, one after another. Pipes are passed over.
    void addFiles(const std::vector<std::string>& paths, const Progress& progress = {});

    std::string text() const;

private:
    std::uint32_t crc_ = 0;
    std::size_t length_ = 0;
};

std::string checksumOf(const std::vector<std::string>& paths, const Progress& progress = {});

/// Whether a file begins with bytes that have this checksum.
bool startsWithChecksum(const std::string& path, const std::string& checksum, const Progress& progress = {});

} // namespace driftmap
