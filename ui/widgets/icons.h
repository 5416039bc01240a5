// The toolbar's icons, drawn in the text color so that they suit any theme and scale.
#pragma once

#include <QIcon>

namespace driftmap {

enum class Glyph {
    Play,
    Pause,
    Step,
    Restart,
    Bolt,
    Open,
    Move,
    Lasso,
    Box,
    Fit,
    Compare,
    Pin,
    Export,
    Undo,
    Redo,
    LeftPanel,
    RightPanel
};

QIcon glyphIcon(Glyph glyph);
/// The logo. It needs none of Qt's plugins, which some systems package apart.
QIcon logoIcon();

} // namespace driftmap
