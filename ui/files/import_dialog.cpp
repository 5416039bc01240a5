#include "ui/files/import_dialog.h"

#include "engine/core/error.h"
#include "ui/draw/theme.h"
#include "ui/state/wording.h"
#include "ui/widgets/controls.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFileInfo>
#include <QGridLayout>
#include <QHeaderView>
#include <QLineEdit>

namespace driftmap {

ImportDialog::ImportDialog(QWidget* parent, Loader& loader, Recipe recipe)
    : QDialog(parent), recipe_(std::move(recipe)), summary_(plainLabel()), notes_(plainLabel({}, true)) {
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
    auto* form = new QGridLayout; // a QFormLayout would clip the titles once the lists grow
    for (const ImportOption& option : importOptions()) {
        if (option.title.empty())
            continue;
        const int row = form->rowCount();
        form->addWidget(plainLabel(qtText(option.title)), row, 0);
        form->addWidget(makeEditor(option), row, 1);
    }
    form->setSpacing(4);
    form->setRowStretch(form->rowCount(), 1);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->addButton(proceed_, QDialogButtonBox::AcceptRole);
    proceed_->setAccessibleName("Open");
    auto* column = new QVBoxLayout;
    column->setSpacing(6);
    column->addWidget(summary_);
    column->addWidget(table_, 1);
    column->addLayout(makeRoleButtons());
    column->addWidget(notes_);
    auto* grid = new QGridLayout(this);
    grid->setHorizontalSpacing(16);
    grid->addLayout(form, 0, 0);
    grid->addLayout(column, 0, 1);
    grid->addWidget(buttons, 1, 0, 1, 2);
    grid->setColumnStretch(1, 1);
    proceed_->setDefault(true);

    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(this, &QDialog::accepted, &loader, [this, &loader] { loader.open(recipe_); });
    connect(&job_, &Job::failed, this, [this](const QString& message) {
        summary_->setText("It cannot be read this way.");
        notes_->setText(message);
        model_.setColumns({});
    });
    inspect();
}

QWidget* ImportDialog::makeEditor(const ImportOption& option) {
    const std::vector<std::string> values = option.get(recipe_.import);
    const QString value = values.empty() ? "" : qtText(values[0]);
    QWidget* editor = nullptr;
    std::function<void(const QString&)> showDetected;
    if (option.choices.empty()) {
        auto* box = new QLineEdit(value);
        connect(box, &QLineEdit::textEdited, this,
                [this, &option](const QString& text) { set(option, text.trimmed()); });
        showDetected = [box](const QString& found) { box->setPlaceholderText(found); };
        editor = box;
    } else {
        auto* list = new QComboBox;
        for (const std::string_view choice : option.choices)
            list->addItem(qtText(choice));
        list->setCurrentText(value);
        connect(list, &QComboBox::activated, this,
                [this, &option](int index) { set(option, qtText(option.choices[std::size_t(index)])); });
        showDetected = [list](const QString& found) {
            if (list->currentIndex() == 0 && !found.isEmpty())
                list->setItemText(0, "auto: " + found);
        };
        editor = list;
    }
    connect(this, &ImportDialog::inspected, editor, [&option, showDetected](const Inspection& inspection) {
        const auto found = std::ranges::find(inspection.detected, option.name,
                                             [](const auto& entry) { return std::string_view(entry.first); });
        showDetected(found == inspection.detected.end() ? "" : qtText(found->second));
    });
    editor->setMinimumWidth(140);
    editor->setAccessibleName(qtText(option.title));
    editor->setToolTip(plainTip(qtText(option.help)));
    return editor;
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
        inspect();
    } catch (const UsageError& error) {
        notes_->setText(error.what());
    }
}

void ImportDialog::inspect() {
    summary_->setText("Reading…");
    proceed_->setEnabled(false);
    job_.start([path = recipe_.path,
                options = recipe_.import](const Progress& progress) { return Inspection(path, options, progress); },
               [this](const Inspection& inspection) { showInspection(inspection); });
}

void ImportDialog::showInspection(const Inspection& inspection) {
    QStringList lines{inWindowWords(inspection.problem.value_or(Message()))};
    for (const Message& note : inspection.notes)
        lines << inWindowWords(note);
    for (const auto& [name, value] : inspection.detected)
        if (name == "matrices" || name == "sheets")
            lines << qtText("Its " + name + ": " + value);
    summary_->setText(qtText(counted(inspection.rows, "row") +
                             (inspection.features > 0 ? ", " + counted(inspection.features, "feature") : "") + "  ·  " +
                             inspection.detected.front().second));
    notes_->setText(lines.join('\n').trimmed());
    model_.setColumns(inspection.columns);
    proceed_->setEnabled(!inspection.problem);
    emit inspected(inspection);
}

} // namespace driftmap
