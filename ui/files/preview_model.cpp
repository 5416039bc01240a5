#include "ui/files/preview_model.h"

#include "ui/draw/theme.h"
#include "ui/widgets/controls.h"

namespace driftmap {

void PreviewModel::setColumns(std::vector<Column> columns) {
    const bool sameShape =
        columns.size() == columns_.size() && !columns.empty() && columns[0].cells.size() == columns_[0].cells.size();
    if (!sameShape)
        beginResetModel();
    columns_ = std::move(columns);
    if (!sameShape)
        return endResetModel();
    emit headerDataChanged(Qt::Horizontal, 0, columnCount({}) - 1); // which keeps the selection
    emit dataChanged(index(0, 0), index(rowCount({}) - 1, columnCount({}) - 1));
}

void PreviewModel::setRole(int number, Role role) {
    columns_[std::size_t(number)].role = role;
    emit dataChanged(index(0, number), index(rowCount({}) - 1, number));
}

int PreviewModel::rowCount(const QModelIndex& /*parent*/) const {
    return columns_.empty() ? 0 : 1 + int(columns_[0].cells.size());
}

int PreviewModel::columnCount(const QModelIndex& /*parent*/) const {
    return int(columns_.size());
}

QVariant PreviewModel::data(const QModelIndex& index, int role) const {
    constexpr std::array<QRgb, 5> tints{0x0072B2, 0xE69F00, 0x009E73, 0x808080, 0x0072B2}; // by role
    const Column& shown = column(index.column());
    if (role == Qt::DisplayRole)
        return qtText(index.row() == 0 ? roleName(shown.role)
                                       : shown.cells[std::size_t(index.row() - 1)].substr(0, 200));
    if (role == Qt::BackgroundRole)
        return QColor::fromRgba(tints[std::size_t(shown.role)] | (index.row() == 0 ? 0x60000000 : 0x12000000));
    if (role == Qt::TextAlignmentRole)
        return int(Qt::AlignVCenter | (index.row() == 0              ? Qt::AlignHCenter
                                       : shown.role == Role::Feature ? Qt::AlignRight
                                                                     : Qt::AlignLeft));
    return {};
}

QVariant PreviewModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation == Qt::Vertical)
        return role != Qt::DisplayRole ? QVariant() : section == 0 ? QVariant("role") : QVariant(section);
    const QString name = qtText(column(section).name).simplified();
    return role == Qt::DisplayRole ? name : role == Qt::ToolTipRole ? plainTip(name) : QVariant();
}

} // namespace driftmap
