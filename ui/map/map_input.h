// What the mouse and the keys do on a map.
#pragma once

#include "ui/map/map_view.h"
#include "ui/state/appearance.h"

#include <QMouseEvent>

namespace driftmap {

enum class Tool { Move, Lasso, Box };

/// Shift adds to the selection and Ctrl or Alt takes from it, with the lasso if no other tool is chosen.
class MapInput : public QObject {
public:
    MapInput(MapView& view, Appearance& appearance, const Tool& tool);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void hover(QPointF place);
    /// Shows the distances from the point nearest to the pointer for as long as their key is held.
    void holdDistances(bool held);
    void drag(const QSinglePointEvent& mouse);
    void release(const QSinglePointEvent& mouse);
    void dropName(QPointF moved);
    bool pressKey(const QKeyEvent& event);

    MapView& view_;
    Appearance& appearance_;
    const Tool& tool_;
    Tool dragging_ = Tool::Move;
    QPointF first_;
    QPointF last_;
    bool dragged_ = false;
    bool showsDistances_ = false;
    QPointF pointer_;
    QPolygonF shape_;
    std::optional<Name> name_; // that is being dragged
    Job selecting_;
};

} // namespace driftmap
