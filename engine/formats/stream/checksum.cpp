#include "engine/formats/stream/checksum.h"

#include "engine/base/platform/paths.h"

#include <fmt/format.h>
#include <fstream>
#include <zlib.h>

namespace driftmap {

void Checksum::add(std::string_view bytes) {
    if (!bytes.empty())
        crc_ = std::uint32_t(crc32_z(crc_, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
    length_ += bytes.size();
}

void Checksum::addFiles(const std::vector<std::string>& paths, const Progress& progress) {
    std::string chunk(std::size_t{1} << 18, '\0');
    for (const std::string& path : paths) {
        if (!isFile(path))
            continue;
        for (std::ifstream file(pathOf(path), std::ios::binary); file;) {
            progress.check();
            file.read(chunk.data(), std::ssize(chunk));
            add({chunk.data(), std::size_t(file.gcount())});
        }
    }
}

std::string Checksum::text() const {
    return fmt::format("crc32:{:08x}:{}", crc_, length_);
}

std::string checksumOf(const std::vector<std::string>& paths, const Progress& progress) {
    Checksum checksum;
    checksum.addFiles(paths, progress);
    return checksum.text();
}

bool startsWithChecksum(const std::string& path, const std::string& checksum, const Progress& progress) {
    Checksum start;
    std::string chunk(std::size_t{1} << 18, '\0');
    std::size_t left = std::strtoull(&checksum[checksum.rfind(':') + 1], nullptr, 10);
    for (std::ifstream file(pathOf(path), std::ios::binary); file && left > 0; left -= std::size_t(file.gcount())) {
        progress.check();
        file.read(chunk.data(), std::streamsize(std::min(left, chunk.size())));
        start.add({chunk.data(), std::size_t(file.gcount())});
    }
    return start.text() == checksum;
}

} // namespace driftmap
