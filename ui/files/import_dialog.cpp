#include "ui/files/import_dialog.h"

#include "engine/base/core/error.h"
#include "ui/draw/theme.h"
#include "ui/state/wording.h"
#include "ui/widgets/controls.h"

#include <QDialogButtonBox>
#include <QFileInfo>
#include <QGridLayout>
#include <QHeaderView>

namespace driftmap {

ImportDialog::ImportDialog(QWidget* parent, Recipe recipe, const std::function<void(const Recipe&)>& take)
    : QDialog(parent), recipe_(std::move(recipe)), summary_(plainLabel()), notes_(plainLabel({}, true)),
      refusal_(plainLabel({}, true)) {
    setWindowTitle("Import " + QFileInfo(qtText(recipe_.path)).fileName());
    setAttribute(Qt::WA_DeleteOnClose);
    resize(1100, 600);
    table_->setModel(&model_);
    table_->setAccessibleName("First rows");
    table_->setSelectionBehavior(QAbstractItemView::SelectColumns);
    table_->setTabKeyNavigation(false);
    table_->setWordWrap(false);
    table_->horizontalHeader()->setDefaultSectionSize(125);
    table_->horizontalHeader()->setTextElideMode(Qt::ElideRight);
    table_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    notes_->setAccessibleName("Import notes");
    notes_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    refusal_->setAccessibleName("Refusal");
    refusal_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    refusal_->setStyleSheet("QLabel { background: rgba(213, 94, 0, 45); border: 1px solid #D55E00; padding: 6px; }");
    refusal_->hide();
    summary_->setAccessibleName("Import summary");
    summary_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->addButton(proceed_, QDialogButtonBox::AcceptRole);
    proceed_->setAccessibleName("Open");
    auto* column = new QVBoxLayout;
    column->setSpacing(6);
    column->addWidget(refusal_);
    column->addWidget(summary_);
    column->addWidget(table_, 1);
    column->addLayout(makeRoleButtons());
    column->addWidget(notes_);
    auto* grid = new QGridLayout(this);
    grid->setHorizontalSpacing(16);
    grid->addWidget(makeFields(), 0, 0);
    grid->addLayout(column, 0, 1);
    grid->addWidget(buttons, 1, 0, 1, 2);
    grid->setColumnStretch(1, 1);
    proceed_->setDefault(true);

    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(this, &QDialog::accepted, this, [this, take] { take(recipe_); });
    connect(&job_, &Job::failed, this, &ImportDialog::showRefusal);
    inspect();
}

QWidget* ImportDialog::makeFields() {
    auto* panel = new QWidget;
    auto* form = new QGridLayout(panel); // a QFormLayout would clip the titles once the lists grow
    for (const ImportOption& option : importOptions()) {
        if (option.title.empty())
            continue;
        const std::vector<std::string> values = option.get(recipe_.import);
        auto* field = new ImportField(option, values.empty() ? "" : qtText(values[0]));
        connect(field, &ImportField::chosen, this, [this, &option](const QString& value) { set(option, value); });
        const int row = form->rowCount();
        form->addWidget(field->title(), row, 0);
        form->addWidget(field, row, 1);
        field->setApplicable(false);
        fields_.push_back(field);
    }
    form->setContentsMargins({});
    form->setSpacing(4);
    form->setColumnStretch(1, 1);
    form->setRowStretch(form->rowCount(), 1);
    panel->setFixedWidth(fontMetrics().averageCharWidth() * 50); // so that the preview stays put as fields come and go
    return panel;
}

QLayout* ImportDialog::makeRoleButtons() {
    auto* row = new QHBoxLayout;
    row->addWidget(plainLabel("Select columns, and make them:"));
    for (const Role role : {Role::Feature, Role::Label, Role::Id, Role::Ignored}) {
        auto* button = new QPushButton(qtText(roleName(role)));
        button->setAccessibleName("Make " + button->text());
        button->setAutoDefault(false);
        connect(button, &QPushButton::clicked, this, [this, role] {
            ReadOptions& read = recipe_.import.read;
            for (const QModelIndex& index : table_->selectionModel()->selectedColumns()) {
                const std::string& name = model_.column(index.column()).name;
                read.roles[name] = role;
                if (read.label == name && role != Role::Label)
                    read.label.clear();
                model_.setRole(index.column(), role);
            }
            inspect();
        });
        row->addWidget(button);
    }
    auto* reset = new QPushButton("Reset Roles");
    reset->setAutoDefault(false);
    connect(reset, &QPushButton::clicked, this, [this] {
        recipe_.import.read.roles.clear();
        inspect();
    });
    row->addStretch();
    row->addWidget(reset);
    return row;
}

void ImportDialog::set(const ImportOption& option, const QString& value) {
    try {
        option.set(recipe_.import, value.toStdString());
        if (option.name == "transpose")
            recipe_.import.rows.clear(); // which no field shows, and which speaks of rows that will be gone
        invalid_.erase(option.name);
    } catch (const UsageError& error) {
        invalid_[option.name] = qtText(option.title) + ": " + inWindowWords(error.message());
    }
    inspect();
}

void ImportDialog::inspect() {
    if (!invalid_.empty()) {
        job_.cancel();
        showRefusal(invalid_.begin()->second);
        return;
    }
    summary_->setText("Reading…");
    proceed_->setEnabled(false);
    job_.start([path = recipe_.path,
                options = recipe_.import](const Progress& progress) { return Inspection(path, options, progress); },
               [this](const Inspection& inspection) { showInspection(inspection); });
}

void ImportDialog::showInspection(const Inspection& inspection) {
    QStringList lines;
    for (const Message& note : inspection.notes)
        lines << inWindowWords(note);
    previewSummary_ = qtText(counted(inspection.rows, "row") +
                             (inspection.features > 0 ? ", " + counted(inspection.features, "feature") : "") + "  ·  " +
                             inspection.detected.front().second);
    summary_->setText(previewSummary_);
    notes_->setText(lines.join('\n'));
    refusal_->setText(inWindowWords(inspection.problem.value_or(Message())));
    refusal_->setVisible(inspection.problem.has_value());
    model_.setColumns(inspection.columns);
    proceed_->setEnabled(!inspection.problem);
    for (ImportField* field : fields_)
        field->showFindings(inspection);
}

void ImportDialog::showRefusal(const QString& message) {
    refusal_->setText(message);
    refusal_->show();
    proceed_->setEnabled(false);
    if (!previewSummary_.isEmpty()) {
        summary_->setText("The last reading that worked: " + previewSummary_);
        return;
    }
    summary_->setText("It cannot be read this way.");
    for (ImportField* field : fields_) // since nothing tells which of them would help
        field->setApplicable(true);
}

} // namespace driftmap
