#include "engine/formats/stream/zip.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"

#include <fmt/format.h>
#include <zip.h>

namespace driftmap {

Zip::Zip(std::string bytes) : bytes_(std::make_unique<std::string>(std::move(bytes))), archive_(nullptr, zip_discard) {
    zip_source_t* source = zip_source_buffer_create(bytes_->data(), bytes_->size(), 0, nullptr);
    archive_.reset(source ? zip_open_from_source(source, ZIP_RDONLY, nullptr) : nullptr);
    if (!archive_) {
        zip_source_free(source);
        throw InputError("this ZIP archive is damaged or cut short.");
    }
}

std::vector<std::string> Zip::names() const {
    std::vector<std::string> all;
    for (zip_int64_t i = 0; i < zip_get_num_entries(archive_.get(), 0); ++i)
        if (const char* name = zip_get_name(archive_.get(), zip_uint64_t(i), 0))
            all.emplace_back(name);
    return all;
}

bool Zip::has(const std::string& name) const {
    return zip_name_locate(archive_.get(), name.c_str(), ZIP_FL_NOCASE) >= 0;
}

std::string Zip::read(const std::string& name, std::size_t most) const {
    constexpr std::size_t bestDeflation = 1100;
    zip_stat_t entry;
    if (zip_stat(archive_.get(), name.c_str(), 0, &entry) != 0 &&
        zip_stat(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &entry) != 0)
        throw InputError(fmt::format("its part {} is missing.", name));
    if (entry.size > maxUnpackedBytes || entry.size > bestDeflation * bytes_->size())
        throw InputError(fmt::format("its part {} claims to unpack to {}, which is past the limit.", name,
                                     describeBytes(double(entry.size))));
    const std::size_t size = std::min<std::size_t>(entry.size, most);
    requireMemory(2 * double(size), "unpacking " + name);
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive_.get(), entry.index, 0),
                                                                 zip_fclose);
    if (!file)
        throw InputError(fmt::format("its part {} cannot be unpacked: {}.", name, zip_strerror(archive_.get())));
    std::string contents(size, '\0');
    char beyond = 0; // reading past the end is what checks the CRC
    if (zip_fread(file.get(), contents.data(), size) != zip_int64_t(size) ||
        (size == entry.size && zip_fread(file.get(), &beyond, 1) != 0))
        throw InputError(fmt::format("its part {} is damaged.", name));
    return contents;
}

void Zip::stream(const std::string& name, const std::function<void(std::string_view, double)>& take) const {
    read(name, 0); // which refuses a part that is missing, too large, or packed in an unknown way
    zip_stat_t entry{};
    if (zip_stat(archive_.get(), name.c_str(), 0, &entry) != 0)
        zip_stat(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &entry);
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive_.get(), entry.index, 0),
                                                                 zip_fclose);
    std::string piece(std::size_t{1} << 18, '\0');
    for (std::size_t done = 0;;) {
        const zip_int64_t count = file ? zip_fread(file.get(), piece.data(), piece.size()) : -1;
        if (count == 0 && done == entry.size)
            return;
        if (count <= 0 || done + std::size_t(count) > entry.size)
            throw InputError(fmt::format("its part {} is damaged.", name));
        done += std::size_t(count);
        take({piece.data(), std::size_t(count)}, double(done) / double(entry.size));
    }
}

} // namespace driftmap
