// Tells the columns that Driftmap added to an earlier copy of a file from the user's, and names new ones beside them.
#pragma once

#include "engine/embedding/table/table.h"

namespace driftmap {

class CopyColumns {
public:
    explicit CopyColumns(const Table& input);

    /// The input's columns that describe an earlier map, and would be false beside a new one. Labels are not among
    /// them.
    const std::vector<std::string>& stale() const { return stale_; }
    /// With "driftmap_" in front, if the input keeps a column or an index of this name or of one that belongs with it.
    std::string freeName(const std::string& name) const;

private:
    std::set<std::string> kept_;
    std::vector<std::string> stale_;
};

} // namespace driftmap
