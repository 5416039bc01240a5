// The actions that export or copy the map as it is at this moment.
#pragma once

#include "ui/files/exporter.h"
#include "ui/map/map_area.h"

namespace driftmap {

class MapExports : public QObject {
    Q_OBJECT
public:
    MapExports(Session& session, MapArea& maps, Exporter& exporter);

    QAction* const picture;
    QAction* const page;
    QAction* const coordinates;
    /// The AnnData file or the network, with the map added.
    QAction* const inputCopy;
    QAction* const animation;
    QAction* const copyPicture;
    QAction* const copyCommand;
    QAction* const copyMethods;
    QAction* const neutralize;

signals:
    void copied(const QString& what);

private:
    void exportFigure();
    void exportCoordinates();
    void exportInputCopy();
    void exportAnimation();
    void exportPage();
    void putPictureOnClipboard();
    void putCommandOnClipboard();

    Session& session_;
    MapArea& maps_;
    Exporter& exporter_;
};

} // namespace driftmap
