// The XML of a workbook's parts, and what a cell in it says.
#pragma once

#include "engine/formats/workbook/grid.h"
#include "engine/formats/workbook/xml_stream.h"

#include <pugixml.hpp>
#include <string_view>

namespace driftmap {

/// A small part of the archive, parsed whole, from the folder xl or from the top. One that is not there has no
/// elements.
class WorkbookPart {
public:
    WorkbookPart(const Zip& archive, const std::string& name);
    pugi::xml_node root() const { return document_.document_element(); }

private:
    std::string text_;
    pugi::xml_document document_;
};

/// These go by the name without its prefix.
bool isElement(pugi::xml_node node, std::string_view name);
pugi::xml_node childOf(pugi::xml_node node, std::string_view name);

/// Throws InputError if the text grows past the limit for a cell.
void appendCellText(std::string& text, std::string_view piece);

/// Collects a text that is plain or in runs, without its phonetic guide.
class RichText {
public:
    void open(std::string_view element);
    void close(std::string_view element);
    void text(std::string_view piece);
    /// Also starts the next text.
    std::string take();

private:
    bool inRun_ = false;
    bool inGuide_ = false;
    std::string text_;
};

/// The shared strings and the formats of numbers, which cells refer to.
class CellDecoder {
public:
    CellDecoder(const Zip& archive, bool from1904, const Progress& progress);

    /// As the sheet's XML has it.
    struct Stored {
        std::size_t row;
        std::size_t column;
        std::string_view type;
        std::size_t style;
        std::string_view value;
    };
    /// An error, such as #DIV/0!, is an empty cell.
    SheetCell decode(const Stored& cell) const;

private:
    enum class Shows { Number, Date, Time };
    static Shows whatShows(unsigned format, std::string_view code);
    std::string dateOf(double serial, Shows shows) const;

    std::vector<std::string> strings_;
    std::vector<Shows> styles_;
    bool from1904_;
};

} // namespace driftmap
