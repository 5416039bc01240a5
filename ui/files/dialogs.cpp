#include "ui/files/dialogs.h"

#include <QFileDialog>
#include <QSettings>

namespace driftmap {

namespace {

QFileDialog* makeFileDialog(QWidget* parent, const QString& title, const PathHandler& handle) {
    auto* dialog = new QFileDialog(parent, title, QSettings().value("folder").toString());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    QObject::connect(dialog, &QFileDialog::fileSelected, parent, [handle](const QString& path) {
        QSettings().setValue("folder", QFileInfo(path).absolutePath());
        handle(path);
    });
    return dialog;
}

} // namespace

void askToOpen(QWidget* parent, const QString& title, const PathHandler& open, bool folder) {
    QFileDialog* dialog = makeFileDialog(parent, title, open);
    dialog->setFileMode(folder ? QFileDialog::Directory : QFileDialog::ExistingFile);
    dialog->open();
}

void askToSave(QWidget* parent, const QString& title, const QString& suggestion, const PathHandler& save,
               const QStringList& otherEndings) {
    QFileDialog* dialog = makeFileDialog(parent, title, save);
    const QString ending = QFileInfo(suggestion).suffix();
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    const QStringList endings = ending.isEmpty() ? QStringList() : QStringList{ending} + otherEndings;
    QStringList filters;
    for (const QString& each : endings)
        filters << QString("%1 files (*.%2)").arg(each.toUpper(), each);
    if (!filters.isEmpty())
        dialog->setNameFilters(filters);
    QObject::connect(dialog, &QFileDialog::filterSelected, dialog, [=](const QString& filter) {
        dialog->setDefaultSuffix(endings.value(filters.indexOf(filter), ending));
    });
    dialog->setDefaultSuffix(ending);
    dialog->selectFile(suggestion);
    dialog->open();
}

} // namespace driftmap
