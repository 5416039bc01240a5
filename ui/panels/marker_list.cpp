#include "ui/panels/marker_list.h"

#include "ui/draw/theme.h"

#include <QGridLayout>
#include <QHeaderView>

namespace driftmap {
namespace {

constexpr std::size_t firstMarkerNumber = 2; // of the columns
constexpr std::size_t markersOfEachInOverview = 10;

QString markerCell(const Marker& marker, std::size_t number) {
    const double value = marker.numbers()[number];
    if (!std::isfinite(value))
        return {};
    if (number == 5)
        return value < 1e-300 ? "< 1e-300" : QString::number(value, 'g', 2);
    return number < 3 ? QString::number(value, 'f', 2) : QString("%1%").arg(qRound(100 * value));
}

} // namespace

MarkerList::MarkerList() {
    group_->setAccessibleName("Group");
    group_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    search_->setAccessibleName("Search markers");
    search_->setPlaceholderText("Search features");
    search_->setClearButtonEnabled(true);
    view_->setAccessibleName("Markers");
    view_->setModel(&model_);
    view_->setSelectionBehavior(QAbstractItemView::SelectRows);
    view_->setShowGrid(false);
    view_->setWordWrap(false);
    view_->setTabKeyNavigation(false);
    view_->verticalHeader()->hide();
    view_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 5);
    QHeaderView* header = view_->horizontalHeader();
    header->setDefaultAlignment(Qt::AlignLeft);
    header->setDefaultSectionSize(84);
    header->setSortIndicatorShown(true);
    header->setSortIndicator(0, Qt::AscendingOrder);

    auto* grid = new QGridLayout(this);
    grid->addWidget(group_, 0, 0);
    grid->addWidget(search_, 0, 1);
    grid->addWidget(view_, 1, 0, 1, 2);
    grid->setColumnStretch(0, 1);
    grid->setColumnStretch(1, 1);

    connect(group_, &QComboBox::activated, this, &MarkerList::list);
    connect(search_, &QLineEdit::textChanged, this, &MarkerList::list);
    connect(header, &QHeaderView::sortIndicatorChanged, this, &MarkerList::list);
    for (const auto signal : {&QTableView::clicked, &QTableView::activated})
        connect(view_, signal, this, [this](const QModelIndex& index) {
            emit chosen((*table_->variables)[rows_[std::size_t(index.row())].marker->variable].key);
        });
}

void MarkerList::setTable(std::shared_ptr<const MarkerTable> table) {
    table_ = std::move(table);
    group_->clear();
    group_->addItem(QString("The best %1 of each group").arg(markersOfEachInOverview), -1);
    for (std::size_t g = 0; table_ && g < table_->byGroup.size(); ++g)
        if (!table_->byGroup[g].empty())
            group_->addItem("All of " + qtText(table_->groups.names[g]).simplified(), int(g));
    list();
}

void MarkerList::list() {
    rows_.clear();
    const int only = group_->currentData().toInt();
    const QString sought = search_->text().trimmed();
    std::vector<bool> matches;
    for (std::size_t j = 0; table_ && j < table_->variables->size(); ++j)
        matches.push_back(sought.isEmpty() ||
                          qtText((*table_->variables)[j].title()).contains(sought, Qt::CaseInsensitive));
    for (Index g = 0; table_ && g < table_->byGroup.size(); ++g) {
        const std::size_t last = only < 0 ? rows_.size() + markersOfEachInOverview : only == int(g) ? SIZE_MAX : 0;
        for (auto marker = table_->byGroup[g].begin(); marker != table_->byGroup[g].end() && rows_.size() < last;
             ++marker)
            if (matches[marker->variable])
                rows_.push_back({g, &*marker});
    }
    QHeaderView* header = view_->horizontalHeader();
    sortRows(header->sortIndicatorSection(), header->sortIndicatorOrder());
    model_.reset({"Group", "Feature", "Effect", "AUC", "log₂ fold", "In group", "In rest", "p, adjusted"}, rows_.size(),
                 [this](std::size_t line, std::size_t column) {
                     const auto [group, marker] = rows_[line];
                     if (column >= firstMarkerNumber)
                         return markerCell(*marker, column - firstMarkerNumber);
                     return qtText(column == 0 ? table_->groups.names[group]
                                               : (*table_->variables)[marker->variable].title())
                         .simplified();
                 });
    for (const int column : {0, 1})
        header->setSectionResizeMode(column, QHeaderView::Stretch);
}

void MarkerList::sortRows(int column, Qt::SortOrder order) {
    const auto sortBy = [&](const auto& key) {
        std::ranges::stable_sort(rows_, [&](const Row& a, const Row& b) {
            return order == Qt::AscendingOrder ? key(a) < key(b) : key(b) < key(a);
        });
    };
    if (column == 1)
        return sortBy([this](const Row& row) { return (*table_->variables)[row.marker->variable].title(); });
    sortBy([column](const Row& row) { // fmax puts what is missing lowest
        return column == 0 ? row.group
                           : std::fmax(row.marker->numbers()[std::size_t(column) - firstMarkerNumber], -INFINITY);
    });
}

} // namespace driftmap
