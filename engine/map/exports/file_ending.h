// What the ending of an output's name asks for.
#pragma once

#include <initializer_list>
#include <string>

namespace driftmap {

/// Whether the name ends in .gz.
bool asksForGzip(const std::string& path);

/// In lower case and without its dot. A last .gz is passed over, so it is "csv" for Map.CSV.gz. Of two
/// endings for one format, such as htm and html, it gives the usual one.
std::string endingOf(const std::string& path);

/// Throws UsageError if the name ends like a known format that is not among `own`. A name without a known ending, such
/// as that of a device or a temporary file, is accepted. `what` is the subject of the message, such as "A report".
void requireEnding(const std::string& path, std::initializer_list<std::string_view> own, std::string_view what);

} // namespace driftmap
