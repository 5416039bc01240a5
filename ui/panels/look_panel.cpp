#include "ui/panels/look_panel.h"

#include "ui/widgets/controls.h"

#include <QCheckBox>
#include <QFormLayout>
#include <QSlider>

namespace driftmap {

LookPanel::LookPanel(Appearance& appearance) {
    auto* form = new QFormLayout(this);
    form->setContentsMargins(2, 0, 0, 4);
    constexpr double notchesPerDoubling = 8;
    for (const auto& [name, member] :
         {std::pair("Point size", &Look::pointSize), std::pair("Point opacity", &Look::pointOpacity),
          std::pair("Field opacity", &Look::overlayOpacity), std::pair("Edge opacity", &Look::edgeOpacity)}) {
        auto* slider = new QSlider(Qt::Horizontal);
        slider->setAccessibleName(name);
        slider->setRange(-16, member == &Look::overlayOpacity ? 0 : 16);
        slider->setPageStep(4);
        connect(slider, &QSlider::valueChanged, this, [&appearance, field = member](int notch) {
            appearance.set(field, std::exp2(notch / notchesPerDoubling));
        });
        connect(&appearance, &Appearance::changed, slider, [&appearance, slider, field = member] {
            const QSignalBlocker quiet(slider);
            slider->setValue(qRound(notchesPerDoubling * std::log2(appearance.look().*field)));
        });
        form->addRow(name, slider);
    }
    auto* threshold = new QSlider(Qt::Horizontal);
    threshold->setToolTip("Leaves out the lighter edges, by up to 99% of all");
    connect(threshold, &QSlider::valueChanged, this,
            [&appearance](int percent) { appearance.set(&Look::edgeThreshold, percent / 100.0); });
    connect(&appearance, &Appearance::changed, threshold, [&appearance, threshold] {
        const QSignalBlocker quiet(threshold);
        threshold->setValue(qRound(100 * appearance.look().edgeThreshold));
    });
    addNamedRow(*form, "Edge threshold", threshold);

    const auto addToggle = [&](const char* text, const char* key, bool Look::*field) {
        QAction* action =
            makeAction(this, text, {key}, [&appearance, field] { appearance.set(field, !(appearance.look().*field)); });
        action->setCheckable(true);
        auto* box = new QCheckBox(action->objectName());
        box->setAccessibleName(action->objectName());
        connect(box, &QCheckBox::clicked, action, &QAction::trigger);
        connect(&appearance, &Appearance::changed, action, [&appearance, action, box, field] {
            action->setChecked(appearance.look().*field);
            box->setChecked(action->isChecked());
        });
        form->addRow(box);
        toggles << action;
    };
    addToggle("&Class names", "K", &Look::classNames);
    addToggle("Point &names", "M", &Look::names);
    addToggle("T&humbnails", "T", &Look::thumbnails);
    addToggle("&Edges", "E", &Look::edges);
    addToggle("&Streamlines", "S", &Look::arrows);
    addToggle("Colors over &forces", "Shift+O", &Look::colorsOverField);
    addToggle("Scale &bar", "Shift+B", &Look::scaleBar);
}

} // namespace driftmap
