#include "ui/files/exporter.h"

#include "engine/base/core/error.h"
#include "engine/formats/other_data.h"
#include "engine/formats/read.h"
#include "engine/map/exports/file_ending.h"
#include "ui/draw/contact_sheet.h"
#include "ui/draw/gif.h"
#include "ui/files/dialogs.h"

#include <QApplication>
#include <QDir>
#include <QSettings>
#include <QTemporaryDir>

namespace driftmap {

Exporter::Exporter(QWidget& window, Session& session) : window_(window), session_(session) {
    connect(&writing_, &Job::failed, &session, &Session::failed);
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
    return QFileInfo(QDir::cleanPath(qtText(session_.map()->data->path))).baseName() + suffix;
}

std::vector<std::string> Exporter::inputs() const {
    const Dataset& data = *session_.map()->data;
    std::vector<std::string> files = inputFiles(data.path, data.options.read);
    if (const std::string& added = session_.map()->view.addedRows; !added.empty())
        std::ranges::copy(inputFiles(added, {}), std::back_inserter(files));
    std::ranges::copy(otherDataFiles(session_.map()->earlierData, session_.map()->pending), std::back_inserter(files));
    return files;
}

Readers Exporter::readers() const {
    Readers readers{inputs()};
    readers.sources.push_back(session_.file());
    return readers;
}

void Exporter::exportAnimation(const QString& suffix, const Scene& present,
                               const std::function<std::vector<Scene>(const Progress&)>& scenes) {
    auto* dialog =
        new PictureDialog(front(), previewing_, figureSource({{present}}),
                          {.size = {900, 660, ImageSize::Pixels}, .points = 8}, PictureKind::Animation, {{present}});
    connect(dialog, &QDialog::accepted, this, [this, dialog, suffix, scenes] {
        const auto pictures = [scenes, chosen = dialog->chosenStyle(),
                               screen = Theme::of(window_.palette())](const Progress& progress) {
            FigureStyle style = chosen;
            std::vector<Picture> film;
            if (style.size.height == 0) // all frames must be alike
                style.size.height = 0.75 * style.size.width;
            for (const Scene& scene : scenes(progress))
                film.push_back(Figure{{scene}, 0, true}.picture(style, screen));
            return film;
        };
        if (dialog->ending() != "gif")
            return exportFrames(pictures);
        exportFile("Export Animation", suffix + ".gif", [pictures](const Progress& progress) {
            const std::vector<Picture> film = pictures(progress);
            return encodeGif(
                film.size(), [&](std::size_t f) { return renderPicture(film[f]); }, progress);
        });
    });
    dialog->open();
}

void Exporter::exportFrames(const std::function<std::vector<Picture>(const Progress&)>& pictures) {
    askToSave(front(), "Name a New Folder for the Frames", suggestion("-frames"),
              [this, pictures](const QString& path) {
                  const auto work = [path, pictures, allowed = readers()](const Progress& progress) {
                      const QTemporaryDir staging(QFileInfo(path).dir().filePath(".driftmap-XXXXXX"));
                      const QString folder = staging.filePath("frames");
                      if (QFileInfo::exists(path) || !staging.isValid() || !QDir().mkdir(folder))
                          throw InputError("Cannot make the folder " + path.toStdString() + ". It may exist already.");
                      const std::vector<Picture> frames = pictures(progress.stage("Writing"));
                      for (std::size_t f = 0; f < frames.size(); ++f) {
                          progress.report(double(f) / double(frames.size()));
                          writeFile((folder + QString::asprintf("/frame-%04zu.png", f + 1)).toStdString(),
                                    encodePicture(frames[f], PictureFormat::Png), allowed);
                      }
                      if (!QDir().rename(folder, path))
                          throw InputError("Cannot make the folder " + path.toStdString() + '.');
                      return path;
                  };
                  writing_.queue(work, [this](const QString& target) { emit written(target); });
              });
}

void Exporter::exportFile(const QString& title, const QString& suffix, const Contents& contents) {
    askToSave(front(), title, suggestion(suffix), [=, this](const QString& path) {
        write(path, [=](const Progress& progress) {
            requireEnding(path.toStdString(), {endingOf(suffix.toStdString())}, "This export");
            return contents(progress);
        });
    });
}

void Exporter::exportTable(const QString& title, const QString& suffix,
                           const std::function<std::string(const TableStyle&)>& table, const Contents& array) {
    const auto save = [=, this](const QString& path) {
        write(path, [=, name = path.toStdString(), keep = keepsFormulas()](const Progress& progress) {
            return array && endingOf(name) == "npy" ? array(progress) : table(TableStyle::of(name, keep));
        });
    };
    askToSave(front(), title, suggestion(suffix), save, QStringList{"tsv", "csv.gz", "npy"}.first(array ? 3 : 2));
}

void Exporter::exportPicture(const QString& suffix, const PictureSource& source, PictureKind kind,
                             const Figure& figure) {
    FigureStyle style = kind == PictureKind::ContactSheet ? contactSheetStyle : session_.map()->view.figure;
    if (kind == PictureKind::ContactSheet && figure.scenes.size() <= figure.columns) {
        style.size.height = 0;
        style.points = 4.8;
    }
    auto* dialog = new PictureDialog(front(), previewing_, source, style, kind, figure);
    connect(dialog, &QDialog::accepted, this, [this, dialog, suffix, kind] {
        if (kind == PictureKind::Maps)
            session_.edit([dialog](Map& map) { map.view.figure = dialog->chosenStyle(); });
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
    const auto work = [target = path.toStdString(), read = inputs(), allowed = readers(),
                       filler](const Progress& progress) {
        requireNotInput(target, read);
        progress.stage("Writing");
        OutputFile file(target, allowed);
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
