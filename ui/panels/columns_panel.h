// What the map rests on: the columns, their weights and their scaling, each a switch for the running map.
#pragma once

#include "ui/panels/columns_model.h"
#include "ui/state/asking.h"
#include "ui/state/histograms.h"

#include <QComboBox>
#include <QLabel>

namespace driftmap {

class ColumnsView;

class ColumnsPanel : public QWidget {
    Q_OBJECT
public:
    ColumnsPanel(Session& session, Appearance& appearance, Histograms& histograms, Asking& asking,
                 const QList<QWidget*>& further);

    QSize sizeHint() const override { return {320, 400}; }

private:
    void weigh(const QModelIndex& index, double weight);
    void offerActions(QPoint at);
    void offerTreatments(QMenu& menu, const ColumnsModel::Row& row);
    void askForGap(const std::string& name);
    void askForWeight(const QModelIndex& index);
    void refresh();

    Session& session_;
    Appearance& appearance_;
    ColumnsModel model_;
    ColumnsView* view_;
    QLabel* hint_;
    QComboBox* scaling_;
    QWidget* footer_ = new QWidget;
    QAction* reset_;
};

} // namespace driftmap
