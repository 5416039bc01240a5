// Saves the document, keeps each map's view with it, and asks before long work is thrown away.
#pragma once

#include "ui/files/exporter.h"
#include "ui/map/map_area.h"
#include "ui/state/loader.h"

namespace driftmap {

class Saving : public QObject {
    Q_OBJECT
public:
    /// Watches `window` for being closed, and `loader` for opening something else.
    Saving(QWidget& window, Loader& loader, Appearance& appearance, MapArea& maps, Exporter& exporter);

    /// Asks where a saved map's data is now.
    void locateData();
    bool hasUnsavedWork() const;
    /// The document, with the view as it is now.
    SavedMap present();

    QAction* const save;
    QAction* const saveAs;

signals:
    /// The open map now has this file.
    void named(const QString& path);
    /// The file of the rows that a restored map had, or nothing.
    void addedRowsRestored(const std::string& path);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void keepView();
    void restoreView();
    /// Asks for a path if it is empty.
    void saveTo(const std::string& path, const std::function<void()>& then = {});
    /// Empty if nothing of worth would be lost.
    QString questionAbout(AtStake stake) const;
    /// Proceeds unless the user cancels.
    void offerToSave(AtStake stake, const std::function<void()>& proceed);

    QWidget& window_;
    Loader& loader_;
    Document& document_;
    Appearance& appearance_;
    MapArea& maps_;
    Exporter& exporter_;
    bool mayClose_ = false;
};

} // namespace driftmap
