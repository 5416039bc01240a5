#include "ui/files/exporter.h"

#include "engine/core/error.h"
#include "engine/io/stream/output_file.h"
#include "ui/draw/contact_sheet.h"
#include "ui/files/dialogs.h"

#include <QApplication>
#include <QDir>
#include <QSettings>
#include <QTemporaryDir>

namespace driftmap {

Exporter::Exporter(QWidget& window, Session& session) : window_(window), session_(session) {
    connect(&writing_, &Job::failed, &session, &Session::failed);
    connect(&session, &Session::opened, this, [this] { // these two speak of the data
        figureStyle.title.clear();
        figureStyle.legendTitle.reset();
    });
}

QWidget* Exporter::front() const {
    QWidget* modal = QApplication::activeModalWidget();
    return modal ? modal : &window_;
}

bool Exporter::keepsFormulas() {
    return QSettings().value("keep-formulas").toBool();
}

void Exporter::setKeepsFormulas(bool keep) {
    QSettings().setValue("keep-formulas", keep);
}

QString Exporter::suggestion(const QString& suffix) const {
    return QFileInfo(QDir::cleanPath(qtText(session_.frame()->data->path))).baseName() + suffix;
}

void Exporter::exportFrames(const std::function<std::vector<Picture>(const Progress&)>& pictures) {
    askToSave(front(), "Name a New Folder for the Frames", suggestion("-frames"),
              [this, pictures](const QString& path) {
                  const auto work = [path, pictures](const Progress& progress) {
                      const QTemporaryDir staging(QFileInfo(path).dir().filePath(".driftmap-XXXXXX"));
                      const QString folder = staging.filePath("frames");
                      if (QFileInfo::exists(path) || !staging.isValid() || !QDir().mkdir(folder))
                          throw InputError("Cannot make the folder " + path.toStdString() + ". It may exist already.");
                      const std::vector<Picture> frames = pictures(progress.stage("Writing"));
                      for (std::size_t f = 0; f < frames.size(); ++f) {
                          progress.report(double(f) / double(frames.size()));
                          writeFile((folder + QString::asprintf("/frame-%04zu.png", f + 1)).toStdString(),
                                    encodePicture(frames[f], PictureFormat::Png));
                      }
                      if (!QDir().rename(folder, path))
                          throw InputError("Cannot make the folder " + path.toStdString() + '.');
                      return path;
                  };
                  writing_.queue(work, [this](const QString& target) { emit written(target); });
              });
}

void Exporter::exportFile(const QString& title, const QString& suffix, const Contents& contents) {
    askToSave(front(), title, suggestion(suffix), [this, contents](const QString& path) { write(path, contents); });
}

void Exporter::exportPicture(const QString& suffix, const PictureSource& source, PictureKind kind,
                             const Figure& figure) {
    auto* dialog = new PictureDialog(front(), previewing_, source,
                                     kind == PictureKind::ContactSheet ? contactSheetStyle : figureStyle, kind, figure);
    connect(dialog, &QDialog::accepted, this, [this, dialog, suffix, kind] {
        if (kind == PictureKind::Maps)
            figureStyle = dialog->chosenStyle();
        const auto save = [this, picture = dialog->picture()](const QString& path) { // whose ending has the last word
            write(path, [=](const Progress&) { return encodePicture(picture, pictureFormatOf(path.toStdString())); });
        };
        askToSave(front(), "Export Picture", suggestion(suffix + '.' + dialog->ending()), save);
    });
    dialog->open();
}

void Exporter::write(const QString& path, const Contents& contents, const std::function<void()>& then) {
    fill(
        path, [contents](OutputFile& file, const Progress& progress) { file.write(contents(progress)); }, then);
}

void Exporter::fill(const QString& path, const Filler& filler, const std::function<void()>& then) {
    const auto work = [target = path.toStdString(), data = session_.frame()->data, filler](const Progress& progress) {
        requireNotInput(target, data->path, data->options);
        progress.stage("Writing");
        OutputFile file(target);
        filler(file, progress);
        progress.report(1);
        file.commit();
        return qtText(target);
    };
    writing_.queue(work, [this, then](const QString& target) {
        emit written(target);
        if (then)
            then();
    });
}

} // namespace driftmap
