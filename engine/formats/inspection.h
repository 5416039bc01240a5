// What a file holds and how it was understood, for the import preview and for `driftmap inspect`.
#pragma once

#include "engine/map/dataset/dataset.h"

namespace driftmap {

struct Inspection {
    std::size_t rows = 0;
    std::size_t features = 0;
    std::vector<Column> columns; ///< each with only its first few cells, features included
    std::vector<std::pair<std::string, std::string>> detected;
    /// What the file offers for an import option, such as its sheets, by the option's name.
    std::map<std::string, std::vector<std::string>, std::less<>> choices;
    std::set<std::string_view> applicable; ///< the import options that can have an effect on this reading
    Notes notes;
    std::optional<Message> problem; ///< why there can be no map

    /// Throws InputError only if the file cannot be read at all.
    Inspection(const std::string& path, const ImportOptions& options, const Progress& progress = {});

    std::string json(const Wording& wording) const;
};

} // namespace driftmap
