// What a saved map records of its data.
#pragma once

#include "engine/map/dataset/dataset.h"
#include "engine/map/json.h"

#include <filesystem>

namespace driftmap {

/// Throws InputError with this clause unless a part of a saved map is as it must be.
void expect(bool condition, const char* what);

Json notesToJson(const Notes& notes);
Notes notesFromJson(const Json& json);

Json optionsToJson(const ImportOptions& options);
ImportOptions optionsFromJson(const Json& json);

/// Paths are relative to `folder`. With `mappedRows`, the cells of all other rows and the ignored columns are left in
/// the data's file. `notes` are those on its reading and its preparation.
Json dataToJson(const Dataset& data, const Notes& notes, const std::filesystem::path& folder,
                const std::vector<Index>* mappedRows);
/// Its table has only the columns that are not features, and it has no source.
Dataset dataFromJson(const Json& json, const std::filesystem::path& folder);

} // namespace driftmap
