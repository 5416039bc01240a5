#include "ui/panels/batch_controls.h"

#include "engine/embedding/prepare/batch_mixing.h"
#include "engine/embedding/settings/batch_columns.h"
#include "engine/embedding/settings/table.h"
#include "ui/draw/theme.h"
#include "ui/widgets/controls.h"

#include <QGridLayout>
#include <QLabel>
#include <QToolButton>

namespace driftmap {

BatchControls::BatchControls(Session& session)
    : flip(makeAction(this, "Flip &Integration", {"I"}, [this] { session_.change(flippedSettings()); })),
      session_(session), compare_(makeAction(this, "Compare Batches", {}, [this] {
          session_.scrub({});
          session_.fork(flippedSettings());
      })) {
    const Setting& batch = findSetting("batch");
    chooser_->setAccessibleName(qtText(batch.title));
    chooser_->setToolTip(plainTip(qtText(batch.help)));
    chooser_->setMenu(columns_);
    chooser_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    switch_->setToolTip("Flips while the map runs (I)");
    compare_->setIconText("Compare");
    compare_->setToolTip("Go on as two runs side by side, with the effect and without it");

    auto* row = new QHBoxLayout(switches_);
    row->setContentsMargins({});
    row->addWidget(switch_, 1);
    row->addLayout(buttonRow({compare_}));
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->addWidget(plainLabel(qtText(batch.title)), 0, 0);
    grid->addWidget(chooser_, 0, 1);
    grid->addWidget(switches_, 1, 0, 1, 2);
    grid->setColumnStretch(1, 1);

    connect(columns_, &QMenu::aboutToShow, this, &BatchControls::listColumns);
    connect(switch_, &Segmented::chosen, this,
            [this](int side) { session_.change("integrate", side == 0 ? "off" : "on"); });
    connect(&session, &Session::settingsChanged, this, &BatchControls::refresh);
    refresh();
}

Settings BatchControls::flippedSettings() const {
    Settings settings = session_.settings();
    settings.integrate = !settings.integrate || settings.batch.empty();
    return settings;
}

void BatchControls::listColumns() {
    columns_->clear();
    const Source& source = *session_.map()->data->source;
    for (std::size_t j = 0; j < source.table->columns.size(); ++j) {
        const Column& column = source.table->columns[j];
        const bool chosen = std::ranges::count(session_.settings().batch, column.name) > 0;
        const bool suits = (column.role != Role::Feature || std::ranges::count(source.likelyBatches, j) > 0) &&
                           PointCategories(source, j).repeat();
        if (!chosen && !suits)
            continue;
        QAction* action =
            columns_->addAction(qtText(column.name).simplified().replace("&", "&&"), this, [this, name = column.name] {
                std::vector<std::string> names = session_.settings().batch;
                if (std::erase(names, name) == 0)
                    names.push_back(name);
                session_.change("batch", batchText(names));
            });
        action->setCheckable(true);
        action->setChecked(chosen);
    }
    if (columns_->isEmpty())
        columns_->addAction("No column has batches of several rows")->setEnabled(false);
}

void BatchControls::refresh() {
    const Settings& settings = session_.settings();
    chooser_->setText(settings.batch.empty() ? "nothing" : qtText(batchText(settings.batch)).replace("&", "&&"));
    switches_->setVisible(!settings.batch.empty());
    switch_->setCurrent(settings.integrate ? 1 : 0);
    flip->setEnabled(!settings.batch.empty());
}

} // namespace driftmap
