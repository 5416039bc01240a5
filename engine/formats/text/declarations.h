// What delimited formats with a header of their own declare: Orange, PLINK, GEO, GCT and QIIME.
#pragma once

#include "engine/formats/stream/text_file.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

struct Declarations {
    std::string_view body;          ///< the table, without them
    ReadOptions options;            ///< the user's, with what they settle
    std::vector<std::string> names; ///< if the body has no header
    std::vector<std::optional<Role>> roles;
    std::string label;
    std::string samplesInColumns; ///< as for Table
    bool mayBeLog2 = false;
    std::vector<Column> columnLabels;

    Declarations(const TextFile& file, ReadOptions chosen);
};

} // namespace driftmap
