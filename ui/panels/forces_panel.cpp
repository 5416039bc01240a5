#include "ui/panels/forces_panel.h"

#include "ui/widgets/controls.h"

#include <QSlider>
#include <QToolButton>
#include <QVBoxLayout>

namespace driftmap {

ForcesPanel::ForcesPanel(Session& session, Appearance& appearance, Diagnostics& diagnostics, Exporter& exporter)
    : gradient(new GradientView(session, appearance, diagnostics, exporter, false)),
      sideBySide(
          makeAction(this, "&Gradients Side by Side…", {"G"}, [this, &session, &appearance, &diagnostics, &exporter] {
              auto* dialog = new QDialog(window());
              dialog->setWindowTitle("The Force on One Pair");
              dialog->setAttribute(Qt::WA_DeleteOnClose);
              (new QVBoxLayout(dialog))->addWidget(new GradientView(session, appearance, diagnostics, exporter, true));
              dialog->layout()->setContentsMargins({});
              dialog->resize(960, 660);
              dialog->show();
          })) {
    QFont smaller = font();
    smaller.setPointSizeF(0.9 * smaller.pointSizeF());
    setFont(smaller);
    sideBySide->setIconText("All three…");

    auto* heading = new QHBoxLayout;
    heading->addWidget(headingLabel("On one pair"), 1);
    heading->addWidget(buttonFor(sideBySide));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(8, 4, 10, 8);
    column->setSpacing(4);

    column->addLayout(heading);
    column->addWidget(gradient, 1);
}

} // namespace driftmap
