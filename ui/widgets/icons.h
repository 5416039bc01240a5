// The toolbar's icons, drawn in the text color so that they suit any theme and scale.
#pragma once

#include <QIcon>

namespace driftmap {

enum class Glyph { Play, Pause, Step, Restart };

QIcon glyphIcon(Glyph glyph);

} // namespace driftmap
