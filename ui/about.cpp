#include "ui/about.h"

#include "ui/widgets/controls.h"

#include <QCoreApplication>
#include <QMessageBox>

namespace driftmap {

QAction* makeAboutAction(QWidget* window) {
    return makeAction(window, "&About Driftmap", {"F1"}, [window] {
        const QString text = "<h3>Driftmap " + QCoreApplication::applicationVersion() +
                             "</h3>"
                             "<p>Points that lie together were neighbors in the data. The gaps between groups, their "
                             "sizes and the axes mean little.</p>"
                             "<p>Drag to move, scroll to zoom, and double-click to fit. Click a point for its "
                             "neighbors, and Shift-drag to select. "
                             "The menus show every key.</p>"
                             "<p>This program is under the GNU GPL version 3, as is Qt Charts, which it uses. The "
                             "digits are by Alpaydin and Kaynak and "
                             "the wines by Aeberhard and Forina (UCI, CC BY 4.0). Les Misérables is by Knuth, through "
                             "NetworkX (BSD).</p>";
        auto* box = new QMessageBox(QMessageBox::NoIcon, "About Driftmap", text, QMessageBox::Close, window);
        box->setIconPixmap(window->windowIcon().pixmap(64));
        box->setAttribute(Qt::WA_DeleteOnClose);
        box->open();
    });
}

} // namespace driftmap
