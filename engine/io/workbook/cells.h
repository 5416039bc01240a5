// The XML of a workbook's parts, and what a cell in it says.
#pragma once

#include "engine/io/stream/zip.h"

#include <pugixml.hpp>
#include <string_view>

namespace driftmap {

/// A part of the archive, parsed, from the folder xl or from the top. One that is not there has no elements.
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

/// The shared strings and the formats of numbers, which cells refer to.
class CellDecoder {
public:
    CellDecoder(const Zip& archive, bool from1904);

    struct Cell {
        std::string text;
        bool number = false;
    };
    /// An error, such as #DIV/0!, is an empty cell.
    Cell decode(pugi::xml_node cell) const;

private:
    enum class Shows { Number, Date, Time };
    static Shows whatShows(unsigned format, std::string_view code);
    std::string dateOf(double serial, Shows shows) const;

    std::vector<std::string> strings_;
    std::vector<Shows> styles_;
    bool from1904_;
};

} // namespace driftmap
