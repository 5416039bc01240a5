// One line over the map that says how the file was read, with the ways to overrule that.
#pragma once

#include "ui/state/loader.h"

#include <QFrame>
#include <QLabel>

namespace driftmap {

class ReadingBar : public QFrame {
    Q_OBJECT

public:
    /// `columns` opens the import preview, and `notes` shows all that was guessed.
    ReadingBar(Loader& loader, QAction* columns, QAction* notes);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void refresh();

    Loader& loader_;
    std::weak_ptr<const PreparedData> described_;
    QLabel* label_;
};

} // namespace driftmap
