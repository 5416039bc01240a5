#include "ui/panels/size_chooser.h"

#include "engine/map/findings/network_measures.h"
#include "ui/widgets/controls.h"

#include <QComboBox>
#include <QHBoxLayout>
#include <QLabel>

namespace driftmap {

QWidget* makeSizeChooser(Appearance& appearance) {
    QComboBox* list = steadyList();
    list->setAccessibleName("Size by");
    list->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    list->addItem("Weighted degree", "");
    for (const auto& [name, title] : networkMeasures)
        list->addItem(name == std::string_view("component") ? "Size of its component" : title, name);
    list->addItem("Nothing", "none");
    QObject::connect(list, &QComboBox::activated, list, [&appearance, list] {
        appearance.set(&Look::sizeBy, list->currentData().toString().toStdString());
    });
    QObject::connect(&appearance, &Appearance::changed, list,
                     [&appearance, list] { list->setCurrentIndex(list->findData(qtText(appearance.look().sizeBy))); });

    auto* whole = new QWidget;
    auto* row = new QHBoxLayout(whole);
    row->setContentsMargins({});
    row->addWidget(headingLabel("Size by"));
    row->addWidget(list, 1);
    return whole;
}

} // namespace driftmap
