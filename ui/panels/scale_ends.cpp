#include "ui/panels/scale_ends.h"

#include <QHBoxLayout>
#include <QLineEdit>

namespace driftmap {

QWidget* makeScaleEnds(Appearance& appearance) {
    auto* whole = new QWidget;
    auto* row = new QHBoxLayout(whole);
    row->setContentsMargins({});
    for (const auto& [name, member] :
         {std::pair("Lower end", &ColorStyle::low), std::pair("Upper end", &ColorStyle::high)}) {
        auto* box = new QLineEdit;
        box->setAccessibleName(name);
        box->setPlaceholderText(name);
        box->setToolTip("Type a value for this end of the scale, or nothing to leave it to the data");
        box->setAlignment(member == &ColorStyle::low ? Qt::AlignLeft : Qt::AlignRight);
        box->setFixedWidth(box->fontMetrics().horizontalAdvance("Upper end") + 12);
        QObject::connect(box, &QLineEdit::returnPressed, box, &QWidget::clearFocus);
        QObject::connect(box, &QLineEdit::editingFinished, box, [&appearance, box, end = member] {
            bool isNumber = false;
            const double value = box->text().replace(',', '.').toDouble(&isNumber);
            if (box->isModified())
                appearance.restyle([&](ColorStyle& style) {
                    style.*end = isNumber && std::isfinite(value) ? std::optional(value) : std::nullopt;
                });
        });
        QObject::connect(&appearance, &Appearance::changed, box, [&appearance, box, end = member] {
            const std::optional<double> value = appearance.look().styleOf(appearance.colorChoice()).*end;
            if (!box->hasFocus())
                box->setText(value ? QString::number(*value) : QString());
        });
        row->addWidget(box);
    }
    row->insertStretch(1);
    return whole;
}

} // namespace driftmap
