#include "engine/formats/parquet/codecs.h"

#include "engine/base/core/limits.h"
#include "engine/formats/stream/bytes.h"

#include <brotli/decode.h>
#include <fmt/format.h>
#include <lz4.h>
#include <snappy.h>
#include <span>
#include <zlib.h>
#include <zstd.h>

namespace driftmap {

namespace {

enum class Codec { None, Snappy, Gzip, Lzo, Brotli, HadoopLz4, Zstd, Lz4 };

bool unpackSnappy(std::string_view packed, std::span<char> out) {
    std::size_t size = 0;
    return snappy::GetUncompressedLength(packed.data(), packed.size(), &size) && size == out.size() &&
           snappy::RawUncompress(packed.data(), packed.size(), out.data());
}

/// There may be several members.
bool unpackGzip(std::string_view packed, std::span<char> out) {
    z_stream stream{};
    stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
    stream.avail_in = uInt(packed.size());
    stream.next_out = reinterpret_cast<Bytef*>(out.data());
    stream.avail_out = uInt(out.size());
    constexpr int anyHeader = 32;
    int status = inflateInit2(&stream, MAX_WBITS + anyHeader);
    while (status == Z_OK) {
        status = inflate(&stream, Z_FINISH);
        if (status == Z_STREAM_END && stream.avail_out > 0 && stream.avail_in > 0)
            status = inflateReset(&stream);
    }
    inflateEnd(&stream);
    return status == Z_STREAM_END && stream.avail_out == 0;
}

bool unpackBrotli(std::string_view packed, std::span<char> out) {
    std::size_t size = out.size();
    return BrotliDecoderDecompress(packed.size(), reinterpret_cast<const std::uint8_t*>(packed.data()), &size,
                                   reinterpret_cast<std::uint8_t*>(out.data())) == BROTLI_DECODER_RESULT_SUCCESS &&
           size == out.size();
}

bool unpackLz4(std::string_view packed, std::span<char> out) {
    return LZ4_decompress_safe(packed.data(), out.data(), int(packed.size()), int(out.size())) == int(out.size());
}

/// Blocks, each after its two sizes.
bool unpackHadoopLz4(std::string_view packed, std::span<char> out) {
    while (packed.size() >= 8) {
        const std::size_t size = unsignedOf(packed.substr(0, 4), true);
        const std::size_t length = unsignedOf(packed.substr(4, 4), true);
        if (size > out.size() || length > packed.size() - 8 || !unpackLz4(packed.substr(8, length), out.first(size)))
            return false;
        packed.remove_prefix(8 + length);
        out = out.subspan(size);
    }
    return out.empty();
}

bool unpackWith(Codec codec, std::string_view packed, std::span<char> out) {
    switch (codec) {
    case Codec::Snappy:
        return unpackSnappy(packed, out);
    case Codec::Gzip:
        return unpackGzip(packed, out);
    case Codec::Brotli:
        return unpackBrotli(packed, out);
    case Codec::HadoopLz4:
        return unpackHadoopLz4(packed, out) || unpackLz4(packed, out); // writers differ
    case Codec::Lz4:
        return unpackLz4(packed, out);
    case Codec::Zstd:
        return ZSTD_decompress(out.data(), out.size(), packed.data(), packed.size()) == out.size();
    default:
        throw InputError(
            fmt::format("it is compressed with {}, which Driftmap does not read. Write it with Snappy or Zstandard.",
                        codec == Codec::Lzo ? "LZO" : "an unknown method"));
    }
}

} // namespace

std::string_view unpackPage(std::int64_t codec, std::string_view packed, std::size_t size, std::string& buffer) {
    if (Codec(codec) == Codec::None || size == 0)
        return packed.substr(0, size);
    constexpr std::size_t largestPage = (std::size_t{1} << 31) - 1;
    if (size > largestPage || packed.size() > largestPage || size > 10'000'000 + 40'000 * packed.size())
        throw InputError(fmt::format("a page of {} claims to unpack to {}.", describeBytes(double(packed.size())),
                                     describeBytes(double(size))));
    requireMemory(double(size), "a page");
    buffer.resize(size);
    if (!unpackWith(Codec(codec), packed, buffer))
        throw InputError("a compressed page is damaged.");
    return buffer;
}

} // namespace driftmap
