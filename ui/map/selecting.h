// What can be done with a selection.
#pragma once

#include "ui/files/exporter.h"
#include "ui/map/map_area.h"
#include "ui/state/asking.h"
#include "ui/state/loader.h"

namespace driftmap {

class Selecting : public QObject {
    Q_OBJECT
public:
    Selecting(Loader& loader, Appearance& appearance, Asking& asking, MapArea& maps, Exporter& exporter);

    QAction* const all;
    QAction* const none;
    QAction* const invert;
    QAction* const hide;
    QAction* const showHidden;

    /// Keeps the selection as what later selections are compared with, or lets go of it.
    QAction* const reference;
    QAction* const narrow;
    QAction* const widen;
    QAction* const exportRows;

protected:
    /// Esc lets go of the selection, unless it cancels some work.
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// Selects the points on show for which `wanted` holds.
    void select(const std::function<bool(const Scene&, Index)>& wanted);

    Appearance& appearance_;
    MapArea& maps_;
};

} // namespace driftmap
