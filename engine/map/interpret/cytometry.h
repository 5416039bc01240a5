// Recognizes the channels of a flow or mass cytometer.
#pragma once

#include "engine/map/interpret/known_programs.h"

namespace driftmap {

/// The cofactors of arcsinh that the field uses.
constexpr double massCofactor = 5;
constexpr double flowCofactor = 150;

/// Such as "Nd142Di" or "Event_length".
bool isMassChannel(std::string_view name);

/// 0 unless the columns are named like channels, and their values have not been transformed yet.
double guessCofactor(const Table& table, std::span<const ColumnSample> samples);

} // namespace driftmap
