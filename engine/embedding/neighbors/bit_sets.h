// Each row as the set of its features that are not zero, for the Jaccard distance.
#pragma once

#include "engine/embedding/prepare/prepared_data.h"

namespace driftmap {

class BitSets {
public:
    explicit BitSets(const PreparedData& data);

    std::size_t words() const { return words_; }
    /// One less the share of the union that is in both. Sets that share nothing are at 1, even if both are empty.
    float distance(std::size_t i, std::size_t j) const;

private:
    std::size_t words_;
    std::vector<std::uint64_t> bits_;
    std::vector<std::size_t> sizes_;
};

} // namespace driftmap
