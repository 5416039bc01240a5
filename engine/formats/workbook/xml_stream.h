// The large parts of a workbook, parsed while they are unpacked, so that none is ever whole in memory.
#pragma once

#include "engine/base/core/progress.h"
#include "engine/formats/stream/zip.h"

#include <string_view>

namespace driftmap {

class XmlAttributes {
public:
    explicit XmlAttributes(const char** pairs) : pairs_(pairs) {}
    /// Empty if it is not there.
    std::string_view operator[](std::string_view name) const;

private:
    const char** pairs_;
};

/// Elements go by their names without a prefix. A handler may throw.
class XmlHandler {
public:
    virtual ~XmlHandler() = default;
    virtual void open(std::string_view element, const XmlAttributes& attributes) = 0;
    virtual void close(std::string_view element) = 0;
    /// One text may come in several pieces.
    virtual void text(std::string_view piece) = 0;
};

/// The part is in the folder xl or at the top. One that is not there has no elements. Throws InputError.
void streamPart(const Zip& archive, const std::string& name, XmlHandler& handler, const Progress& progress);

} // namespace driftmap
