#include "ui/panels/reading_bar.h"

#include "ui/draw/theme.h"
#include "ui/widgets/controls.h"

#include <QHBoxLayout>

namespace driftmap {

ReadingBar::ReadingBar(Loader& loader, QAction* columns, QAction* notes) : loader_(loader), label_(plainLabel()) {
    label_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(12, 0, 4, 0);
    row->setSpacing(2);
    row->addWidget(label_, 1);
    row->addWidget(buttonFor(notes));
    row->addWidget(buttonFor(columns));
    connect(&loader.session(), &Session::opened, this, &ReadingBar::refresh);
    connect(&loader.session(), &Session::dataAttached, this, &ReadingBar::refresh);
    connect(&loader.session(), &Session::mapChanged, this, [this] {
        const std::optional<Run>& run = loader_.session().map()->run;
        if (run && std::exchange(described_, run->stages().data()).lock() != run->stages().data())
            refresh();
    });
}

void ReadingBar::resizeEvent(QResizeEvent* /*event*/) {
    refresh();
}

void ReadingBar::refresh() {
    const Map& map = *loader_.session().map();
    if (!map.data)
        return;
    const bool attached = map.activity != Activity::Detached;
    const QString text =
        attached ? qtText(map.data->describeReading(*map.prepared())) : "As it was saved, without its data";
    label_->setText(fontMetrics().elidedText(text, Qt::ElideRight, label_->width()));
    label_->setToolTip(plainTip(text));
    setAccessibleName(text);
}

} // namespace driftmap
