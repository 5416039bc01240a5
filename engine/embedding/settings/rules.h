// How settings bear on each other.
#pragma once

#include "engine/base/core/text.h"
#include "engine/embedding/settings/table.h"

namespace driftmap {

/// Why a setting has no effect among these, as a sentence, or nothing if it has one.
std::string whyUnused(const Setting& setting, const Settings& settings, DataKind kind);

/// With whatever has no effect back at its default, so that settings which act alike are equal.
Settings inEffect(const Settings& settings, DataKind kind);

bool isByRow(const Settings& settings);
/// Which end the dial is nearer to, for what has nothing in between.
bool leansToTsne(const Settings& settings);
/// Whether the loss is one of those in forces/retrieval.h.
bool hasRetrievalLoss(const Settings& settings);

/// τ: the order of the loss within its family.
double orderOf(const Settings& settings);

/// Throws UsageError if a setting is out of range, or two contradict each other.
void requireConsistent(const Settings& settings);

/// The settings as they act: without the combinations that are known to be unstable, which `notes` is told
/// about, and without smoothing where it has no meaning.
Settings stabilized(Settings settings, Notes* notes = nullptr);

/// Throws UsageError unless the map has two or three dimensions.
void requireDrawable(const Settings& settings);

/// Why another value of a setting is in force than the chosen one, as sentences, or nothing if it is not.
std::string whyOverridden(const Setting& setting, const Settings& settings);

} // namespace driftmap
