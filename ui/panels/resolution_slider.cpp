#include "ui/panels/resolution_slider.h"

#include "ui/widgets/controls.h"

#include <QHBoxLayout>
#include <QSlider>
#include <cmath>

namespace driftmap {

QWidget* makeResolutionSlider(Session& session, Appearance& appearance) {
    static constexpr std::array notches{0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1.0, 1.5, 2.0, 3.0, 5.0, 7.0, 10.0};
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setAccessibleName("Resolution");
    slider->setToolTip("Higher gives more and smaller clusters");
    slider->setRange(0, int(notches.size()) - 1);
    slider->setPageStep(1);
    QLabel* value = plainLabel();
    value->setMinimumWidth(value->fontMetrics().horizontalAdvance("0.00"));
    const auto show = [&appearance, slider, value] {
        const double resolution = appearance.annotations().basis.resolution;
        const QSignalBlocker quiet(slider);
        slider->setValue(int(std::ranges::lower_bound(notches, resolution) - notches.begin()));
        value->setNum(resolution);
    };
    QObject::connect(&appearance, &Appearance::changed, slider, show);
    QObject::connect(slider, &QSlider::valueChanged, slider, [&session, slider](int notch) {
        session.edit([notch](Map& map) { map.setResolution(notches[std::size_t(notch)]); }, slider);
    });

    auto* whole = new QWidget;
    auto* row = new QHBoxLayout(whole);
    row->setContentsMargins({});
    row->addWidget(plainLabel("Resolution"));
    row->addWidget(slider, 1);
    row->addWidget(value);
    return whole;
}

} // namespace driftmap
