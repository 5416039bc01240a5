// The window, which only wires the panels together.
#pragma once

#include "ui/files/exporter.h"
#include "ui/files/opener.h"
#include "ui/state/asking.h"
#include "ui/state/diagnostics.h"
#include "ui/state/histograms.h"

#include <QMainWindow>

namespace driftmap {

class MainWindow : public QMainWindow {
    Q_OBJECT
public:
    MainWindow();
    ~MainWindow() override;

    Session& session() { return session_; }
    Loader& loader() { return loader_; }
    Appearance& appearance() { return appearance_; }
    Asking& asking() { return asking_; }
    Histograms& histograms() { return histograms_; }
    const Diagnostics& diagnostics() const { return diagnostics_; }

private:
    struct Parts;

    void arrange(const Parts& parts);
    void addMenus(const Parts& parts);
    void addTools(const Parts& parts);
    void connectParts(const Parts& parts);
    void rememberLayout(bool restore);

    Session session_;
    Loader loader_{session_};
    Appearance appearance_{session_};
    Diagnostics diagnostics_{session_, appearance_};
    Asking asking_{session_, appearance_};
    Histograms histograms_{session_};
    Opener opener_{*this, loader_};
    Exporter exporter_{*this, session_};
};

} // namespace driftmap
