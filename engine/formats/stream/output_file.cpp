#include "engine/formats/stream/output_file.h"

#include "engine/base/core/error.h"
#include "engine/base/core/text.h"
#include "engine/base/platform/paths.h"
#include "engine/map/exports/file_ending.h"

#include <fmt/format.h>
#include <zlib.h>

namespace driftmap {

namespace {

/// Calls `action`, and words the system's refusal.
template <typename Action>
auto writingTo(const std::string& path, const Action& action) {
    try {
        return action();
    } catch (const std::system_error& error) {
        const std::string reason(trimmed(error.code().message()));
        throw InputError(fmt::format("Cannot write {}: {}{}", path, reason, reason.ends_with('.') ? "" : "."));
    }
}

} // namespace

OutputFile::OutputFile(std::string path, const Readers& readers)
    : path_(std::move(path)), file_(writingTo(path_, [&] { return StagedFile(path_, readers); })) {
    if (!asksForGzip(path_))
        return;
    constexpr int withGzipHeader = 16;
    constexpr int usualMemoryLevel = 8;
    gzip_.reset(new z_stream{});
    if (deflateInit2(gzip_.get(), Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + withGzipHeader, usualMemoryLevel,
                     Z_DEFAULT_STRATEGY) != Z_OK)
        throw std::bad_alloc();
}

void OutputFile::EndCompression::operator()(z_stream_s* stream) const {
    deflateEnd(stream);
    delete stream;
}

void OutputFile::compress(std::string_view bytes, bool areLast) {
    std::string packed(std::size_t{1} << 16, '\0');
    do {
        const std::size_t offered = std::min(bytes.size(), packed.size());
        gzip_->next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
        gzip_->avail_in = uInt(offered);
        gzip_->next_out = reinterpret_cast<Bytef*>(packed.data());
        gzip_->avail_out = uInt(packed.size());
        deflate(gzip_.get(), areLast ? Z_FINISH : Z_NO_FLUSH);
        bytes.remove_prefix(offered - gzip_->avail_in);
        file_.write({packed.data(), packed.size() - gzip_->avail_out});
    } while (!bytes.empty() || gzip_->avail_out == 0);
}

void OutputFile::write(std::string_view bytes) {
    writingTo(path_, [&] { gzip_ ? compress(bytes, false) : file_.write(bytes); });
}

void OutputFile::commit() {
    writingTo(path_, [&] {
        if (gzip_)
            compress({}, true);
        file_.commit();
    });
}

void writeFile(const std::string& path, std::string_view bytes, const Readers& readers) {
    OutputFile file(path, readers);
    file.write(bytes);
    file.commit();
}

void requireNotInput(const std::string& output, const std::vector<std::string>& inputs) {
    for (const std::string& input : inputs)
        if (sameFile(output, input))
            throw InputError(fmt::format("{} is an input, and would be lost. Write to another file.", output));
}

bool sameFile(const std::string& a, const std::string& b) {
    std::error_code error;
    return std::filesystem::equivalent(pathOf(a), pathOf(b), error) || resolvedPath(a) == resolvedPath(b);
}

} // namespace driftmap
