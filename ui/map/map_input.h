// What the mouse and the keys do on a map.
#pragma once

#include "ui/appearance.h"
#include "ui/map/map_view.h"

namespace driftmap {

class MapInput : public QObject {
public:
    MapInput(MapView& view, Appearance& appearance);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    bool pressKey(const QKeyEvent& event);

    MapView& view_;
    Appearance& appearance_;
    QPointF last_;
    bool dragged_ = false;
};

} // namespace driftmap
