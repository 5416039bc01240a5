// The published methods, each as a row of settings.
#pragma once

#include "engine/embedding/settings/table.h"

namespace driftmap {

struct Preset {
    std::string_view name;
    std::string_view title;
    std::string_view help;
    Settings settings;

    /// Keeps what belongs to no method: the preparation, the metric, the length, the dimensions, the seed and the
    /// device.
    Settings appliedTo(const Settings& present) const;
};

/// The defaults without what follows the data. The published methods start from these, and so does a saved map that
/// lacks a setting.
Settings plainSettings();

std::span<const Preset> presets();
/// Throws UsageError for an unknown name.
const Preset& findPreset(std::string_view name);
/// The one that differs in the fewest settings.
const Preset& closestPreset(const Settings& settings);

} // namespace driftmap
