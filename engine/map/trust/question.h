// Whether some chosen points are apart in the data, from all others or from a second choice.
#pragma once

#include "engine/map/trust/grouping.h"
#include "engine/map/trust/separation.h"

namespace driftmap {

struct Reply {
    enum Verdict {
        Separate,
        Continuous, ///< in the data and in the map
        Torn,       ///< continuous in the data, and apart in the map
        Unclear,    ///< with a dip that chance could have made
        Indirect,   ///< the two do not touch, but other rows join them
        Linked,     ///< there is no density to say more
        TooFew,
    };

    Verdict verdict = TooFew;
    std::size_t links = 0;                ///< between the two sides
    std::optional<Separation> evidence{}; ///< from where the two sides are closest

    /// The verdict in a few words, and its grounds in sentences.
    std::string headline() const;
    std::string grounds() const;
};

/// `others` is empty for all points that are not chosen. A point in both counts as chosen.
Reply askAbout(const Stages& stages, const Grouping& grouping, const Layout& layout, const std::vector<bool>& chosen,
               const std::vector<bool>& others, std::uint64_t seed, const Progress& progress = {});

} // namespace driftmap
