// Sets how fine the clusters are.
#pragma once

#include "ui/state/appearance.h"

#include <QWidget>

namespace driftmap {

QWidget* makeResolutionSlider(Session& session, Appearance& appearance);

} // namespace driftmap
