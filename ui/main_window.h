// The window, which only wires the panels together.
#pragma once

#include "ui/files/exporter.h"
#include "ui/files/opener.h"
#include "ui/instruments.h"

#include <QMainWindow>

namespace driftmap {

class MainWindow : public QMainWindow {
    Q_OBJECT
public:
    MainWindow();
    ~MainWindow() override;

    Session& session() { return session_; }
    const Instruments& instruments() const { return instruments_; }

private:
    struct Parts;

    void arrange(const Parts& parts);
    void addMenus(const Parts& parts);
    void addTools(const Parts& parts);
    void connectParts(const Parts& parts);
    void rememberLayout(bool restore);

    Session session_;
    Appearance appearance_{session_};
    Instruments instruments_{session_, appearance_};
    Opener opener_{*this, session_};
    Exporter exporter_{*this, session_};
};

} // namespace driftmap
