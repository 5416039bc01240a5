#include "ui/files/exporter.h"

#include "engine/core/error.h"
#include "engine/io/output_file.h"
#include "ui/files/dialogs.h"

#include <QApplication>
#include <QFileInfo>

namespace driftmap {

Exporter::Exporter(QWidget& window, Session& session) : window_(window), session_(session) {
    connect(&writing_, &Job::failed, &session, &Session::failed);
}

QWidget* Exporter::front() const {
    QWidget* modal = QApplication::activeModalWidget();
    return modal ? modal : &window_;
}

void Exporter::exportFile(const QString& title, const QString& suffix, const Contents& contents) {
    const QString name = QFileInfo(qtText(session_.frame()->data->path)).baseName();
    askToSave(front(), title, name + suffix, [this, contents](const QString& path) { write(path, contents); });
}

void Exporter::exportPicture(const QString& suffix, const PictureSource& source, QSize shape, bool ofMaps) {
    auto* dialog = new PictureDialog(front(), source, shape, ofMaps);
    connect(dialog, &QDialog::accepted, this, [this, dialog, suffix] {
        const QString ending = '.' + dialog->ending();
        const PictureFormat format = pictureFormatOf(ending.toStdString());
        exportFile("Export Picture", suffix + ending,
                   [picture = dialog->picture(), format](const Progress&) { return encodePicture(picture, format); });
    });
    dialog->open();
}

void Exporter::write(const QString& path, const Contents& contents) {
    const auto work = [target = path.toStdString(), data = session_.frame()->data, contents](const Progress& progress) {
        requireNotInput(target, data->path, data->options);
        progress.stage("Writing");
        OutputFile file(target);
        file.write(contents(progress));
        progress.report(1);
        file.commit();
        return qtText(target);
    };
    writing_.queue(work, [this](const QString& target) { emit written(target); });
}

} // namespace driftmap
