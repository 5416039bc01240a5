#include "engine/formats/workbook/xml_stream.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"

#include <exception>
#include <expat.h>
#include <fmt/format.h>

namespace driftmap {

namespace {

std::int64_t byteIndexOf(XML_Parser parser) {
#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
    return XML_GetCurrentByteIndex64(parser);
#else
    return XML_GetCurrentByteIndex(parser);
#endif
}

std::string_view withoutPrefix(std::string_view name) {
    return name.substr(name.find(':') + 1);
}

class PartParser {
public:
    PartParser(const std::string& name, XmlHandler& handler) : name_(name), handler_(handler) {
        if (!parser_)
            throw std::bad_alloc();
        XML_SetUserData(parser_.get(), this);
        XML_SetElementHandler(parser_.get(), onOpen, onClose);
        XML_SetCharacterDataHandler(parser_.get(), onText);
        XML_SetStartDoctypeDeclHandler(parser_.get(), onDoctype);
    }

    void feed(std::string_view bytes, bool last) {
        sinceElement_ += bytes.size();
        const XML_Status status = XML_Parse(parser_.get(), bytes.data(), int(bytes.size()), last ? 1 : 0);
        if (failure_)
            std::rethrow_exception(failure_);
        if (status != XML_STATUS_OK)
            fail(XML_ErrorString(XML_GetErrorCode(parser_.get())));
        if (sinceElement_ > 4 * maxFieldBytes)
            fail("an element is far longer than any cell can be");
    }

private:
    [[noreturn]] void fail(std::string_view why) const {
        throw InputError(fmt::format("its part {} is damaged at byte {}: {}.", name_, byteIndexOf(parser_.get()), why));
    }

    /// No exception may pass through expat.
    template <typename Action>
    static void guarded(void* data, const Action& action) {
        PartParser& self = *static_cast<PartParser*>(data);
        try {
            if (!self.failure_)
                action(self);
        } catch (...) {
            self.failure_ = std::current_exception();
            XML_StopParser(self.parser_.get(), XML_FALSE);
        }
    }

    static void onOpen(void* data, const char* name, const char** attributes) {
        guarded(data, [&](PartParser& self) {
            constexpr int deepest = 200;
            if (++self.depth_ > deepest)
                self.fail("its elements are nested too deeply");
            self.sinceElement_ = 0;
            self.handler_.open(withoutPrefix(name), XmlAttributes(attributes));
        });
    }

    static void onClose(void* data, const char* name) {
        guarded(data, [&](PartParser& self) {
            --self.depth_;
            self.handler_.close(withoutPrefix(name));
        });
    }

    static void onText(void* data, const char* text, int length) {
        guarded(data, [&](PartParser& self) { self.handler_.text({text, std::size_t(length)}); });
    }

    static void onDoctype(void* data, const char* /*name*/, const char* /*system*/, const char* /*id*/,
                          int /*subset*/) {
        guarded(data, [](const PartParser& self) { self.fail("it declares a document type, which no workbook does"); });
    }

    const std::string& name_;
    XmlHandler& handler_;
    std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate(nullptr), XML_ParserFree};
    std::exception_ptr failure_;
    std::size_t sinceElement_ = 0; // bytes, to within one piece
    int depth_ = 0;
};

} // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
    for (const char** pair = pairs_; *pair; pair += 2)
        if (name == pair[0])
            return pair[1];
    return {};
}

void streamPart(const Zip& archive, const std::string& name, XmlHandler& handler, const Progress& progress) {
    const std::string path = archive.has("xl/" + name) ? "xl/" + name : name;
    if (!archive.has(path))
        return;
    PartParser parser(name, handler);
    archive.stream(path, [&](std::string_view piece, double fraction) {
        progress.report(fraction);
        parser.feed(piece, false);
    });
    parser.feed({}, true);
}

} // namespace driftmap
