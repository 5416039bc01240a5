// Writes a copy of an AnnData file with more entries in obs and obsm.
#pragma once

#include "engine/base/core/progress.h"

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace driftmap {

struct AnnDataEntry {
    static constexpr const char* mapName = "X_driftmap";

    std::string name;
    std::size_t width = 0;                 ///< of a matrix for obsm, or 0 for a column of obs
    std::vector<float> numbers{};          ///< row after row
    std::vector<std::string> categories{}; ///< these two in place of numbers
    std::vector<std::int32_t> codes{};     ///< −1 for none
};

struct AnnDataEdit {
    std::vector<std::string> removed;  ///< columns of obs
    std::vector<AnnDataEntry> entries; ///< each replaces one of the same name
};

/// `write` gets the copy piece by piece. Throws InputError.
void copyAnnData(const std::string& path, const AnnDataEdit& edit, const std::function<void(std::string_view)>& write,
                 const Progress& progress = {});

} // namespace driftmap
