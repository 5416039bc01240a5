#include "ui/panels/rows_table.h"

#include "ui/draw/color_bar.h"

#include <QHeaderView>
#include <QScrollBar>

namespace driftmap {

RowsTable::RowsTable(Session& session, Appearance& appearance) : session_(session), appearance_(appearance) {
    setAccessibleName("Rows");
    showAsList(*this, model_);
    horizontalHeader()->setSortIndicatorShown(true);
    horizontalHeader()->setStretchLastSection(true);
    connect(horizontalHeader(), &QHeaderView::sectionClicked, this, [this](int section) {
        if (!listsNeighbors_)
            sortBy(headings_[section],
                   headings_[section] == sortedBy_ ? !descending_ : (*columns_)[std::size_t(section)].isComputed);
        else
            horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    });
    connect(this, &QTableView::clicked, this, [this](const QModelIndex& index) { focusRow(index.row()); });
    connect(this, &QTableView::activated, this, [this](const QModelIndex& index) { focusRow(index.row()); });
}

void RowsTable::updateColumns() {
    const std::shared_ptr<const Dataset> dataset = session_.map()->data;
    const std::shared_ptr<const Coloring> coloring = appearance_.multiples() ? appearance_.multiples()->whole : nullptr;
    const std::tuple now(dataset, session_.map()->labels, coloring);
    const auto [dataBefore, labelsBefore, coloringBefore] = std::exchange(columnsOf_, now);
    if (std::tie(dataBefore, labelsBefore, coloringBefore) == now)
        return;
    const bool wasComputed = columns_ && std::ranges::any_of(*columns_, [this](const RowColumn& column) {
                                 return column.isComputed && column.heading == sortedBy_;
                             });
    columns_ = std::make_shared<std::vector<RowColumn>>(
        rowColumns(dataset, session_.map()->labels, appearance_.colorChoice(), coloring));
    if (dataset != dataBefore) {
        sortBy({}, false);
        listed_ = std::make_shared<std::vector<Index>>();
    }
    const bool otherColors =
        dataset != dataBefore || !coloringBefore || !coloring || coloringBefore->title != coloring->title;
    const auto computed = std::ranges::find_if(*columns_, &RowColumn::isComputed);
    if (computed != columns_->end() && (otherColors || wasComputed))
        sortBy(computed->heading, otherColors || descending_);
    else if (wasComputed)
        sortBy({}, false);
}

void RowsTable::sortBy(const QString& heading, bool descending) {
    const bool isAnew = std::exchange(sortedBy_, heading) != heading || descending != descending_;
    descending_ = descending;
    const auto column = std::ranges::find(*columns_, heading, &RowColumn::heading);
    if (column == columns_->end() || heading.isEmpty()) {
        sorting_.cancel();
        order_.clear();
        return;
    }
    const auto work = [values = column->values, descending](const Progress&) {
        return pointsSortedBy(values(), descending);
    };
    sorting_.start(work, [this, isAnew](std::vector<Index> order) {
        order_ = std::move(order);
        if (listsNeighbors_)
            return;
        listSelection();
        if (isAnew) {
            selectRow(0);
            scrollToTop();
        }
    });
}

void RowsTable::listSelection() {
    const View& view = session_.map()->view;
    if (view.selection && !view.selection->ranked.empty())
        return listNeighbors(view.selection->ranked, "similarity");
    listsNeighbors_ = false;
    updateColumns();
    std::vector<Index> points = !order_.empty()  ? order_
                                : view.selection ? view.selection->points
                                                 : allIndices(session_.map()->data->points());
    const std::shared_ptr<const Coloring>& coloring = std::get<2>(columnsOf_);
    if (view.selection ? !order_.empty() : view.hidesAny() && coloring)
        std::erase_if(points, [&](Index i) {
            return view.selection ? !view.selection->has[i] : !view.shows(i, coloring->classes.of);
        });
    present(std::move(points), columns_);
}

void RowsTable::listNeighbors(const std::vector<std::pair<Index, float>>& neighbors, const QString& heading) {
    listsNeighbors_ = true;
    updateColumns();
    const auto columns = std::make_shared<std::vector<RowColumn>>(*columns_);
    const std::map<Index, float> numbers(neighbors.begin(), neighbors.end());
    if (const Column* const text = session_.map()->data->textColumn()) // which is what one wants to read of them
        std::stable_partition(columns->begin() + 1, columns->end(),
                              [text](const RowColumn& column) { return column.heading == qtText(text->name); });
    columns->insert(columns->begin() + 1, {heading, [numbers](Index i) { return numberText(numbers.at(i)); }, {}});
    std::vector<Index> points(neighbors.size());
    std::ranges::transform(neighbors, points.begin(), &std::pair<Index, float>::first);
    present(std::move(points), columns);
}

void RowsTable::present(std::vector<Index> points, const std::shared_ptr<const std::vector<RowColumn>>& columns) {
    QStringList headings;
    for (const RowColumn& column : *columns)
        headings << column.heading;
    const bool sameRows = points == *listed_;
    const int row = currentIndex().row();
    const QPoint scrolled(horizontalScrollBar()->value(), verticalScrollBar()->value());
    listed_ = std::make_shared<std::vector<Index>>(std::move(points));
    model_.reset(headings, listed_->size(), [listed = listed_, columns](std::size_t line, std::size_t column) {
        return (*columns)[column].cell((*listed)[line]);
    });
    if (std::exchange(headings_, headings) != headings || !sameRows)
        sizeColumns();
    horizontalHeader()->setSortIndicator(listsNeighbors_ || sortedBy_.isEmpty() ? -1 : int(headings.indexOf(sortedBy_)),
                                         descending_ ? Qt::DescendingOrder : Qt::AscendingOrder);
    if (sameRows && row >= 0)
        selectRow(row);
    horizontalScrollBar()->setValue(scrolled.x());
    verticalScrollBar()->setValue(sameRows ? scrolled.y() : 0);
}

void RowsTable::setWide(bool wide) {
    wide_ = wide;
    setWordWrap(wide);
    sizeColumns();
}

void RowsTable::sizeColumns() {
    constexpr int mostMeasured = 60; // of what may be thousands of genes
    const int widest = wide_ ? 3 * window()->width() / 5 : 200;
    const int slack = fontMetrics().horizontalAdvance("00"); // for the rows that are not measured
    int lines = 1;
    for (int column = 0; column < std::min(horizontalHeader()->count(), mostMeasured); ++column) {
        const int width =
            std::max(sizeHintForColumn(column) + slack, fontMetrics().horizontalAdvance(headings_[column]) + 24);
        setColumnWidth(column, std::min(width, widest));
        lines = wide_ && width >= widest ? 3 : lines;
    }
    verticalHeader()->setDefaultSectionSize(lines * fontMetrics().height() + 4);
}

std::optional<Index> RowsTable::presentPoint() const {
    const auto row = std::size_t(currentIndex().row());
    return row < listed_->size() ? std::optional((*listed_)[row]) : std::nullopt;
}

void RowsTable::goToNextRow() {
    selectRow(std::min(currentIndex().row() + 1, int(size()) - 1));
    focusRow(currentIndex().row());
}

void RowsTable::focusRow(int row) {
    if (std::size_t(row) >= listed_->size())
        return;
    const Index point = (*listed_)[std::size_t(row)];
    focusing_ = true;
    appearance_.set(&Look::focus, point);
    focusing_ = false;
    appearance_.hover(point); // for its card, which may have its picture
}

void RowsTable::keyPressEvent(QKeyEvent* event) {
    const int before = currentIndex().row();
    QTableView::keyPressEvent(event);
    if (!listsNeighbors_ && currentIndex().row() != before)
        focusRow(currentIndex().row());
}

} // namespace driftmap
