#include "engine/io/stream/code_page.h"

#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

#if __has_include(<iconv.h>)

#include <iconv.h>

namespace driftmap {

std::optional<Converted> convertToUtf8(std::string_view bytes, const std::string& encoding, bool lenient) {
    iconv_t opened = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(opened) == -1)
        return std::nullopt;
    const std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> converter(opened, iconv_close);
    Converted result;
    std::array<char, 1 << 16> chunk{};
    char* in = const_cast<char*>(bytes.data()); // which iconv only reads
    for (std::size_t left = bytes.size(); left > 0 && result.isComplete;) {
        char* out = chunk.data();
        std::size_t room = chunk.size();
        const bool stuck = iconv(opened, &in, &left, &out, &room) == std::size_t(-1) && errno != E2BIG;
        result.text.append(chunk.data(), out);
        result.isComplete = !stuck || lenient;
        if (stuck && lenient) {
            result.text += "\uFFFD";
            ++in;
            --left;
        }
    }
    return result;
}

} // namespace driftmap

#else

#include <unicode/ucnv.h>

namespace driftmap {

std::optional<Converted> convertToUtf8(std::string_view bytes, const std::string& encoding, bool lenient) {
    UErrorCode status = U_ZERO_ERROR;
    // ICU lacks the name by which uchardet and iconv know the Korean code page.
    const icu::LocalUConverterPointer from(ucnv_open(encoding == "UHC" ? "windows-949" : encoding.c_str(), &status));
    const icu::LocalUConverterPointer to(ucnv_open("UTF-8", &status));
    if (!lenient)
        ucnv_setToUCallBack(from.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
    if (U_FAILURE(status))
        return std::nullopt;
    Converted result;
    std::array<char, 1 << 16> chunk{};
    std::array<UChar, 1 << 10> pivot{};
    UChar* pivotRead = pivot.data();
    UChar* pivotWritten = pivot.data();
    const char* in = bytes.data();
    while (!bytes.empty()) {
        char* out = chunk.data();
        status = U_ZERO_ERROR;
        ucnv_convertEx(to.getAlias(), from.getAlias(), &out, chunk.data() + chunk.size(), &in,
                       bytes.data() + bytes.size(), pivot.data(), &pivotRead, &pivotWritten,
                       pivot.data() + pivot.size(), /*reset=*/false,
                       /*flush=*/true, &status);
        result.text.append(chunk.data(), out);
        if (status != U_BUFFER_OVERFLOW_ERROR)
            break;
    }
    result.isComplete = U_SUCCESS(status);
    return result;
}

} // namespace driftmap

#endif
