// A read-only table whose cells are made as they are shown.
#pragma once

#include "ui/widgets/controls.h"

#include <QAbstractTableModel>
#include <QHeaderView>
#include <QTableView>

namespace driftmap {

class TextTable : public QAbstractTableModel {
public:
    using Cells = std::function<QString(std::size_t row, std::size_t column)>;

    void reset(const QStringList& headings, std::size_t rows, Cells cells) {
        beginResetModel();
        headings_ = headings;
        rows_ = int(rows);
        cells_ = std::move(cells);
        endResetModel();
    }

    int rowCount(const QModelIndex& parent) const override { return parent.isValid() ? 0 : rows_; }
    int columnCount(const QModelIndex& /*parent*/) const override { return int(headings_.size()); }
    QVariant data(const QModelIndex& index, int role) const override {
        if (role == Qt::ToolTipRole)
            return plainTip(data(index, Qt::DisplayRole).toString().left(3000));
        return role == Qt::DisplayRole ? cells_(std::size_t(index.row()), std::size_t(index.column())) : QVariant();
    }
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
        return role == Qt::DisplayRole && orientation == Qt::Horizontal ? headings_.value(section) : QVariant();
    }

private:
    QStringList headings_;
    int rows_ = 0;
    Cells cells_;
};

/// With whole rows to choose, no grid and no numbers.
inline void showAsList(QTableView& view, TextTable& model) {
    view.setModel(&model);
    view.setSelectionBehavior(QAbstractItemView::SelectRows);
    view.setSelectionMode(QAbstractItemView::SingleSelection);
    view.setTabKeyNavigation(false);
    view.setShowGrid(false);
    view.setWordWrap(false);
    view.verticalHeader()->hide();
    view.verticalHeader()->setDefaultSectionSize(view.fontMetrics().height() + 4);
    view.horizontalHeader()->setResizeContentsPrecision(30);
    view.horizontalHeader()->setHighlightSections(false);
    view.horizontalHeader()->setDefaultAlignment(Qt::AlignLeft);
}

} // namespace driftmap
