// Shows how a file is understood, and lets the user correct it.
#pragma once

#include "ui/files/import_field.h"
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
    ImportDialog(QWidget* parent, Recipe recipe, const std::function<void(const Recipe&)>& take);

    bool busy() const { return job_.busy(); }

private:
    QWidget* makeFields();
    QLayout* makeRoleButtons();
    void set(const ImportOption& option, const QString& value);
    void inspect();
    void showInspection(const Inspection& inspection);
    /// The last good preview stays.
    void showRefusal(const QString& message);

    Recipe recipe_;
    PreviewModel model_;
    QTableView* table_ = new QTableView;
    QLabel* summary_;
    QLabel* notes_;
    QLabel* refusal_;
    std::vector<ImportField*> fields_;
    QString previewSummary_;                      // empty until a reading has succeeded
    std::map<std::string_view, QString> invalid_; // why an option's field holds no value that it can take
    QPushButton* proceed_ = new QPushButton("Open");
    Job job_;
};

} // namespace driftmap
