#include "ui/panels/reading_bar.h"

#include "ui/draw/theme.h"
#include "ui/widgets/controls.h"

#include <QHBoxLayout>

namespace driftmap {

ReadingBar::ReadingBar(Loader& loader, QAction* columns, QAction* notes)
    : turn(makeAction(this, "Swap Rows and &Columns", {},
                      [this] {
                          Recipe recipe = loader_.recipe();
                          ReadOptions& read = recipe.import.read;
                          read.transpose = loader_.session().frame()->data->table->turned ? Answer::No : Answer::Yes;
                          // These speak of rows and columns that will be gone.
                          read.label.clear();

                          recipe.import.rows.clear();
                          recipe.import.counts = Answer::Auto;
                          loader_.open(recipe);
                      })),
      loader_(loader), label_(plainLabel()), turnButton_(buttonFor(turn)) {
    turn->setIconText("Transpose");
    turn->setToolTip("Swap rows and columns, so that the others are the points");
    label_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(12, 2, 4, 2);
    row->setSpacing(2);
    row->addWidget(label_, 1);
    row->addWidget(buttonFor(notes));
    row->addWidget(turnButton_);
    row->addWidget(buttonFor(columns));
    connect(&loader.session(), &Session::opened, this, &ReadingBar::refresh);
    connect(&loader.session(), &Session::dataAttached, this, &ReadingBar::refresh);
    connect(&loader.session(), &Session::frameChanged, this, [this] {
        const std::optional<Run>& run = loader_.session().frame()->run;
        if (run && std::exchange(described_, run->stages().data()).lock() != run->stages().data())
            refresh();
    });
    turn->setEnabled(false);
}

void ReadingBar::resizeEvent(QResizeEvent* /*event*/) {
    refresh();
}

void ReadingBar::refresh() {
    const Frame& frame = *loader_.session().frame();
    if (!frame.data)
        return;
    const bool attached = frame.activity != Activity::Detached;
    const QString text = attached ? qtText(frame.data->describeReading(frame.run ? &frame.run->data() : nullptr))
                                  : "As it was saved, without its data";
    label_->setText(fontMetrics().elidedText(text, Qt::ElideRight, label_->width()));
    label_->setToolTip(plainTip(text));
    setAccessibleName(text);
    turn->setEnabled(attached && frame.data->kind() == DataKind::Table);
    turnButton_->setVisible(turn->isEnabled());
}

} // namespace driftmap
