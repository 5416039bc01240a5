#include "ui/files/page_dialog.h"

#include "ui/state/job.h"
#include "ui/widgets/controls.h"

#include "ui/draw/theme.h"
#include <QDialog>
#include <QDialogButtonBox>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QVBoxLayout>
#include <fmt/ranges.h>

namespace driftmap {
namespace {

QString whatElseThePageHolds(const Page& page) {
    const std::size_t hidden = page.map.view.hidden.size();
    return QString("It also holds the file's name") +
           (page.map.data->table->graph ? " and the network's edges."
            : page.map.data->times      ? ", the times, and which rows are one thing."
                                        : ".") +
           (page.map.view.hiddenPoints ? " The hidden points stay out."
            : hidden == 0              ? ""
            : hidden == 1              ? " The hidden class stays out."
                                       : " The hidden classes stay out.") +
           (page.picturesColumn.empty()
                ? ""
                : qtText(" Ticking " + briefName(page.picturesColumn) + " brings small copies of up to " +
                         grouped(Page::mostPictures) + " pictures."));
}

} // namespace

void askForPageColumns(QWidget* parent, const Page& page,
                       const std::function<void(const std::vector<PageColumn>&)>& take) {
    constexpr std::ptrdiff_t mostOffered = 1000;
    std::vector<PageColumn> columns = page.columns();
    const auto others = std::stable_partition(columns.begin(), columns.end(),
                                              [&](const PageColumn& column) { return page.holdsUnasked(column); });
    const auto usual = others - columns.begin();
    columns.erase(others + std::min(mostOffered, columns.end() - others), columns.end());
    auto* list = new QListWidget;
    list->setAccessibleName("Columns in the page");
    for (const PageColumn& column : columns)
        (new QListWidgetItem(qtText(column.name).simplified(), list))
            ->setCheckState(&column - columns.data() < usual ? Qt::Checked : Qt::Unchecked);
    const auto ticked = [list, columns] {
        std::vector<PageColumn> chosen;
        for (int c = 0; c < list->count(); ++c)
            if (list->item(c)->checkState() == Qt::Checked)
                chosen.push_back(columns[std::size_t(c)]);
        return chosen;
    };
    auto* card = new QPlainTextEdit;
    card->setAccessibleName("A row as its reader sees it");
    card->setReadOnly(true);

    auto* dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle("Export Web Page");
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    auto* layout = new QVBoxLayout(dialog);
    layout->addWidget(plainLabel("Whoever gets the page can read the ticked columns, for every point.", true));
    layout->addWidget(list, 3);
    layout->addWidget(plainLabel("One row, as they will see it:"));
    layout->addWidget(card, 2);
    layout->addWidget(hintLabel(whatElseThePageHolds(page)));
    layout->addWidget(buttons);

    auto* sampling = new Job(dialog);
    const auto showRow = [=] {
        sampling->start(
            [page, chosen = ticked()](const Progress& progress) { return page.sampleCard(chosen, progress); },
            [card](const std::vector<std::string>& lines) {
                card->setPlainText(qtText(fmt::to_string(fmt::join(lines, "\n"))));
            });
    };
    showRow();
    QObject::connect(sampling, &Job::failed, card, &QPlainTextEdit::setPlainText);
    QObject::connect(list, &QListWidget::itemChanged, dialog, showRow);
    QObject::connect(buttons, &QDialogButtonBox::accepted, dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    QObject::connect(dialog, &QDialog::accepted, parent, [ticked, take] { take(ticked()); });
    dialog->resize(400, 480);
    dialog->open();
}

} // namespace driftmap
