// The overlay's controls, and the gradient heatmap.
#pragma once

#include "ui/panels/gradient_view.h"

namespace driftmap {

class ForcesPanel : public QWidget {
    Q_OBJECT
public:
    ForcesPanel(Session& session, Appearance& appearance, Diagnostics& diagnostics, Exporter& exporter);

    GradientView* const gradient;
    QAction* const nextOverlay;
    QAction* const sideBySide;

private:
    QLayout* makeOverlayControls(Appearance& appearance);
};

} // namespace driftmap
