// The open data's columns, with their weights and their shares of the distances.
#pragma once

#include "engine/embedding/table/column_groups.h"
#include "ui/state/session.h"

#include <QAbstractItemModel>

namespace driftmap {

/// A vector or a long series is one row, with its columns as children.
class ColumnsModel : public QAbstractItemModel {
    Q_OBJECT
public:
    struct Row {
        std::string name; ///< by which it is weighed
        QString title;
        QString kind;
        double weight = 0; ///< for a group, the greatest of its columns'
        double share = 0;
        std::vector<float> bars; ///< for a group, each column's mean; from 0 to 1
        bool colorsMap = false;
        QString treatment{};     ///< what was done to it, besides scaling
        bool isMeasured = false; ///< it is in the matrix of numbers
    };

    explicit ColumnsModel(Session& session);

    /// Which parts a row has. Unlike the row itself, this is quick enough to ask of thousands.
    struct Outline {
        bool enters = false;
        bool isTreated = false;
        bool hasHistogram = false;
    };

    Row row(const QModelIndex& index) const;
    Outline outline(const QModelIndex& index) const;
    /// The present settings, with another weight for this row.
    Settings withWeight(const QModelIndex& index, double weight) const;
    double largestShare() const { return largestShare_; }
    void setColorColumn(const std::string& name);

    QModelIndex index(int row, int column, const QModelIndex& parent = {}) const override;
    QModelIndex parent(const QModelIndex& child) const override;
    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& /*parent*/ = {}) const override { return 1; }
    QVariant data(const QModelIndex& index, int role) const override;

signals:
    /// Weights or shares have changed.
    void updated();

private:
    std::span<const Index> columnsOf(const QModelIndex& index) const;
    void open();
    void follow();

    Session& session_;
    std::shared_ptr<const Dataset> data_;
    std::shared_ptr<const PreparedData> prepared_; // the run's, which has the shares
    std::vector<ColumnGroup> groups_;
    std::vector<Index> featureNumbers_;
    std::map<std::string, double> chosen_;
    std::vector<double> weights_; // as asked for, which may be ahead of the run
    double largestShare_ = 1;
    std::string colorColumn_;
    mutable std::map<std::string, std::vector<float>> bars_;
};

} // namespace driftmap
