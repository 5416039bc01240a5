// Shows how a file is understood, and lets the user correct it.
#pragma once

#include "ui/files/preview_model.h"
#include "ui/state/loader.h"

#include <QDialog>
#include <QLabel>
#include <QPushButton>
#include <QTableView>

namespace driftmap {

class ImportDialog : public QDialog {
    Q_OBJECT
public:
    /// Accepting it opens the file anew.
    ImportDialog(QWidget* parent, Loader& loader, Recipe recipe);

    bool busy() const { return job_.busy(); }

signals:
    void inspected(const driftmap::Inspection& inspection);

private:
    QWidget* makeEditor(const ImportOption& option);
    QLayout* makeRoleButtons();
    void set(const ImportOption& option, const QString& value);
    void inspect();
    void showInspection(const Inspection& inspection);

    Recipe recipe_;
    PreviewModel model_;
    QTableView* table_ = new QTableView;
    QLabel* summary_;
    QLabel* notes_;
    QPushButton* proceed_ = new QPushButton("Open");
    Job job_;
};

} // namespace driftmap
