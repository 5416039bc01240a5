// Saves the open map, restores a saved one's view, and asks before long work is thrown away.
#pragma once

#include "ui/files/exporter.h"
#include "ui/map/map_area.h"
#include "ui/state/loader.h"

namespace driftmap {

class DocumentController : public QObject {
    Q_OBJECT
public:
    /// Watches `window` for being closed, and `loader` for opening something else.
    DocumentController(QWidget& window, Loader& loader, Appearance& appearance, MapArea& maps, Exporter& exporter);

    /// Asks where a saved map's data is now.
    void locateData();
    /// Opens a recovery copy, as a map that has not been saved yet.
    void recover(const QString& path);

    /// In the open map, or in a wider one.
    bool hasUnsavedWork() const;
    /// Whether the open map itself has unsaved work, and can be saved.
    bool openMapIsAtStake() const;
    SavedMap present() const;
    const std::shared_ptr<const Labeling>& labels() const { return appearance_.annotations().findings().labels; }

    QAction* const save;
    QAction* const saveAs;

signals:
    /// The map now has this file.
    void named(const QString& path);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void saveTo(const QString& path, const std::function<void()>& then = {});
    bool canSave() const;
    bool hasUnsavedLabels() const;
    void markSaved(const Frame& frame);
    /// The open map, or one of the wider ones: `level` counts from the widest.
    bool hasMuchToLose(std::size_t level) const;
    /// Asks about each map from level `end` - 1 down to level `kept`, and proceeds unless the user cancels.
    void offerToSave(std::size_t kept, std::size_t end, const std::function<void()>& proceed);

    QWidget& window_;
    Loader& loader_;
    Session& session_;
    Appearance& appearance_;
    MapArea& maps_;
    Exporter& exporter_;
    std::vector<QString> paths_{QString()}; // of the wider maps, and last of the open one
    std::vector<std::weak_ptr<const Layout>> saved_;
    std::shared_ptr<const Labeling> savedLabels_;
    QString returnedTo_;
    QString recovering_;
    std::string recovered_; // the checksum of the data whose recovered map has not been saved since
    bool mayClose_ = false;
};

} // namespace driftmap
