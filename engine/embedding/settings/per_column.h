// The settings that have a value for single columns, as text such as "age=0,fee=2.5".
#pragma once

#include "engine/embedding/settings/setting.h"

#include <array>

namespace driftmap {

constexpr double greatestColumnWeight = 1e6;

constexpr std::array<std::string_view, 3> columnScaleNames{"linear", "log", "rank"};

/// "NAME=auto" takes one column's value back, and "auto" all.
extern const ListField columnWeightsField;
extern const ListField columnScalesField;
extern const ListField missingValuesField;

/// Throws UsageError for a weight that is out of range.
void requireValidWeights(const Settings& settings);

} // namespace driftmap
