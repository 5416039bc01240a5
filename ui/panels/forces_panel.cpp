#include "ui/panels/forces_panel.h"

#include "ui/widgets/controls.h"

#include <QSlider>
#include <QToolButton>
#include <QVBoxLayout>

namespace driftmap {

namespace {

/// 0 for none, and then the parts in order.
int overlayPlace(const Look& look) {
    return look.overlay ? int(*look.overlay) + 1 : 0;
}

std::optional<ForcePart> overlayAt(int place) {
    return place == 0 ? std::nullopt : std::optional(static_cast<ForcePart>(place - 1));
}

} // namespace

ForcesPanel::ForcesPanel(Session& session, Appearance& appearance, Diagnostics& diagnostics, Exporter& exporter)
    : gradient(new GradientView(session, diagnostics, exporter, false)),
      nextOverlay(makeAction(
          this, "Next O&verlay", {"O"},
          [&appearance] { appearance.set(&Look::overlay, overlayAt((overlayPlace(appearance.look()) + 1) % 4)); })),
      sideBySide(makeAction(this, "&Gradients Side by Side…", {"G"}, [this, &session, &diagnostics, &exporter] {
          auto* dialog = new QDialog(window());
          dialog->setWindowTitle("The Force on One Pair");
          dialog->setAttribute(Qt::WA_DeleteOnClose);
          (new QVBoxLayout(dialog))->addWidget(new GradientView(session, diagnostics, exporter, true));
          dialog->layout()->setContentsMargins({});
          dialog->resize(1000, 470);
          dialog->show();
      })) {
    QFont smaller = font();
    smaller.setPointSizeF(0.9 * smaller.pointSizeF());
    setFont(smaller);
    sideBySide->setIconText("Side by side…");
    auto* enlarge = new QToolButton;
    enlarge->setDefaultAction(sideBySide);
    enlarge->setAutoRaise(true);
    auto* heading = new QHBoxLayout;
    heading->addWidget(headingLabel("On one pair"), 1);
    heading->addWidget(enlarge);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(6, 6, 6, 6);
    column->setSpacing(4);
    column->addWidget(headingLabel("Over the map"));
    column->addLayout(makeOverlayControls(appearance));
    column->addLayout(heading);
    column->addWidget(gradient, 1);
}

QLayout* ForcesPanel::makeOverlayControls(Appearance& appearance) {
    auto* part = new Segmented("Overlay", {"Off", "Attraction", "Repulsion", "Balance"});
    auto* opacity = new QSlider(Qt::Horizontal);
    opacity->setAccessibleName("Overlay opacity");
    opacity->setRange(10, 100);
    auto* arrows = new QCheckBox("Arrows");
    arrows->setAccessibleName("Arrows");
    QLabel* label = plainLabel("Opacity");
    connect(part, &Segmented::chosen, this,
            [&appearance](int place) { appearance.set(&Look::overlay, overlayAt(place)); });
    connect(opacity, &QSlider::valueChanged, this,
            [&appearance](int percent) { appearance.set(&Look::overlayOpacity, percent / 100.0); });
    connect(arrows, &QCheckBox::clicked, this, [&appearance](bool on) { appearance.set(&Look::arrows, on); });
    connect(&appearance, &Appearance::changed, this, [=, &appearance] {
        const Look& look = appearance.look();
        const QSignalBlocker quiet(opacity);
        part->setCurrent(overlayPlace(look));
        opacity->setValue(qRound(100 * look.overlayOpacity));
        arrows->setChecked(look.arrows);
        for (QWidget* control : std::initializer_list<QWidget*>{label, opacity, arrows})
            control->setEnabled(look.overlay.has_value());
    });
    auto* grid = new QGridLayout;
    grid->addWidget(part, 0, 0, 1, 3);
    grid->addWidget(label, 1, 0);
    grid->addWidget(opacity, 1, 1);
    grid->addWidget(arrows, 1, 2);
    return grid;
}

} // namespace driftmap
