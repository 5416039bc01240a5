#include "engine/io/workbook/cells.h"

#include "engine/core/error.h"
#include "engine/core/limits.h"
#include "engine/core/text.h"
#include "engine/io/stream/dates.h"
#include "engine/io/stream/numbers.h"

#include <cmath>
#include <fmt/format.h>
#include <map>

namespace driftmap {

namespace {

/// Plain or in runs, and without the phonetic guide.
std::string richTextOf(pugi::xml_node item) {
    std::string text = childOf(item, "t").child_value();
    for (const pugi::xml_node run : item)
        if (isElement(run, "r"))
            text += childOf(run, "t").child_value();
    for (std::size_t at = 0; (at = text.find("_x000D_", at)) != std::string::npos;)
        text.erase(at, 7); // a carriage return
    return text;
}

} // namespace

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

CellDecoder::CellDecoder(const Zip& archive, bool from1904) : from1904_(from1904) {
    const WorkbookPart strings(archive, "sharedStrings.xml");
    for (const pugi::xml_node item : strings.root())
        if (isElement(item, "si"))
            strings_.push_back(richTextOf(item));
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

CellDecoder::Cell CellDecoder::decode(pugi::xml_node cell) const {
    const std::string_view type = cell.attribute("t").value();
    const std::string_view value = childOf(cell, "v").child_value();
    if (type == "inlineStr")
        return {richTextOf(childOf(cell, "is"))};
    if (value.empty() || type == "e")
        return {};
    if (type == "b")
        return {value == "1" ? "True" : "False"};
    if (type == "s") {
        const double index = parseNumber(value).value_or(-1);
        if (!(index >= 0 && index < double(strings_.size())))
            throw InputError(
                fmt::format("cell {} refers to a text that the workbook lacks.", excerpt(cell.attribute("r").value())));
        return {strings_[std::size_t(index)]};
    }
    if (!type.empty() && type != "n")
        return {std::string(value)};
    if (const unsigned style = cell.attribute("s").as_uint(); style < styles_.size() && styles_[style] != Shows::Number)
        if (const double serial = parseNumber(value).value_or(-1); serial >= 0 && serial < 3e6)
            return {dateOf(serial, styles_[style])};
    return {std::string(value), true};
}

} // namespace driftmap
