#include "ui/panels/moves_panel.h"

#include <QVBoxLayout>

namespace driftmap {

MovesPanel::MovesPanel(Session& session, Appearance& appearance)
    : session_(session), appearance_(appearance),
      arrows_(makeAction(this, "Arrows of Moves", {}, [this] { appearance_.set(&Look::moves, arrows_->isChecked()); })),
      summary_(plainLabel({}, true)) {
    QFont smaller = font();
    smaller.setPointSizeF(0.9 * smaller.pointSizeF());
    setFont(smaller);
    summary_->setAccessibleName("What moved");
    summary_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    table_->setAccessibleName("Moves");
    showAsList(*table_, model_);
    table_->horizontalHeader()->setStretchLastSection(true);
    arrows_->setCheckable(true);
    arrows_->setIconText("Arrows");
    arrows_->setToolTip("Show the longest moves among the rows, or the selected ones, that have mostly new neighbors");
    QAction* color = makeAction(this, "Color by Moved", {}, [this] { appearance_.colorBy({ValueKey::Moved}); });
    color->setToolTip("Color each point by the share of its neighbors in the data that changed");
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(6, 6, 6, 6);
    column->setSpacing(5);
    column->addWidget(summary_);
    column->addWidget(table_, 1);
    column->addLayout(buttonRow({color, arrows_}));
    connect(table_, &QTableView::clicked, this,
            [this](const QModelIndex& index) { chooseRow(std::size_t(index.row())); });
    connect(&appearance, &Appearance::changed, this, &MovesPanel::refresh);
}

void MovesPanel::refresh() {
    const Look& look = appearance_.look();
    arrows_->setChecked(look.moves);
    if (movement_ == appearance_.annotations().movement && focus_ == look.focus)
        return;
    movement_ = appearance_.annotations().movement;
    focus_ = look.focus;
    listed_.clear();
    if (!movement_)
        return model_.reset({}, 0, {});
    focus_ ? listNeighbors(*focus_) : listGroups();
    table_->resizeColumnsToContents();
    table_->setColumnWidth(focus_ ? 1 : 0, std::min(table_->columnWidth(focus_ ? 1 : 0), 120));
}

void MovesPanel::listGroups() {
    summary_->setText("Click a group to select it, or a point for the neighbors that it lost and gained.");
    listed_ = allIndices(movement_->groups.size());
    std::ranges::stable_sort(listed_, {}, [this](Index g) {
        return std::pair(movement_->groups[g].fate == "held", -movement_->groups[g].moved);
    });
    model_.reset({"group", "moved", "fate"}, listed_.size(),
                 [movement = movement_, order = listed_](std::size_t row, std::size_t column) {
                     const GroupFate& group = movement->groups[order[row]];
                     return QStringList{group.name.empty() ? "(blank)" : qtText(group.name).simplified(),
                                        QString::number(group.moved, 'f', 2), qtText(group.fate)}[qsizetype(column)];
                 });
}

void MovesPanel::listNeighbors(Index point) {
    const std::shared_ptr<const Dataset> dataset = session_.map()->data;
    const std::size_t lost = movement_->lost.edgeCount(point);
    for (const Graph* lists : {&movement_->lost, &movement_->gained})
        std::ranges::copy(lists->targetsOf(point), std::back_inserter(listed_));
    const std::string name = (dataset->idColumn ? "" : "Row ") + briefName(dataset->id(dataset->rows[point]));
    summary_->setText(qtText(movement_->isNew[point] ? name + " is new."
                             : listed_.empty()
                                 ? name + " has kept its neighbors."
                                 : name + " has lost " + counted(lost, "neighbor") + ", and gained " +
                                       grouped(listed_.size() - lost) + ". Esc goes back to the groups."));
    QStringList headings{"", "neighbor"};
    std::vector<const Column*> columns;
    for (const Column* column :
         {dataset->labelColumn ? &dataset->table->columns[*dataset->labelColumn] : nullptr, dataset->textColumn()}) {
        if (column && column->role != Role::Id) {
            columns.push_back(column);
            headings << qtText(column->name);
        }
    }
    model_.reset(
        headings, listed_.size(), [dataset, columns, lost, points = listed_](std::size_t row, std::size_t column) {
            const Index own = dataset->rows[points[row]];
            return column == 0 ? QString(row < lost ? "lost" : "gained")
                               : qtText(column == 1 ? dataset->id(own) : columns[column - 2]->cells[own]).simplified();
        });
}

void MovesPanel::chooseRow(std::size_t row) {
    if (focus_)
        return appearance_.hover(listed_[row]);
    std::vector<bool> chosen;
    for (const Index group : movement_->groupOf)
        chosen.push_back(group == listed_[row]);
    appearance_.set(&Look::selection, Selection::of(std::move(chosen)));
}

} // namespace driftmap
