// Chooses what the sizes of a network's nodes show.
#pragma once

#include "ui/state/appearance.h"

#include <QWidget>

namespace driftmap {

QWidget* makeSizeChooser(Appearance& appearance);

} // namespace driftmap
