// What a saved map records of its data, and how the data is read again by that record.
#pragma once

#include "engine/dataset/dataset.h"
#include "engine/document/json.h"

#include <filesystem>

namespace driftmap {

/// Throws InputError with this clause unless a part of a saved map is as it must be.
void expect(bool condition, const char* what);

Json notesToJson(const Notes& notes);
Notes notesFromJson(const Json& json);

Json optionsToJson(const ImportOptions& options);
ImportOptions optionsFromJson(const Json& json);

/// Paths are relative to `folder`.
Json dataToJson(const Dataset& data, const std::filesystem::path& folder);
/// Its table has only the columns that are not features, and nothing is prepared.
std::shared_ptr<const Dataset> dataFromJson(const Json& json, const std::filesystem::path& folder);

/// Reads the data of a saved map again, from `movedTo` if that is given. Throws InputError if it is gone or is not the
/// same.
Dataset reloadData(const Dataset& saved, const std::optional<ImportOptions>& decided, const std::string& movedTo,
                   const Progress& progress = {});

} // namespace driftmap
