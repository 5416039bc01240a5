// The weights of columns as text, such as "age=0,fee=2.5".
#pragma once

#include "engine/embedding/settings/setting.h"

namespace driftmap {

constexpr double greatestColumnWeight = 1e6;

/// "NAME=auto" takes one column's weight back, and "auto" all.
extern const ListField columnWeightsField;

/// Throws UsageError for a weight that is out of range.
void requireValidWeights(const Settings& settings);

} // namespace driftmap
