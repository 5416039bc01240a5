// The ways to open a file: the dialog, a drop, the recent list and the examples.
#pragma once

#include "ui/state/loader.h"

#include <QMenu>

namespace driftmap {

class Opener : public QObject {
    Q_OBJECT
public:
    /// Takes the drops on `window`. A map that can take other data is switched to what is dropped, unless that is a
    /// saved map.
    Opener(QWidget& window, Loader& loader);

    /// Puts a file at the top of the recent list.
    void remember(const QString& file);
    /// Shows the import preview for the file that could not be opened.
    void previewAttempt();

    QAction* const browse;
    QAction* const browseFolder;
    QAction* const preview;
    QAction* const refresh;
    QMenu* const otherData; ///< another file, or another part of this one
    QMenu* const recent;
    QMenu* const examples; ///< each action's data is the path of its resource

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void open(const QString& path);
    void openExample(const QString& file);
    void listRecent();
    void listOtherData();

    Loader& loader_;
    Session& session_;
};

} // namespace driftmap
