#include "ui/panels/switches_panel.h"

#include <QStackedWidget>
#include <QVBoxLayout>

namespace driftmap {

SwitchesPanel::SwitchesPanel(SettingsPanel* settings, QWidget* columns) {
    tabs->setDocumentMode(true);
    tabs->setAccessibleName("Switches");
    tabs->addTab("Method");
    tabs->addTab("Columns");
    auto* pages = new QStackedWidget;
    pages->addWidget(settings);
    pages->addWidget(columns);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(tabs);
    column->addWidget(pages, 1);
    const auto fit = [this, pages] {
        pages->setCurrentIndex(tabs->currentIndex());
        pages->setMinimumWidth(1); // or it would be as wide as its widest page
        setFixedWidth(pages->currentWidget()->sizeHint().width());
    };
    connect(tabs, &QTabBar::currentChanged, this, fit);
    connect(settings, &SettingsPanel::widthChanged, this, fit);
    fit();
}

} // namespace driftmap
