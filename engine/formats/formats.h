// The one table of formats: how each is recognized, what reads it, and which options it takes.
#pragma once

#include "engine/formats/file_source.h"

namespace driftmap {

/// Reads with the first format that recognizes the source. Throws InputError, also for an option that the format has
/// no use for.
Table readSource(FileSource& source);

/// False for an import option that only other formats take than the one from which the table was read.
bool formatTakes(const Table& table, std::string_view option);

} // namespace driftmap
