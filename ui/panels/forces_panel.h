// The gradient heatmap, under its heading.
#pragma once

#include "ui/panels/gradient_view.h"

namespace driftmap {

class ForcesPanel : public QWidget {
    Q_OBJECT
public:
    ForcesPanel(Session& session, Appearance& appearance, Diagnostics& diagnostics, Exporter& exporter);

    GradientView* const gradient;

    QAction* const sideBySide;
};

} // namespace driftmap
