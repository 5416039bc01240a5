#include "engine/formats/workbook/cells.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/base/core/text.h"
#include "engine/formats/stream/encoding.h"
#include "engine/map/cells/dates.h"
#include "engine/map/cells/numbers.h"

#include <charconv>
#include <cmath>
#include <fmt/format.h>
#include <map>
#include <utility>

namespace driftmap {

namespace {

constexpr std::size_t escapeLength = 7;

/// The UTF-16 unit of an escape such as _x000A_ at the start of the text.
std::optional<char32_t> escapedUnit(std::string_view text) {
    if (text.size() < escapeLength || !text.starts_with("_x") || text[6] != '_')
        return std::nullopt;
    unsigned unit = 0;
    return std::from_chars(&text[2], &text[6], unit, 16).ptr == &text[6] ? std::optional<char32_t>(unit) : std::nullopt;
}

/// A carriage return is dropped, since a line feed comes with it. Other control characters become spaces.
std::string withoutEscapes(std::string_view text) {
    std::string plain;
    while (!text.empty()) {
        const std::optional<char32_t> unit = escapedUnit(text);
        if (!unit) {
            plain += text[0];
            text.remove_prefix(1);
            continue;
        }
        text.remove_prefix(escapeLength);
        char32_t character = *unit;
        const char32_t low = escapedUnit(text).value_or(0);
        if (character >> 10 == 0xD800 >> 10 && low >> 10 == 0xDC00 >> 10) {
            character = 0x10000 + ((character & 0x3FF) << 10) + (low & 0x3FF);
            text.remove_prefix(escapeLength);
        } else if (character >= 0xD800 && character <= 0xDFFF) {
            character = 0xFFFD;
        }
        if (character != '\r')
            appendUtf8(plain, character < ' ' && character != '\t' && character != '\n' ? U' ' : character);
    }
    return plain;
}

class SharedStringsReader : public XmlHandler {
public:
    explicit SharedStringsReader(std::vector<std::string>& strings) : strings_(strings) {}

    void open(std::string_view element, const XmlAttributes& /*attributes*/) override { item_.open(element); }
    void text(std::string_view piece) override { item_.text(piece); }
    void close(std::string_view element) override {
        item_.close(element);
        if (element != "si")
            return;
        bytes_ += double(strings_.emplace_back(item_.take()).size() + 2 * sizeof(std::string));
        requireMemory(bytes_, "the workbook's text");
    }

private:
    std::vector<std::string>& strings_;
    RichText item_;
    double bytes_ = 0;
};

} // namespace

void appendCellText(std::string& text, std::string_view piece) {
    if (text.size() + piece.size() > maxFieldBytes)
        throw InputError(fmt::format("a cell that starts with {} is longer than the limit of {}.", excerpt(text),
                                     describeBytes(maxFieldBytes)));
    text += piece;
}

void RichText::open(std::string_view element) {
    inGuide_ |= element == "rPh";
    inRun_ = element == "t" && !inGuide_;
}

void RichText::close(std::string_view element) {
    inRun_ = false;
    inGuide_ &= element != "rPh";
}

void RichText::text(std::string_view piece) {
    if (inRun_)
        appendCellText(text_, piece);
}

std::string RichText::take() {
    std::string text = std::exchange(text_, {});
    inRun_ = inGuide_ = false;
    return text.find("_x") == std::string::npos ? text : withoutEscapes(text);
}

WorkbookPart::WorkbookPart(const Zip& archive, const std::string& name) {
    const std::string path = archive.has("xl/" + name) ? "xl/" + name : name;
    if (!archive.has(path))
        return;
    text_ = archive.read(path);
    constexpr double treeOverhead = 9;
    requireMemory(treeOverhead * double(text_.size()), "its part " + name);
    if (const pugi::xml_parse_result result =
            document_.load_buffer_inplace(text_.data(), text_.size(), pugi::parse_default | pugi::parse_embed_pcdata);
        !result)
        throw InputError(fmt::format("its part {} is damaged: {}.", name, lowered(result.description())));
}

bool isElement(pugi::xml_node node, std::string_view name) {
    const std::string_view whole = node.name();
    return whole.substr(whole.find(':') + 1) == name;
}

pugi::xml_node childOf(pugi::xml_node node, std::string_view name) {
    return node.find_child([name](pugi::xml_node child) { return isElement(child, name); });
}

CellDecoder::CellDecoder(const Zip& archive, bool from1904, const Progress& progress) : from1904_(from1904) {
    SharedStringsReader strings(strings_);
    streamPart(archive, "sharedStrings.xml", strings, progress);
    const WorkbookPart styles(archive, "styles.xml");
    std::map<unsigned, std::string_view> codes;
    for (const pugi::xml_node format : childOf(styles.root(), "numFmts"))
        codes[format.attribute("numFmtId").as_uint()] = format.attribute("formatCode").value();
    for (const pugi::xml_node style : childOf(styles.root(), "cellXfs")) {
        const unsigned format = style.attribute("numFmtId").as_uint();
        styles_.push_back(whatShows(format, codes[format].substr(0, 255)));
    }
}

CellDecoder::Shows CellDecoder::whatShows(unsigned format, std::string_view code) {
    if (code.empty()) {
        if ((format >= 18 && format <= 21) || format == 45 || format == 47)
            return Shows::Time;
        return (format >= 14 && format <= 22) || (format >= 27 && format <= 36) || (format >= 50 && format <= 58)
                   ? Shows::Date
                   : Shows::Number;
    }
    std::string letters; // outside quotes and brackets, and not escaped
    for (std::size_t at = 0; at < code.size(); ++at) {
        if (code[at] == '"' || code[at] == '[')
            at = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
        else if (code[at] == '\\' || code[at] == '_' || code[at] == '*')
            ++at;
        else
            letters += code[at];
    }
    letters = lowered(letters);
    const auto has = [&](const char* any) { return letters.find_first_of(any) != std::string::npos; };
    if (letters.starts_with("general") || letters.starts_with("standard") || code.starts_with("[h"))
        return Shows::Number;
    return has("yd") ? Shows::Date : has("hs") ? Shows::Time : has("m") ? Shows::Date : Shows::Number;
}

std::string CellDecoder::dateOf(double serial, Shows shows) const {
    constexpr std::int64_t day = 86'400'000;
    const std::int64_t milliseconds = std::llround(serial * day);
    const std::int64_t time = milliseconds % day * 1'000'000;
    if (shows == Shows::Time && milliseconds < day)
        return isoTime(time);
    // Excel's calendar has a 29 February 1900.
    const std::int64_t days = milliseconds / day - (from1904_ ? 24'107 : serial < 60 ? 25'568 : 25'569);
    return time == 0 ? isoDate(days) : isoDateTime(days, time);
}

SheetCell CellDecoder::decode(const Stored& cell) const {
    const auto& [row, column, type, style, value] = cell;
    if (trimmed(value).empty() || type == "e")
        return {column};
    if (type == "b")
        return {column, value == "1" ? "True" : "False"};
    if (type == "s") {
        const double index = parseNumber(value).value_or(-1);
        if (!(index >= 0 && index < double(strings_.size())))
            throw InputError(
                fmt::format("cell {}{} refers to a text that the workbook lacks.", columnLetters(column), row));
        return {column, strings_[std::size_t(index)]};
    }
    if (!type.empty() && type != "n")
        return {column, withoutEscapes(value)};
    if (style < styles_.size() && styles_[style] != Shows::Number)
        if (const double serial = parseNumber(value).value_or(-1); serial >= 0 && serial < 3e6)
            return {column, dateOf(serial, styles_[style])};
    return {column, std::string(value), SheetCell::Kind::Number};
}

} // namespace driftmap
