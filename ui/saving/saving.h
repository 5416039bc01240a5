// What the history gives the window: undo and redo, saving, the mark of unsaved work, and the question before it is
// lost.
#pragma once

#include "ui/files/exporter.h"
#include "ui/map/map_area.h"
#include "ui/state/loader.h"

namespace driftmap {

class Saving : public QObject {
    Q_OBJECT

public:
    /// Watches `window` for being closed, and `loader` for opening something else. It keeps the window's title.
    Saving(QWidget& window, Loader& loader, MapArea& maps, Exporter& exporter);

    /// Asks where a saved map's data is now.
    void locateData();
    bool hasUnsavedWork() const;

    QAction* const save;
    QAction* const saveAs;
    QAction* const undo;
    QAction* const redo;

signals:
    void saved(const QString& path);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void refresh();
    /// Asks for a path if it is empty.
    void saveTo(const std::string& path, const std::function<void()>& then = {});
    /// Proceeds unless the user cancels.
    void offerToSave(const std::function<void()>& proceed);

    QWidget& window_;
    Loader& loader_;
    Session& session_;
    Exporter& exporter_;
    bool mayClose_ = false;
};

} // namespace driftmap
