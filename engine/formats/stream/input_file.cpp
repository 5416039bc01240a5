#include "engine/formats/stream/input_file.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/base/platform/memory.h"
#include "engine/base/platform/paths.h"
#include "engine/base/platform/process.h"

#include <filesystem>
#include <fmt/format.h>
#include <utility>
#include <zlib.h>

namespace driftmap {

namespace {
constexpr std::size_t readChunk = std::size_t{4} << 20;
}

InputFile::InputFile(std::string path) : path_(std::move(path)) {
    std::error_code error;
    if (path_ != "-" && isFolder(path_))
        throw InputError(fmt::format("{} is a folder, with no pictures, Parquet files or 10x files in it.", path_));
    file_.reset(path_ == "-" ? gzdopen(duplicateStandardInput(), "rb") : gzopen(path_.c_str(), "rbe"));
    if (!file_)
        throw InputError(fmt::format("Cannot open {}: {}.", path_, std::generic_category().message(errno)));
    gzbuffer(file_.get(), 1 << 17);
    if (isPipe(path_))
        keepChecksum();
    if (path_ == "-")
        path_ = "standard input";
    else if (isFile(path_))
        sizeOnDisk_ = std::filesystem::file_size(pathOf(path_), error);
}

void InputFile::Close::operator()(gzFile_s* file) const {
    gzclose(file);
}

std::size_t InputFile::readFromDisk(std::span<char> buffer) {
    if (!file_)
        return 0;
    const int count = gzread(file_.get(), buffer.data(), static_cast<unsigned>(buffer.size()));
    int code = Z_OK;
    gzerror(file_.get(), &code);
    if (code == Z_ERRNO)
        throw InputError(fmt::format("Cannot read {}: {}.", path_, std::generic_category().message(errno)));
    if (count < 0 || code != Z_OK)
        throw InputError(fmt::format("{}: the gzip data is damaged or cut short.", path_));
    delivered_ += static_cast<std::size_t>(count);
    if (checksum_)
        checksum_->add({buffer.data(), static_cast<std::size_t>(count)});
    if (delivered_ > maxUnpackedBytes && gzdirect(file_.get()) == 0)
        throw InputError(
            fmt::format("{} unpacks to more than the limit of {}.", path_, describeBytes(maxUnpackedBytes)));
    return static_cast<std::size_t>(count);
}

std::string_view InputFile::peek(std::size_t count) {
    if (const std::size_t had = ahead_.size(); had < count) {
        ahead_.resize(had + std::min(count - had, remaining().value_or(count) + 1));
        ahead_.resize(had + readFromDisk(std::span(ahead_).subspan(had)));
    }
    return std::string_view(ahead_).substr(0, count);
}

std::size_t InputFile::read(std::span<char> buffer, const Progress& progress) {
    std::size_t filled = ahead_.copy(buffer.data(), buffer.size());
    ahead_.erase(0, filled);
    while (filled < buffer.size()) {
        progress.report(double(filled) / double(buffer.size()));
        const std::size_t count = readFromDisk(buffer.subspan(filled, std::min(readChunk, buffer.size() - filled)));
        if (count == 0)
            break;
        filled += count;
    }
    return filled;
}

std::optional<std::size_t> InputFile::remaining() const {
    if (!file_)
        return ahead_.size();
    if (sizeOnDisk_ == 0 || sizeOnDisk_ < delivered_ || gzdirect(file_.get()) == 0)
        return std::nullopt;
    return sizeOnDisk_ - delivered_ + ahead_.size();
}

std::pair<std::shared_ptr<const MappedFile>, std::span<const char>> InputFile::mapRemaining() const {
    if (!file_ || !remaining() || sizeOnDisk_ < smallestMappedFile())
        return {};
    const std::shared_ptr<const MappedFile> mapped = MappedFile::open(path_);
    if (!mapped || mapped->bytes().size() != sizeOnDisk_)
        return {};
    return {mapped, mapped->bytes().last(remaining().value_or(0))};
}

Checksum InputFile::finishChecksum(const Progress& progress) {
    for (std::string chunk(readChunk / 16, '\0'); readFromDisk(chunk) > 0;)
        progress.check();
    return checksum_.value();
}

bool isPipe(const std::string& path) {
    return path == "-" || (pathExists(path) && !isFile(path) && !isFolder(path));
}

std::string InputFile::readAll(const Progress& progress) {
    const std::size_t expected = remaining().value_or(0);
    requireMemory(double(expected), "Reading " + path_);
    std::string bytes = std::exchange(ahead_, {});
    bytes.reserve(expected + 1);
    preferHugePages(bytes.data(), bytes.capacity());
    std::string chunk(file_ ? readChunk / 16 : 0, '\0');
    while (const std::size_t count = readFromDisk(chunk)) {
        if (expected == 0) // a growing string briefly holds its old and its new storage
            requireMemory(3 * double(bytes.size()), "Unpacking " + path_);
        bytes.append(chunk, 0, count);
        progress.report(sizeOnDisk_ > 0 ? double(gzoffset(file_.get())) / double(sizeOnDisk_) : 0);
    }
    return bytes;
}

} // namespace driftmap
