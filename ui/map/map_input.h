// What the mouse and the keys do on a map.
#pragma once

#include "ui/map/map_view.h"

namespace driftmap {

class MapInput : public QObject {
public:
    explicit MapInput(MapView& view);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    bool pressKey(const QKeyEvent& event);

    MapView& view_;
    QPointF last_;
};

} // namespace driftmap
