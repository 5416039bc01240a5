// The middle of the window: turns the session's frames into the scenes on show.
#pragma once

#include "ui/appearance.h"
#include "ui/map/map_view.h"

#include <QAction>

namespace driftmap {

class MapArea : public QWidget {
    Q_OBJECT
public:
    MapArea(Session& session, Appearance& appearance);

    MapView& view() const { return *view_; }
    /// From left to right, each with its camera. None while there is nothing to see.
    std::vector<Scene> scenes() const;

    QAction* const fit;
    QAction* const zoomIn;
    QAction* const zoomOut;

private:
    void refresh();

    Session& session_;
    Appearance& appearance_;
    MapView* view_;
    std::shared_ptr<const Frame> shown_;
};

} // namespace driftmap
