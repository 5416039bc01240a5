// Which setting has ruined a map.
#pragma once

#include "engine/embedding/run/run_state.h"

namespace driftmap {

/// The default method for this kind of data, with what belongs to no method taken from `settings`.
Settings defaultsFor(const Settings& settings, DataKind kind);

/// What to undo if the run's map is ruined, likeliest first: changes since it was last sound, or else differences from
/// the nearest preset. Empty if the run has had the default settings all along.
std::vector<Remedy> remediesForRuin(const RunState& run, DataKind kind);

} // namespace driftmap
