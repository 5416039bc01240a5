// The toolbar's switch for the field under the map, whose parts show while it is on.
#pragma once

#include "ui/state/appearance.h"
#include "ui/widgets/segmented.h"

#include <QAction>

namespace driftmap {

class OverlaySwitch : public Segmented {
    Q_OBJECT

public:
    explicit OverlaySwitch(Appearance& appearance);

    QAction* const toggle;
    QAction* const next;
};

} // namespace driftmap
