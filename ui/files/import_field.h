// One option's editor in the import dialog.
#pragma once

#include "engine/formats/inspection.h"

#include <QComboBox>
#include <QLabel>
#include <QLineEdit>

namespace driftmap {

/// A list if the option or the file has choices, and else a box for text.
class ImportField : public QWidget {
    Q_OBJECT
public:
    ImportField(const ImportOption& option, QString value);

    /// The caller lays it out beside the field.
    QLabel* title() const { return title_; }
    /// A field that holds a choice of the user's is shown in any case, so that the choice can be taken back.
    void setApplicable(bool applicable);
    void showFindings(const Inspection& inspection);

signals:
    /// Empty for the default.
    void chosen(const QString& value);

private:
    void choose(const QString& value);
    /// After a first item for the default.
    void offer(const QString& usual, const QStringList& others);

    const ImportOption& option_;
    QString value_;
    QLabel* title_;
    QComboBox* list_;
    QLineEdit* box_ = new QLineEdit;
};

} // namespace driftmap
