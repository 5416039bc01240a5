// Gives the columns the roles that the user chose, and picks the id and the label.
#pragma once

#include "engine/map/dataset/dataset.h"

namespace driftmap {

/// `table` is to become the data's. Throws InputError if a column that the options name does not exist.
void settleRoles(Dataset& data, Table& table);

/// Turns the features for which `roleOf` gives another role into columns of text.
void demoteFeatures(Table& table, const std::function<Role(const Column&, std::size_t feature)>& roleOf);

} // namespace driftmap
