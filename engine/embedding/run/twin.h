// Two runs that are compared, and so change together.
#pragma once

#include "engine/embedding/run/run.h"

namespace driftmap {

/// The settings, without a fixed total of epochs that has been reached and would leave a change no epoch to act on.
Settings withRoomToAct(const Run& run, Settings settings);

/// Changes the run, and a twin that is not null too, except in the settings in which they differ. If the run takes the
/// twin's value of one, they swap. Whatever throws leaves both as they were.
void changeBoth(Run& run, Run* twin, const Settings& settings, const Progress& progress = {}, bool continues = false);

} // namespace driftmap
