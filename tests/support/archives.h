// ZIP archives for the readers' tests.
#pragma once

#include "tests/support/fixtures.h"

#include <zip.h>

namespace driftmap {

/// A scratch file with these parts, by name.
inline std::string scratchArchive(const std::string& name, const std::map<std::string, std::string>& parts) {
    std::string path = scratchPath(name);
    zip_t* archive = zip_open(path.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
    for (const auto& [part, bytes] : parts)
        zip_file_add(archive, part.c_str(), zip_source_buffer(archive, bytes.data(), bytes.size(), 0), 0);
    zip_close(archive);
    return path;
}

} // namespace driftmap
