#include "ui/panels/rows_panel.h"

#include "ui/panels/distribution_delegate.h"
#include "ui/widgets/controls.h"

#include <QToolButton>
#include <QVBoxLayout>

namespace driftmap {

RowsPanel::RowsPanel(Session& session, Appearance& appearance, const Selecting& selecting, LabelEditing& labels,
                     QAction* markers)
    : wide(makeAction(this, "&Wide Table", {"Ctrl+T"}, [] {})),
      accept(makeAction(this, "Accept Likel&y Label", {"Y"},
                        [this, &labels] {
                            const std::optional<Index> point = table_->presentPoint();
                            const Classes* const likely = likelyLabels();
                            if (!point || !likely || !(table_->isVisible() || gallery_->isVisible()))
                                return;
                            const std::string label = likely->names[likely->of[*point]];
                            table_->goToNextRow();
                            if (!label.empty())
                                labels.labelPoint(*point, label);
                        })),
      session_(session), appearance_(appearance), summary_(plainLabel({}, true)), acceptButton_(buttonFor(accept)),
      table_(new RowsTable(session, appearance)), gallery_(new Gallery(*table_, session, appearance)),
      asPictures_(makeAction(this, "Pictures", {}, [this] { refresh(); })), picturesButton_(buttonFor(asPictures_)) {
    QFont smaller = font();
    smaller.setPointSizeF(0.9 * smaller.pointSizeF());
    setFont(smaller);
    summary_->setAccessibleName("Selection summary");
    summary_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    list_->setCurrent(Rows);
    contrastsView_->setAccessibleName("Rows");
    showAsList(*contrastsView_, contrastsModel_);
    contrastsView_->setItemDelegateForColumn(1, new DistributionDelegate(this, [this](int row) {
                                                 return std::size_t(row) < contrasts_.size()
                                                            ? &contrasts_[std::size_t(row)]
                                                            : nullptr;
                                             }));
    wide->setCheckable(true);
    wide->setIconText("Wide");
    wide->setToolTip("Give the table the width of the window (Ctrl+T)");
    asPictures_->setCheckable(true);
    asPictures_->setToolTip("Show the rows as their pictures, or as a table");
    accept->setIconText("Accept (Y)");
    accept->setEnabled(false);
    acceptButton_->setAutoRaise(false);
    auto* choosing = new QHBoxLayout;
    choosing->addWidget(list_, 1);
    choosing->addWidget(buttonFor(wide));
    auto* saying = new QHBoxLayout;
    saying->addWidget(summary_, 1);
    saying->addWidget(acceptButton_);
    saying->addWidget(picturesButton_, 0, Qt::AlignRight);
    auto* top = new QVBoxLayout;
    top->addLayout(choosing);
    top->addLayout(saying);
    auto* buttons = new QVBoxLayout;
    buttons->setSpacing(3);
    buttons->addLayout(buttonRow({labels.name, selecting.hide, selecting.exportRows, markers}));
    buttons->addLayout(buttonRow({selecting.narrow, selecting.widen, selecting.reference}));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(6, 6, 6, 6);
    column->setSpacing(5);
    column->addLayout(top);
    column->addWidget(table_, 1);
    column->addWidget(gallery_, 1);
    column->addWidget(contrastsView_, 1);
    column->addLayout(buttons);

    connect(wide, &QAction::toggled, this, [this, top, buttons](bool on) {
        for (QBoxLayout* part : {top, buttons})
            part->setDirection(on ? QBoxLayout::LeftToRight : QBoxLayout::TopToBottom);
        top->setStretch(1, on ? 1 : 0);
        table_->setWide(on);
    });
    connect(list_, &Segmented::chosen, this, &RowsPanel::refresh);
    for (const auto signal : {&QTableView::clicked, &QTableView::activated})
        connect(contrastsView_, signal, this, [this](const QModelIndex& index) {
            if (std::size_t(index.row()) < contrasts_.size())
                appearance_.colorBy(contrasts_[std::size_t(index.row())].variable.key);
        });
    connect(&appearance, &Appearance::changed, this, &RowsPanel::follow);
    connect(&appearance, &Appearance::preparationChanged, this, [this] {
        contrasts_.clear();
        contrasting_.cancel();
        if (list_->current() == Features)
            refresh();
    });
    for (const auto signal : {&Session::opened, &Session::dataAttached})
        connect(&session, signal, this, [this] {
            asPictures_->setChecked(appearance_.thumbnails() && appearance_.thumbnails()->areFiles());
            refresh();
        });
}

const Classes* RowsPanel::likelyLabels() const {
    const Classes* likely = appearance_.multiples() ? &appearance_.multiples()->whole->values->likely : nullptr;
    return likely && !likely->of.empty() ? likely : nullptr;
}

void RowsPanel::follow() {
    const Look& look = appearance_.look();
    const Look before = std::exchange(seen_, look);
    const std::pair values(appearance_.annotations().labels, appearance_.multiples());
    const bool otherValues = std::exchange(seenValues_, values) != values;
    const bool otherPoints = look.selection != before.selection || look.reference != before.reference;
    const int listed = list_->current();
    if (otherPoints) {
        contrasts_.clear();
        contrasting_.cancel();
    }
    if ((look.reference && look.reference != before.reference) || (look.selectedClass && otherPoints))
        list_->setCurrent(Features);
    else if (look.focus && look.focus != before.focus && !table_->isFocusing())
        list_->setCurrent(Neighbors);
    else if ((listed == Neighbors && !look.focus) || (listed == Neighbors && otherPoints) ||
             (listed == Features && !look.selection && !look.reference) ||
             (look.color != before.color && appearance_.colorChoice().kind == ValueKey::Doubt))
        list_->setCurrent(Rows);
    if (otherPoints || listed != list_->current() || (otherValues && listed != Features) ||
        look.hidden != before.hidden || look.hiddenPoints != before.hiddenPoints ||
        (listed == Neighbors && (look.focus != before.focus || look.neighbors != before.neighbors)))
        refresh();
}

void RowsPanel::refresh() {
    const Look& look = appearance_.look();
    const std::shared_ptr<const Dataset> dataset = session_.map()->data;
    accept->setEnabled(list_->current() == Rows && likelyLabels());
    if (!dataset || !isVisible())
        return;
    acceptButton_->setVisible(accept->isEnabled());
    const bool hasPictures = appearance_.thumbnails() && list_->current() != Features;
    picturesButton_->setVisible(hasPictures);
    gallery_->setVisible(hasPictures && asPictures_->isChecked());
    table_->setVisible(list_->current() != Features && gallery_->isHidden());
    contrastsView_->setVisible(list_->current() == Features);
    contrastsModel_.reset({}, 0, {});
    if (list_->current() == Rows) {
        table_->listSelection();
        if (accept->isEnabled() && !table_->presentPoint())
            table_->selectRow(0);
        summary_->setText(accept->isEnabled() ? QString("Y takes a row's likely label as yours, and %1 passes it over.")
                                                    .arg(gallery_->isHidden() ? "↓" : "→")
                                              : "");
    } else if (list_->current() == Neighbors) {
        const bool graph = dataset->kind() == DataKind::Graph;
        table_->listNeighbors(appearance_.neighbors(), graph ? "weight" : "distance");
        summary_->setText(!look.focus ? "Click a point to see its true nearest neighbors."
                                      : qtText((graph ? "Tied to " : "Nearest in the data to ") +
                                               std::string(dataset->idColumn ? "" : "row ") +
                                               dataset->id(dataset->rows[*look.focus])));
    } else if (look.reference && (!look.selection || look.selection == look.reference)) {
        summary_->setText(
            qtText("Now select the points to compare with these " + grouped(look.reference->points.size()) + '.'));
    } else if (!look.selection) {
        summary_->setText("Search, drag over a histogram, or select points with the lasso or the box.");
    } else {
        listContrasts();
    }
    summary_->setVisible(!summary_->text().isEmpty());
}

void RowsPanel::listContrasts() {
    const Look& look = appearance_.look();
    summary_->setText(
        qtText("The selection (orange) against " +
               (look.reference ? "the " + counted(look.reference->points.size(), "point") + " kept" : "the rest") +
               ": means, and their gap in standard deviations."));
    contrastsModel_.reset(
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
    contrastsView_->resizeColumnsToContents();
    contrastsView_->horizontalHeader()->setSectionResizeMode(0,
                                                             QHeaderView::Stretch); // the names give way to the numbers
    contrastsView_->setColumnWidth(1, 3 * Contrast::bins + 4);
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

} // namespace driftmap
