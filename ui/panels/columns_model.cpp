#include "ui/panels/columns_model.h"

#include "engine/map/dataset/column_sketch.h"
#include "ui/draw/theme.h"
#include "ui/widgets/controls.h"

#include <algorithm>

namespace driftmap {
namespace {

QString kindName(const Column& column) {
    if (column.pictures)
        return "pictures";
    if (holdsDates(column))
        return "dates";
    if (column.kind == ColumnKind::Categories)
        return column.order.size() > 2 ? "ordered" : "categories";
    if (column.coded)
        return "coded";
    return column.kind == ColumnKind::Text ? "text" : "numbers";
}

} // namespace

ColumnsModel::ColumnsModel(Session& session) : session_(session) {
    for (const auto signal : {&Session::opened, &Session::dataAttached})
        connect(&session, signal, this, &ColumnsModel::open);
    for (const auto signal : {&Session::mapChanged, &Session::settingsChanged})
        connect(&session, signal, this, &ColumnsModel::follow);
}

void ColumnsModel::open() {
    beginResetModel();
    data_ = session_.map()->data;
    groups_.clear();
    bars_.clear();
    prepared_ = session_.map()->prepared();
    if (prepared_ && data_->kind() == DataKind::Table) {
        const Table& table = *data_->table;
        groups_ = columnGroups(table);
        std::erase_if(groups_,
                      [&](const ColumnGroup& group) { return table.columns[group.columns[0]].role == Role::Id; });
        featureNumbers_ = table.featureNumbers();
        chosen_.clear();
        weights_ = prepared_->weights;
        largestShare_ = 0;
    }
    endResetModel();
    follow();
}

void ColumnsModel::follow() {
    const Map& map = *session_.map();
    if (groups_.empty() || map.data != data_)
        return;
    const std::shared_ptr<const PreparedData> latest = map.run ? map.run->stages().data() : prepared_;
    if (latest == prepared_ && session_.settings().columnWeights == chosen_ && largestShare_ > 0)
        return;
    prepared_ = latest;
    chosen_ = session_.settings().columnWeights;
    try {
        weights_ = columnWeights(*data_->table, chosen_);
    } catch (const UsageError&) { // which the worker reports too
        weights_ = prepared_->weights;
    }
    for (const std::string& name : prepared_->batches ? session_.settings().batch : std::vector<std::string>())
        for (std::size_t j = 0; j < weights_.size(); ++j)
            if (data_->table->columns[j].name == name)
                weights_[j] = prepared_->weights[j];
    largestShare_ = 1e-9;
    for (const ColumnGroup& group : groups_) {
        double share = 0;
        for (const Index j : group.columns)
            share += prepared_->shares[j];
        largestShare_ = std::max(largestShare_, share);
    }
    emit updated();
}

void ColumnsModel::setColorColumn(const std::string& name) {
    if (std::exchange(colorColumn_, name) != name)
        emit updated();
}

// An index's id is 0 for a group, and for a column in a group that group's row plus 1.

std::span<const Index> ColumnsModel::columnsOf(const QModelIndex& index) const {
    if (index.internalId() == 0)
        return groups_[std::size_t(index.row())].columns;
    return std::span(groups_[index.internalId() - 1].columns).subspan(std::size_t(index.row()), 1);
}

QModelIndex ColumnsModel::index(int row, int column, const QModelIndex& parent) const {
    return hasIndex(row, column, parent) ? createIndex(row, column, parent.isValid() ? quintptr(parent.row()) + 1 : 0)
                                         : QModelIndex();
}

QModelIndex ColumnsModel::parent(const QModelIndex& child) const {
    return child.internalId() == 0 ? QModelIndex() : createIndex(int(child.internalId() - 1), 0, quintptr{0});
}

int ColumnsModel::rowCount(const QModelIndex& parent) const {
    if (!parent.isValid())
        return int(groups_.size());
    const std::size_t count = columnsOf(parent).size();
    return count > 1 ? int(count) : 0;
}

ColumnsModel::Row ColumnsModel::row(const QModelIndex& index) const {
    const std::span<const Index> members = columnsOf(index);
    const std::vector<Column>& columns = data_->table->columns;
    const Column& first = columns[members[0]];
    Row row{first.name, qtText(first.name).simplified(), kindName(first), 0, 0, {}, false};
    if (members.size() > 1) {
        row.name = groups_[std::size_t(index.row())].name;
        row.title = qtText(first.vector.empty() ? first.name + " … " + columns[members.back()].name : first.vector)
                        .simplified();
        row.kind = qtText((first.vector.empty() ? "" : "vector of ") + grouped(members.size()) +
                          (first.vector.empty() ? " numbers" : ""));
    }
    for (const Index j : members) {
        row.weight = std::max(row.weight, weights_[j]);
        row.share += prepared_->shares[j];
    }
    row.isMeasured = first.role == Role::Feature && !prepared_->sparse;
    if (members.size() == 1 && row.weight > 0)
        row.treatment = qtText(listed(prepared_->treatments[members[0]].phrases(), 9));
    if (members.size() > 1) {
        const auto [bars, isNew] = bars_.try_emplace(row.name);
        if (isNew)
            bars->second = sketchOfFeatures(*data_, valuesAt(featureNumbers_, members));
        row.bars = bars->second;
    }
    row.colorsMap = row.name == colorColumn_;
    return row;
}

ColumnsModel::Outline ColumnsModel::outline(const QModelIndex& index) const {
    const std::span<const Index> members = columnsOf(index);
    if (members.size() > 1)
        return {.enters = std::ranges::any_of(members, [this](Index j) { return weights_[j] > 0; })};
    const bool enters = weights_[members[0]] > 0;
    return {enters, enters && !prepared_->treatments[members[0]].phrases().empty(),
            data_->table->columns[members[0]].kind != ColumnKind::Text && !data_->table->columns[members[0]].pictures};
}

Settings ColumnsModel::withWeight(const QModelIndex& index, double weight) const {
    Settings settings = session_.settings();
    const std::string name = row(index).name;
    const std::span<const Index> members = columnsOf(index);
    settings.columnWeights.erase(name);
    for (const Index j : members)
        settings.columnWeights.erase(data_->table->columns[j].name);
    if (columnWeights(*data_->table, settings.columnWeights)[members[0]] != weight)
        settings.columnWeights[name] = weight;
    return settings;
}

QVariant ColumnsModel::data(const QModelIndex& index, int role) const {
    if (role != Qt::DisplayRole && role != Qt::ToolTipRole && role != Qt::AccessibleTextRole)
        return {};
    const Row own = row(index);
    if (role == Qt::DisplayRole)
        return own.title;
    const QString state =
        own.weight > 0 ? QString("weight %1, and %2% of the distances").arg(own.weight).arg(100 * own.share, 0, 'f', 1)
                       : "not in the distances";
    const QString text =
        own.title + ": " + own.kind + ", " + state + (own.treatment.isEmpty() ? "" : "; " + own.treatment) + '.';
    return role == Qt::ToolTipRole ? plainTip(text) : text;
}

} // namespace driftmap
