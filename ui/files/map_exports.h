// The actions that export the map as it is at this moment.
#pragma once

#include "ui/files/exporter.h"
#include "ui/map/map_area.h"

namespace driftmap {

class MapExports : public QObject {
    Q_OBJECT
public:
    MapExports(Session& session, MapArea& maps, Exporter& exporter);

    QAction* const picture;
    QAction* const coordinates;
    QAction* const neutralize;

private:
    PictureSource source() const;
    void exportCoordinates();

    Session& session_;
    MapArea& maps_;
    Exporter& exporter_;
};

} // namespace driftmap
