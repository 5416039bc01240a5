// Adds rows from another file to the open map, and places them again whenever it has settled anew.
#pragma once

#include "ui/files/exporter.h"
#include "ui/state/appearance.h"

#include <QAction>

namespace driftmap {

class Adding : public QObject {
    Q_OBJECT

public:
    Adding(QWidget& parent, Session& session, Appearance& appearance, Exporter& exporter);

    /// As soon as there is a run. An empty path stops the placing.
    void addFrom(const std::string& path);
    Job& job() { return placing_; }

    QAction* const add;
    QAction* const remove;
    QAction* const exportRows;

signals:
    /// A sentence or two on what was added.
    void added(const QString& summary);

private:
    void exportAdded();
    void follow();

    Session& session_;
    Appearance& appearance_;
    Exporter& exporter_;
    std::string path_;
    bool announced_ = false;
    std::weak_ptr<const Layout> placedOn_;
    Job placing_;
};

} // namespace driftmap
