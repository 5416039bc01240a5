#include "ui/files/page_dialog.h"

#include "ui/widgets/controls.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QListWidget>
#include <QVBoxLayout>

namespace driftmap {

void askForPageColumns(QWidget* parent, const Dataset& data, const Findings& findings,
                       const std::function<void(const std::vector<PageColumn>&)>& take) {
    std::vector<PageColumn> columns =
        pageColumns(data, findings.clusters != nullptr, findings.labels != nullptr, findings.trust.errors != nullptr);
    const auto usual = std::size_t(std::ranges::count(columns, true, &PageColumn::usual));
    columns.resize(std::min(columns.size(), usual + 1000));
    auto* list = new QListWidget;
    list->setAccessibleName("Columns in the page");
    for (const PageColumn& column : columns)
        (new QListWidgetItem(qtText(column.name).simplified(), list))
            ->setCheckState(column.usual ? Qt::Checked : Qt::Unchecked);

    auto* dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle("Export Web Page");
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    auto* layout = new QVBoxLayout(dialog);
    layout->addWidget(plainLabel("Whoever gets the page can read the ticked columns, for every point.", true));
    layout->addWidget(list);
    layout->addWidget(hintLabel(
        data.table->graph ? "It also holds the file's name and the network's edges. Cluster names are those of members."
                          : "It also holds the file's name. Cluster names may quote features or text."));
    layout->addWidget(buttons);
    QObject::connect(buttons, &QDialogButtonBox::accepted, dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    QObject::connect(dialog, &QDialog::accepted, parent, [list, columns, take] {
        std::vector<PageColumn> chosen;
        for (int c = 0; c < list->count(); ++c)
            if (list->item(c)->checkState() == Qt::Checked)
                chosen.push_back(columns[std::size_t(c)]);
        take(chosen);
    });
    dialog->resize(380, 380);
    dialog->open();
}

} // namespace driftmap
