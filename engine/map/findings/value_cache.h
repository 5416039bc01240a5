// Keeps those of one data set's values that take time to get.
#pragma once

#include "engine/map/findings/variables.h"

#include <mutex>

namespace driftmap {

/// Each is made when it is first asked for, from any thread.
class ValueCache {
public:
    /// As Dataset::readGenes gives them. Null if the data has no other genes than its features.
    std::shared_ptr<const Table> genes(const Dataset& data, const Progress& progress = {});
    /// They are made anew when the run has `prepared` the data in another way.
    std::shared_ptr<const Variables> variables(const Dataset& data, const std::shared_ptr<const PreparedData>& prepared,
                                               const Progress& progress = {});
    /// As measureNodes gives it.
    const std::vector<double>& measure(const Dataset& data, const std::string& name, const Progress& progress = {});
    /// As rowHashes gives them.
    const std::vector<std::uint64_t>& hashes(const Dataset& data);

private:
    std::recursive_mutex mutex_;
    std::shared_ptr<const Table> genes_;
    std::shared_ptr<const Variables> variables_;
    std::weak_ptr<const PreparedData> prepared_; // as the variables have it
    std::map<std::string, std::vector<double>> measures_;
    std::vector<std::uint64_t> hashes_;
};

} // namespace driftmap
