// Saves the open map, restores a saved one's view, and asks before long work is thrown away.
#pragma once

#include "ui/files/exporter.h"
#include "ui/map/map_area.h"

namespace driftmap {

class Keeper : public QObject {
    Q_OBJECT
public:
    /// Watches `window` for being closed, and `session` for opening something else.
    Keeper(QWidget& window, Session& session, Appearance& appearance, MapArea& maps, Exporter& exporter);

    /// Asks where a saved map's data is now.
    void locateData();

    QAction* const save;
    QAction* const saveAs;

signals:
    /// The map now has this file.
    void named(const QString& path);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void saveTo(const QString& path, const std::function<void()>& then = {});
    void markSaved();
    bool hasMuchToLose() const;
    void offerToSave(const std::function<void()>& proceed);

    QWidget& window_;
    Session& session_;
    Appearance& appearance_;
    MapArea& maps_;
    Exporter& exporter_;
    QString path_;
    std::weak_ptr<const Layout> saved_;
    std::weak_ptr<const Layout> savedTwin_;
    bool mayClose_ = false;
};

} // namespace driftmap
