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

void askToSave(QWidget* parent, const QString& title, const QString& suggestion, const PathHandler& save) {
    QFileDialog* dialog = makeFileDialog(parent, title, save);
    const QString ending = QFileInfo(suggestion).suffix();
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    if (!ending.isEmpty())
        dialog->setNameFilter(QString("%1 files (*.%2)").arg(ending.toUpper(), ending));
    dialog->setDefaultSuffix(ending);
    dialog->selectFile(suggestion);
    dialog->open();
}

} // namespace driftmap
