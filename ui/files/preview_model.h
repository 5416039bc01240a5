// The first rows of a file, under each column's name and role.
#pragma once

#include "engine/formats/inspection.h"

#include <QAbstractTableModel>

namespace driftmap {

/// Its first row shows the roles.
class PreviewModel : public QAbstractTableModel {
public:
    void setColumns(std::vector<Column> columns);
    const Column& column(int number) const { return columns_[std::size_t(number)]; }
    void setRole(int number, Role role);

    int rowCount(const QModelIndex& parent) const override;
    int columnCount(const QModelIndex& parent) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    std::vector<Column> columns_;
};

} // namespace driftmap
