// The user's choices about reading and preparing a file, in one table for the flags, the preview and saved maps.
#pragma once

#include "driftmap/data.h"
#include "engine/map/cells/dates.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

enum class Missing { Impute, DropRows, DropColumns };

struct ImportOptions {
    ReadOptions read;
    std::string rows;  ///< to embed, as ranges; empty for all
    std::string where; ///< a query that those must also fit
    DateOrder dates = DateOrder::Auto;
    Scale scale = Scale::Auto;
    double cofactor = 0; ///< of arcsinh; 0 for what suits the instrument
    Missing missing = Missing::Impute;
    Answer counts = Answer::Auto;
    std::size_t pca = 0; ///< 0 to reduce only what is sparse or counts

    bool operator==(const ImportOptions&) const = default;
};

struct ImportOption {
    std::string_view name;
    std::string_view title; ///< empty for the lists of columns and rows, which the window sets in its own ways
    std::string_view type;  ///< for the help, if there are no choices
    std::string_view help;
    std::vector<std::string_view> choices;
    /// One value, or one for each column. None while it is at its default.
    std::function<std::vector<std::string>(const ImportOptions&)> get;
    /// Throws UsageError. An empty value restores the default of an option that has a title.
    std::function<void(ImportOptions&, const std::string&)> set;
};

std::span<const ImportOption> importOptions();

} // namespace driftmap
