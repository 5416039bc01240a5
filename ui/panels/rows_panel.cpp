#include "ui/panels/rows_panel.h"

#include "ui/panels/distribution_delegate.h"
#include "ui/widgets/controls.h"

#include <QHeaderView>
#include <QToolButton>
#include <QVBoxLayout>

namespace driftmap {

namespace {

/// The points whose id or label is the text, or else those in which it occurs. Case does not count.
std::shared_ptr<const Selection> findPoints(const Dataset& data, const Annotations& annotations, const QString& text,
                                            const Progress& progress) {
    std::array found{std::vector<bool>(data.points()), std::vector<bool>(data.points())};
    for (std::size_t i = 0; i < data.points(); ++i) {
        progress.check();
        const auto compare = [&](const std::string& cell) {
            const QString value = qtText(cell);
            if (value.contains(text, Qt::CaseInsensitive))
                found[value.size() == text.size() ? 0 : 1][i] = true;
        };
        compare(data.id(data.rows[i]));
        if (annotations.labels)
            compare(annotations.labels->nameOfRow(data.rows[i]));
        for (const Column& column : data.table->columns)
            if (column.describesPoints())
                compare(column.cells[data.rows[i]]);
    }
    const std::shared_ptr<const Selection> exact = Selection::of(std::move(found[0]));
    return exact ? exact : Selection::of(std::move(found[1]));
}

} // namespace

RowsPanel::RowsPanel(Session& session, Appearance& appearance, const Selecting& selecting, QAction* name,
                     QAction* markers)
    : find(makeAction(this, "&Find…", {"Ctrl+F"},
                      [this] {
                          emit wanted();
                          box_->setFocus();
                          box_->selectAll();
                      })),
      wide(makeAction(this, "&Wide Table", {"Ctrl+T"}, [] {})), session_(session), appearance_(appearance),
      summary_(plainLabel({}, true)) {
    QFont smaller = font();
    smaller.setPointSizeF(0.9 * smaller.pointSizeF());
    setFont(smaller);
    box_->setAccessibleName("Search");
    box_->setPlaceholderText("Search ids, labels and text");
    box_->setClearButtonEnabled(true);
    summary_->setAccessibleName("Selection summary");
    summary_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    table_->setAccessibleName("Rows");
    table_->setModel(&model_);
    table_->setSelectionBehavior(QAbstractItemView::SelectRows);
    table_->setSelectionMode(QAbstractItemView::SingleSelection);
    table_->setTabKeyNavigation(false);
    table_->setShowGrid(false);
    table_->setWordWrap(false);
    table_->verticalHeader()->hide();
    table_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 4);
    table_->horizontalHeader()->setResizeContentsPrecision(30);

    table_->horizontalHeader()->setDefaultAlignment(Qt::AlignLeft);
    list_->setCurrent(Rows);
    table_->setItemDelegateForColumn(1, new DistributionDelegate(this, [this](int row) {
                                         return !listed_ && std::size_t(row) < contrasts_.size()
                                                    ? &contrasts_[std::size_t(row)]
                                                    : nullptr;
                                     }));
    wide->setCheckable(true);
    wide->setIconText("Wide");
    wide->setToolTip("Give the table the width of the window (Ctrl+T)");
    auto* searching = new QHBoxLayout;
    searching->addWidget(box_, 1);
    searching->addLayout(buttonRow({wide}));
    auto* top = new QVBoxLayout;
    top->addLayout(searching);
    top->addWidget(list_);
    top->addWidget(summary_);
    auto* buttons = new QVBoxLayout;
    buttons->setSpacing(3);
    buttons->addLayout(buttonRow({name, selecting.reference, markers}));
    buttons->addLayout(buttonRow({selecting.narrow, selecting.widen, selecting.exportRows}));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(6, 6, 6, 6);
    column->setSpacing(5);
    column->addLayout(top);
    column->addWidget(table_, 1);
    column->addLayout(buttons);

    connect(wide, &QAction::toggled, this, [this, top, buttons](bool on) {
        for (QBoxLayout* part : {top, buttons})
            part->setDirection(on ? QBoxLayout::LeftToRight : QBoxLayout::TopToBottom);
        top->setStretch(2, on ? 1 : 0);
        table_->setWordWrap(on);
        refresh();
    });
    connect(box_, &QLineEdit::textChanged, this, &RowsPanel::search);
    connect(list_, &Segmented::chosen, this, &RowsPanel::refresh);
    connect(table_, &QTableView::clicked, this, [this](const QModelIndex& index) { activate(index.row()); });
    connect(table_, &QTableView::activated, this, [this](const QModelIndex& index) { activate(index.row()); });
    connect(&appearance, &Appearance::changed, this, &RowsPanel::follow);
    connect(&appearance, &Appearance::preparationChanged, this, [this] {
        contrasts_.clear();
        contrasting_.cancel();
        if (list_->current() == Features)
            refresh();
    });
    connect(&session, &Session::opened, this, [this] {
        const QSignalBlocker quiet(box_);
        box_->clear();
        searching_.cancel();
        refresh();
    });
    refresh();
}

void RowsPanel::search(const QString& text) {
    const auto work = [dataset = session_.map()->data, annotations = appearance_.annotations(),
                       text = text.trimmed()](const Progress& progress) {
        return text.isEmpty() ? nullptr : findPoints(*dataset, annotations, text, progress);
    };
    searching_.start(work, [this](const std::shared_ptr<const Selection>& found) {
        Look look = appearance_.look();
        look.selection = found;
        look.focus = found && found->points.size() == 1 ? std::optional(found->points[0]) : std::nullopt;
        appearance_.setLook(look);
        refresh();
    });
}

void RowsPanel::follow() {
    const Look& look = appearance_.look();
    const Look before = std::exchange(seen_, look);
    if (look.selection != before.selection || look.reference != before.reference) {
        contrasts_.clear();
        contrasting_.cancel();
    }
    if (look.reference != before.reference) {
        if (look.reference) {
            list_->setCurrent(Features);
            emit wanted();
        }
        refresh();
    }
    if (look.selection == before.selection && look.focus == before.focus && look.neighbors == before.neighbors)
        return;
    if (look.focus && look.focus != before.focus && !table_->hasFocus())
        list_->setCurrent(Neighbors);
    else if (look.selectedClass && look.selection != before.selection)
        list_->setCurrent(Features);
    else if (look.selection && look.selection != before.selection && list_->current() == Neighbors)
        list_->setCurrent(Rows);
    if (!look.overlay &&
        ((look.focus && look.focus != before.focus) || (look.selection && look.selection != before.selection)))
        emit wanted();
    if (list_->current() == Neighbors || look.selection != before.selection)
        refresh();
}

void RowsPanel::refresh() {
    const Look& look = appearance_.look();
    const std::shared_ptr<const Dataset> dataset = session_.map()->data;
    model_.reset({}, 0, {});
    listed_.reset();
    if (list_->current() == Neighbors && look.focus) {
        const bool graph = dataset->kind() == DataKind::Graph;
        summary_->setText(qtText((graph ? "Tied to " : "Nearest in the data to ") +
                                 std::string(dataset->idColumn ? "" : "row ") +
                                 dataset->id(dataset->rows[*look.focus])));
        std::vector<float> numbers;
        for (const auto& neighbor : appearance_.neighbors())
            numbers.push_back(neighbor.second);
        listPoints(std::make_shared<std::vector<Index>>(look.neighbors), graph ? "weight" : "distance", numbers);
    } else if (list_->current() == Neighbors) {
        summary_->setText("Click a point to see its true nearest neighbors.");
    } else if (look.reference && list_->current() == Features &&
               (!look.selection || look.selection == look.reference)) {
        summary_->setText(
            qtText("Now select the points to compare with these " + grouped(look.reference->points.size()) + '.'));
    } else if (!look.selection) {
        summary_->setText(box_->text().trimmed().isEmpty() ? "Search, or select points with the lasso or the box."
                                                           : "No id or label holds that.");
    } else if (list_->current() == Rows) {
        summary_->setText(qtText(grouped(look.selection->points.size()) + " of " + counted(dataset->points(), "point") +
                                 " selected"));
        listPoints({look.selection, &look.selection->points}, {}, {});
    } else {
        listContrasts();
    }
    sizeColumns();
}

void RowsPanel::sizeColumns() {
    const int widest = wide->isChecked() ? 3 * window()->width() / 5 : 130;
    QHeaderView* header = table_->horizontalHeader();
    header->setMaximumSectionSize(widest);
    header->setStretchLastSection(listed_ != nullptr);
    table_->resizeColumnsToContents();
    int lines = 1;
    for (int column = 0; column < header->count() && listed_ && wide->isChecked(); ++column)
        lines = header->sectionSize(column) >= widest ? 3 : lines;
    table_->verticalHeader()->setDefaultSectionSize(lines * fontMetrics().height() + 4);
    if (!listed_ && header->count() > 0) { // the features' names give way to their numbers
        header->setSectionResizeMode(0, QHeaderView::Stretch);
        header->resizeSection(1, 3 * Contrast::bins + 4);
    }
}

void RowsPanel::listContrasts() {
    const Look& look = appearance_.look();
    summary_->setText(
        qtText("The selection (orange) against " +
               (look.reference ? "the " + counted(look.reference->points.size(), "point") + " kept" : "the rest") +
               ": means, and their gap in standard deviations."));
    model_.reset(
        {"feature", "", "in", "out", "gap"}, contrasts_.size(),
        [contrasts = contrasts_](std::size_t row, std::size_t column) {
            const Contrast& contrast = contrasts[row];
            const QString gap = std::abs(contrast.effect) < 0.05 ? "0" : QString::asprintf("%+.1f", contrast.effect);
            const auto mean = [&](double value) {
                return contrast.variable.isShare() ? QString("%1%").arg(qRound(100 * value)) : numberText(value);
            };
            return QStringList{qtText(contrast.variable.title()).simplified(), "", mean(contrast.inside),
                               mean(contrast.outside), gap}[qsizetype(column)];
        });
    if (!contrasts_.empty() || session_.map()->activity == Activity::Detached)
        return;
    const auto work = [dataset = session_.map()->data, selection = look.selection, reference = look.reference,
                       prepared = session_.map()->prepared(),
                       cache = appearance_.annotations().cache](const Progress& progress) {
        const bool ofOneColumn = !reference || reference->chosenBy == selection->chosenBy;
        return contrastsOf(*cache->variables(*dataset, prepared, progress), selection->has,
                           reference ? reference->has : std::vector<bool>(), 50,
                           ofOneColumn ? selection->chosenBy : ValueKey(), progress);
    };
    contrasting_.start(work, [this](std::vector<Contrast> found) {
        contrasts_ = std::move(found);
        contrasts_.empty() ? summary_->setText("No column or word sets them apart.") : refresh();
    });
}

void RowsPanel::listPoints(std::shared_ptr<const std::vector<Index>> points, const QString& extra,
                           const std::vector<float>& numbers) {
    const std::shared_ptr<const Dataset> dataset = session_.map()->data;
    QStringList headings{dataset->idColumn ? "id" : "row"};
    if (!extra.isEmpty())
        headings << extra;
    const auto leading = std::size_t(headings.size());
    const auto labels = appearance_.annotations().labels;
    std::vector<const Column*> columns;
    for (const Column& column : dataset->table->columns) {
        if (column.describesPoints() || column.role == Role::Ignored) {
            headings << qtText(column.name).simplified();
            columns.push_back(&column);
        }
    }
    if (labels)
        headings << Annotations::labelsTitle;
    model_.reset(headings, points->size(), [=](std::size_t line, std::size_t column) {
        const Index row = dataset->rows[(*points)[line]];
        if (column == leading + columns.size())
            return qtText(labels->nameOfRow(row));
        return column == 0        ? qtText(dataset->id(row))
               : column < leading ? numberText(numbers[line])
                                  : qtText(columns[column - leading]->cells[row]);
    });
    listed_ = std::move(points);
}

void RowsPanel::activate(int row) {
    if (listed_)
        appearance_.set(&Look::focus, (*listed_)[std::size_t(row)]);
    else
        appearance_.colorBy(contrasts_[std::size_t(row)].variable.key);
}

} // namespace driftmap
